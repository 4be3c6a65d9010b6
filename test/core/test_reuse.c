/*
 * A short search with a kept searcher costs the same on any size of graph. The proof counts the
 * pages it touches: every large allocation is closed, and each fault opens one page.
 */
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/graph/builder.h"
#include "core/search/routes.h"
#include "support/property.h"

#define NODE_COUNT 600000
#define MOST_LAMBDAS IDAQ_FEWEST_INFORMED_LAMBDAS
#define MOST_ARRAYS 128

/* A byte per node is a large array; a bit per node is not. */
#define LARGE ((size_t) NODE_COUNT)
/* Two or so for each array, where the smallest whole array has 146. */
#define MOST_PAGES 100

static size_t page_size;
static volatile sig_atomic_t pages_touched;

typedef struct WatchingHost
{
	TestHost test;
	void *(*allocate)(IdaqHost *host, size_t size);
	int count;
	char *array[MOST_ARRAYS];
	size_t size[MOST_ARRAYS];
} WatchingHost;

static void *
allocate_and_note(IdaqHost *core, size_t size)
{
	WatchingHost *host = (WatchingHost *) core;
	char *memory = host->allocate(core, size);

	if (size >= LARGE)
	{
		CHECK(host->count < MOST_ARRAYS);
		host->array[host->count] = memory;
		host->size[host->count++] = size;
	}
	return memory;
}

static void
protect_arrays(const WatchingHost *host, int access)
{
	for (int i = 0; i < host->count; i++)
	{
		size_t lead = -(uintptr_t) host->array[i] % page_size;
		size_t size = (host->size[i] - lead) / page_size * page_size;

		CHECK(mprotect(host->array[i] + lead, size, access) == 0);
	}
}

static void
open_page(int signal_number, siginfo_t *fault, void *context)
{
	char *page = (char *) fault->si_addr - (uintptr_t) fault->si_addr % page_size;

	(void) signal_number;
	(void) context;
	CHECK(mprotect(page, page_size, PROT_READ | PROT_WRITE) == 0);
	pages_touched++;
}

/* Node i is the number i, and a step costs 1 and 2. */
static IdaqGraph *
two_way_chain(IdaqHost *host)
{
	static const double values[] = {1, 2};
	IdaqBuilder *builder = idaq_builder_create(host, 2, false, true);

	for (int64_t node = 1; node < NODE_COUNT; node++)
		idaq_builder_add(builder, node, node - 1, node, values, NULL);
	return idaq_builder_finish(builder);
}

static void
count_lambdas(void *context, const IdaqRoute *route)
{
	CHECK(route->path->totals[1] == 2.0 * (route->target - route->source));
	*(uint32_t *) context += route->lambda_count;
}

static void
find_route(IdaqHost *host, IdaqSearcher *searcher, IdaqQuery query, uint32_t source)
{
	uint32_t target = source + 50;
	uint32_t served = 0;

	query.sources.node = &source;
	query.targets.node = &target;
	query.targets.count = 1;
	idaq_find_routes(host, searcher, &query, count_lambdas, &served);
	CHECK(served == query.lambda_count);
}

static void
check_second_search(const IdaqGraph *graph, IdaqQuery query)
{
	WatchingHost kept = {.test = test_host()};
	TestHost call = test_host();

	kept.allocate = kept.test.core.allocate;
	kept.test.core.allocate = allocate_and_note;

	IdaqSearcher *searcher = idaq_searcher_create(&kept.test.core, graph);

	find_route(&call.core, searcher, query, 0);

	int count = kept.count;

	CHECK(count > 0);
	pages_touched = 0;
	protect_arrays(&kept, PROT_NONE);
	find_route(&call.core, searcher, query, NODE_COUNT / 2);
	protect_arrays(&kept, PROT_READ | PROT_WRITE);
	CHECK(pages_touched > 0 && pages_touched < MOST_PAGES);
	CHECK(kept.count == count && call.peak < LARGE);
	test_host_reset(&kept.test);
	test_host_reset(&call);
}

static void
short_search_touches_little(void)
{
	TestHost host = test_host();
	uint64_t random = 1;
	IdaqGraph *graph = two_way_chain(&host.core);
	double *lambdas = random_lambdas(&host.core, &random, MOST_LAMBDAS, 2);

	for (int variant = 0; variant < VARIANT_COUNT; variant++)
	{
		check_second_search(graph, with_variant(query_for(lambdas, 8), variant));
		check_second_search(graph, with_variant(query_for(lambdas, MOST_LAMBDAS), variant));
	}
	test_host_reset(&host);
}

int
main(void)
{
	struct sigaction on_fault = {.sa_sigaction = open_page, .sa_flags = SA_SIGINFO};

	page_size = (size_t) sysconf(_SC_PAGESIZE);
	CHECK(sigaction(SIGSEGV, &on_fault, NULL) == 0);
	RUN(short_search_touches_little);
	return finish_tests();
}
