/* Graphs on which the vector engine's first pass gives up, so that the adapted queue finishes. */
#include "core/search/bounds.h"
#include "core/graph/builder.h"
#include "support/property.h"

/*
 * Node 0 reaches all others directly. Under the first objective alone each node is then cheaper
 * by way of the next, while the second makes the sample take them in ascending order: every node
 * that the first pass comes to improves all those before it.
 */
static IdaqGraph *
trap(IdaqHost *host, uint64_t *random, int nodes, int stray_arcs)
{
	IdaqBuilder *builder = idaq_builder_create(host, 2, true, false);
	double values[2];

	for (int node = 1; node < nodes; node++)
	{
		idaq_builder_add(builder, 0, 0, node, (double[]){2 * (nodes - node), 100 * node}, NULL);
		idaq_builder_add(builder, 0, node, node - 1, (double[]){1, 0}, NULL);
	}
	for (int i = 0; i < stray_arcs; i++)
	{
		int64_t tail = random_below(random, 2 * nodes);

		random_values(random, SMALL_INTEGERS, 2, values);
		idaq_builder_add(builder, 0, tail, nodes + random_below(random, nodes), values, values);
	}
	return idaq_builder_finish(builder);
}

static const double opposed[] = {1, 0, 0, 1, 0, 3, 1, 1, 0, 2, 1, 0.001, 1, 9, 0, 1, 2, 0, 1, 2};

static void
work_stays_near_that_of_dijkstra(void)
{
	for (int variant = FIRST_VECTOR_VARIANT; variant < FIRST_VECTOR_VARIANT + VECTOR_VARIANT_COUNT;
		 variant++)
	{
		TestHost host = test_host();
		uint64_t random = 1;
		IdaqGraph *graph = trap(&host.core, &random, 1500, 0);
		IdaqQuery query = with_variant(query_for(opposed, 8), variant);
		IdaqCounters counters =
			check_search(&host.core, idaq_searcher_create(&host.core, graph), &query).counters;

		/* A node is developed at most once per lane; unchecked, the first pass would take 10^6. */
		CHECK(counters.adapted > 0 && counters.adapted <= 8 * (uint64_t) graph->node_count);
		CHECK(counters.scanned < 3 * (8 * (uint64_t) graph->arc_count));
		test_host_reset(&host);
	}
}

/* Returns whether the adapted queue ran. Kind 0 asks for every node; the others stop early. */
static bool
search_trap(IdaqHost *host, uint64_t *random, IdaqSearcher *searcher, int kind)
{
	const IdaqGraph *graph = idaq_searcher_graph(searcher);
	IdaqQuery query = query_for(opposed, 2 + random_below(random, lengthof(opposed) / 2 - 1));

	query = with_variant(query,
						 FIRST_VECTOR_VARIANT + (int) random_below(random, VECTOR_VARIANT_COUNT));
	if (kind == 1)
		query.max_cost = 200 + 40000 * random_unit(random);
	if (kind >= 2)
		query.targets.node =
			random_nodes(host, random, graph, kind == 2 ? 5 : 1, &query.targets.count);
	if (kind == 3)
		query.bounds = idaq_bounds_create(host, searcher, &query, 0, query.targets.node[0]);
	return check_search(host, searcher, &query).counters.adapted > 0;
}

static void
every_kind_of_search_stays_exact(void)
{
	int adapted[4] = {0};

	for (test_seed = 1; test_seed <= 100; test_seed++)
	{
		TestHost host = test_host();
		uint64_t random = idaq_mix(test_seed);
		int nodes = 100 + (int) random_below(&random, 300);
		IdaqGraph *graph = trap(&host.core, &random, nodes, (int) random_below(&random, 100));
		IdaqSearcher *searcher = idaq_searcher_create(&host.core, graph);

		for (int round = 0; round < 8; round++)
			adapted[round % 4] += search_trap(&host.core, &random, searcher, round % 4);
		test_host_reset(&host);
	}
	for (size_t kind = 0; kind < lengthof(adapted); kind++)
		CHECK(adapted[kind] >= 20);
}

int
main(void)
{
	RUN(work_stays_near_that_of_dijkstra);
	RUN(every_kind_of_search_stays_exact);
	return finish_tests();
}
