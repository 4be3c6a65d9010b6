/*
 * A libFuzzer target for the reader of stored graphs. Whatever passes must be written back as the
 * same bytes, and is searched by every engine. There is no digest here: anyone can forge one.
 */
#include <string.h>

#include "../core/support/histories.h"
#include "../core/support/stored.h"
#include "core/hierarchy/order.h"
#include "core/search/tradeoffs.h"
#include "core/stored/content.h"

#define LAMBDA_COUNT 9
#define MOST_NODES 12
#define MEMORY_LIMIT (32 << 20)

/* Rules can make far more states than the oracle has time for. */
#define MOST_ARCS_SEARCHED 1000

/* With more, a frontier is too slow for fuzzing. */
#define MOST_FRONTIER_OBJECTIVES 4

/* Sums beyond these overflow or lose their precision, so the oracle cannot judge them. */
#define LARGEST_JUDGED 1e100
#define SMALLEST_JUDGED 1e-100

extern int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
extern size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
extern size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

static bool
can_be_judged(const double *values, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (values[i] > LARGEST_JUDGED || (values[i] != 0 && values[i] < SMALLEST_JUDGED))
			return false;
	return true;
}

static void
check_route(void *context, const IdaqPath *path, const double *lambda)
{
	const IdaqGraph *graph = context;

	(void) lambda;
	for (uint32_t i = 1; i < path->arc_count; i++)
		CHECK(graph->head[path->arcs[i - 1]] == graph->tail[path->arcs[i]]);
}

static void
search_tradeoffs(IdaqHost *host, IdaqSearcher *searcher, uint32_t source, uint32_t target)
{
	const IdaqGraph *graph = idaq_searcher_graph(searcher);
	IdaqTrip trip = {
		.source = source, .target = target, .report = check_route, .context = (void *) graph};

	idaq_find_pareto(host, searcher, &trip, NULL);
	if (graph->width <= MOST_FRONTIER_OBJECTIVES)
		idaq_find_frontier(host, searcher, &trip, 0);
}

static void
search(IdaqHost *host, const IdaqGraph *graph, uint64_t random)
{
	IdaqSearcher *searcher = idaq_searcher_create(host, graph);
	IdaqQuery query =
		query_for(random_lambdas(host, &random, LAMBDA_COUNT, graph->width), LAMBDA_COUNT);
	uint32_t source = random_below(&random, graph->node_count);
	bool judged = can_be_judged(graph->values, (size_t) graph->arc_count * graph->width);

	query.sources.node = &source;
	if (random_below(&random, 2) == 0)
		query.targets.node = random_nodes(host, &random, graph, 2, &query.targets.count);
	for (int variant = 0; variant < VARIANT_COUNT; variant++)
	{
		IdaqQuery chosen = with_variant(query, variant);

		(judged ? check_search : run_search)(host, searcher, &chosen);
	}
	search_tradeoffs(host, searcher, idaq_junction(graph, source),
					 random_below(&random, idaq_streets(graph)->node_count));
}

static void
search_hierarchy(IdaqHost *host, const IdaqContent *content, uint64_t random)
{
	const IdaqGraph *graph = content->graph;
	IdaqQuery query = query_for(content->additions.lambdas, content->additions.lambda_count);
	bool judged = can_be_judged(graph->values, (size_t) graph->arc_count * graph->width) &&
				  can_be_judged(query.lambdas, (size_t) query.lambda_count * graph->width);

	query.sources = random_ends(host, &random, graph, SMALL_INTEGERS, 1);
	query.targets = random_ends(host, &random, graph, SMALL_INTEGERS, 2);
	query.reading = IDAQ_READS_TARGET_PATHS;
	(judged ? check_ends : run_search)(host, idaq_searcher_create(host, graph), &query);
}

static void
read_and_search(TestHost *host, void *context)
{
	const Stored *value = context;
	IdaqContent *content = idaq_read_content(&host->core, value->bytes, value->size);
	uint64_t random;

	check_rewrite(&host->core, *value, content->streets, &content->additions);
	idaq_apply_content_rules(&host->core, content);
	idaq_add_hierarchy(&host->core, content, MEMORY_LIMIT / 2, IDAQ_PORTABLE);

	/* The bytes of the digest, otherwise unused, choose the query. */
	memcpy(&random, value->bytes + IDAQ_FORMAT_DIGEST_AT, sizeof(random));
	if (content->graph->node_count == 0 || content->graph->arc_count > MOST_ARCS_SEARCHED)
		return;
	search(&host->core, content->graph, random);
	if (content->additions.lambda_count > 0)
		search_hierarchy(&host->core, content, random);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	TestHost host = test_host();
	Stored value = {(uint8_t *) data, size};

	host.limit = MEMORY_LIMIT;

	bool refused = test_host_try(&host, check_stored, &value) == FAILED;
	bool failed = test_host_try(&host, read_and_search, &value) == FAILED;

	/* A search of a sound graph may still fail cleanly, as when a cost overflows. */
	bool damaged = failed && host.failure == IDAQ_DAMAGED_GRAPH;

	/* Only opening tells whether an order has as many states as the rules make. */
	CHECK(refused == damaged || (damaged && strcmp(host.detail, IDAQ_WRONG_ORDER) == 0));
	test_host_reset(&host);
	return 0;
}

static Stored
store_with_additions(IdaqHost *host, uint64_t *random, IdaqGraph *streets)
{
	IdaqContent content = {.streets = streets};
	IdaqAdditions *additions = &content.additions;

	if (random_below(random, 2) == 0)
		additions->rules = random_rules(host, random, streets);
	if (random_below(random, 2) == 0)
	{
		idaq_apply_content_rules(host, &content);
		additions->order = idaq_dissection_order(host, content.graph);
		additions->order_count = content.graph->node_count;
		additions->lambda_count = 1 + random_below(random, LAMBDA_COUNT);
		additions->lambdas = random_lambdas(host, random, additions->lambda_count, streets->width);
	}
	return store_with(host, streets, additions);
}

/* Chance alone rarely makes a size and its counts agree, so some inputs start as a sound graph. */
size_t
LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
	uint64_t random = seed;

	if (random_below(&random, 32) > 0)
		return LLVMFuzzerMutate(data, size, max_size);

	TestHost host = test_host();
	int width = 1 + (int) random_below(&random, 8);
	ValueStyle style = (ValueStyle) random_below(&random, VALUE_STYLE_COUNT);
	Stored value = store_with_additions(
		&host.core, &random, random_graph(&host.core, &random, MOST_NODES, width, style));

	size = value.size < max_size ? value.size : max_size;
	memcpy(data, value.bytes, size);
	test_host_reset(&host);
	return size;
}
