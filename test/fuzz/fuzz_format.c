/*
 * A libFuzzer target for the reader of stored graphs. Whatever passes must be written back as the
 * same bytes, and is searched by every engine. There is no digest here: anyone can forge one.
 */
#include <string.h>

#include "../core/support/property.h"
#include "../core/support/stored.h"
#include "core/search/tradeoffs.h"

#define LAMBDA_COUNT 9
#define MOST_NODES 12

/* With more, a frontier is too slow for fuzzing. */
#define MOST_FRONTIER_OBJECTIVES 4

/* Sums beyond these overflow or lose their precision, so the oracle cannot judge them. */
#define LARGEST_JUDGED 1e100
#define SMALLEST_JUDGED 1e-100

extern int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
extern size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
extern size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

static bool
can_be_judged(const IdaqGraph *graph)
{
	for (size_t i = 0; i < (size_t) graph->arc_count * graph->width; i++)
		if (graph->values[i] > LARGEST_JUDGED ||
			(graph->values[i] != 0 && graph->values[i] < SMALLEST_JUDGED))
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

	query.sources.node = &source;
	if (random_below(&random, 2) == 0)
		query.targets.node = random_nodes(host, &random, graph, 2, &query.targets.count);
	for (int variant = 0; variant < VARIANT_COUNT; variant++)
	{
		IdaqQuery chosen = with_variant(query, variant);

		(can_be_judged(graph) ? check_search : run_search)(host, searcher, &chosen);
	}
	search_tradeoffs(host, searcher, source, random_below(&random, graph->node_count));
}

static void
read_and_search(TestHost *host, void *context)
{
	const Stored *value = context;
	IdaqAdditions additions;
	IdaqGraph *graph = idaq_format_read(&host->core, value->bytes, value->size, &additions);
	uint64_t random;

	check_rewrite(&host->core, *value, graph, &additions);

	/* The bytes of the digest, otherwise unused, choose the query. */
	memcpy(&random, value->bytes + IDAQ_FORMAT_DIGEST_AT, sizeof(random));
	if (graph->node_count > 0)
		search(&host->core, graph, random);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	TestHost host = test_host();
	Stored value = {(uint8_t *) data, size};
	bool refused = test_host_try(&host, check_stored, &value) == FAILED;
	bool failed = test_host_try(&host, read_and_search, &value) == FAILED;

	/* A search of a sound graph may still fail cleanly, as when a cost overflows. */
	CHECK(refused == (failed && host.failure == IDAQ_DAMAGED_GRAPH));
	test_host_reset(&host);
	return 0;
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
	Stored value =
		store_graph(&host.core, random_graph(&host.core, &random, MOST_NODES, width, style));

	size = value.size < max_size ? value.size : max_size;
	memcpy(data, value.bytes, size);
	test_host_reset(&host);
	return size;
}
