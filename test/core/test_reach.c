/* Reachability and the main component, against Bellman-Ford from every node. */
#include "core/graph/reach.h"
#include "support/property.h"

#include <math.h>

#define MOST_NODES 24

typedef struct Closure
{
	uint32_t count;
	bool leads[MOST_NODES][MOST_NODES];
} Closure;

static Closure
closure_of(IdaqHost *host, const IdaqGraph *graph)
{
	static const double weight = 1;
	IdaqQuery query = query_for(&weight, 1);
	Closure closure = {.count = graph->node_count};

	CHECK(closure.count <= MOST_NODES);
	for (uint32_t from = 0; from < closure.count; from++)
	{
		double *cost = oracle_costs(host, graph, &query, from);

		for (uint32_t to = 0; to < closure.count; to++)
			closure.leads[from][to] = !isinf(cost[to]);
		idaq_free(host, cost);
	}
	return closure;
}

static uint32_t
component_size(const Closure *closure, uint32_t node)
{
	uint32_t size = 0;

	for (uint32_t other = 0; other < closure->count; other++)
		size += closure->leads[node][other] && closure->leads[other][node];
	return size;
}

static void
check_reach(Trial *trial)
{
	IdaqHost *host = &trial->host.core;
	IdaqGraph *graph = random_graph(host, &trial->random, MOST_NODES, 1, SMALL_INTEGERS);
	IdaqGraph *reverse = idaq_graph_reverse(host, graph);
	Closure closure = closure_of(host, graph);
	size_t held = trial->host.held;
	uint32_t main_node = idaq_main_component_node(host, graph, reverse);

	for (uint32_t from = 0; from < closure.count; from++)
	{
		bool *reached = idaq_reached_from(host, graph, from);

		for (uint32_t to = 0; to < closure.count; to++)
			CHECK(reached[to] == closure.leads[from][to]);
		CHECK(component_size(&closure, from) <= component_size(&closure, main_node));
		idaq_free(host, reached);
	}
	CHECK(trial->host.held == held);
	idaq_graph_free(host, reverse);
	idaq_graph_free(host, graph);
}

static void
reach_and_main_component_match_the_closure(void)
{
	for_random_cases(1000, check_reach);
}

int
main(void)
{
	RUN(reach_and_main_component_match_the_closure);
	return finish_tests();
}
