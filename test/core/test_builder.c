/* Edges become the arcs they should. */
#include "core/graph/builder.h"
#include "support/property.h"

/* Each arc is given as tail, head, edge and value, in the order of the graph. */
static void
check_arcs(const IdaqGraph *graph, const int64_t (*expected)[4], uint32_t count)
{
	CHECK(graph->arc_count == count && graph->first_out[graph->node_count] == count);
	for (uint32_t arc = 0; arc < count; arc++)
	{
		uint32_t tail = graph->tail[arc];

		CHECK(graph->first_out[tail] <= arc && arc < graph->first_out[tail + 1]);
		CHECK(graph->nodes.id[tail] == expected[arc][0]);
		CHECK(graph->nodes.id[graph->head[arc]] == expected[arc][1]);
		CHECK(graph->edge_id[arc] == expected[arc][2]);
		CHECK(graph->values[arc] == (double) expected[arc][3]);
	}
}

static IdaqGraph *
build_sample(IdaqHost *host, bool directed)
{
	IdaqBuilder *builder = idaq_builder_create(host, 1, directed, true);

	idaq_builder_add(builder, 1, 10, -20, (double[]){1}, (double[]){1});
	idaq_builder_add(builder, 2, -20, 0, (double[]){2}, (double[]){3});
	idaq_builder_add(builder, 3, 10, 0, NULL, (double[]){4});
	idaq_builder_add(builder, 4, 0, INT64_MIN, NULL, NULL);
	return idaq_builder_finish(builder);
}

static void
directed_edges_keep_their_directions(void)
{
	static const int64_t arcs[][4] = {
		{10, -20, 1, 1}, {-20, 10, 1, 1}, {-20, 0, 2, 2}, {0, -20, 2, 3}, {0, 10, 3, 4}};
	TestHost host = test_host();
	IdaqGraph *graph = build_sample(&host.core, true);

	check_arcs(graph, arcs, lengthof(arcs));
	CHECK(graph->node_count == 4 && idaq_id_map_find(&graph->nodes, INT64_MIN) == 3);
	CHECK(graph->value_sum[0] == 11);
	idaq_graph_free(&host.core, graph);
	CHECK(host.held == 0);
}

static void
undirected_edges_open_both_ways(void)
{
	static const int64_t arcs[][4] = {{10, -20, 1, 1}, {10, 0, 3, 4},  {-20, 10, 1, 1},
									  {-20, 0, 2, 2},  {-20, 0, 2, 3}, {0, -20, 2, 2},
									  {0, -20, 2, 3},  {0, 10, 3, 4}};
	TestHost host = test_host();

	check_arcs(build_sample(&host.core, false), arcs, lengthof(arcs));
	test_host_reset(&host);
}

/* The longest run of full buckets bounds every lookup. */
static void
strided_ids_spread_over_the_buckets(void)
{
	for (int shift = 0; shift <= 48; shift += 8)
	{
		TestHost host = test_host();
		IdaqIdMap map = {0};
		size_t run = 0;

		for (int64_t i = 0; i < 30000; i++)
			CHECK(idaq_id_map_add(&host.core, &map, i << shift) == i);
		for (int64_t i = 0; i < 30000; i++)
			CHECK(idaq_id_map_find(&map, i << shift) == i);
		CHECK(idaq_id_map_find(&map, -1) == IDAQ_NONE);
		for (size_t at = 0; at < map.bucket_count; at++)
		{
			run = map.bucket[at] == IDAQ_NONE ? 0 : run + 1;
			CHECK(run < 100);
		}
		test_host_reset(&host);
	}
}

static void
reversed_costs_match(Trial *trial)
{
	IdaqHost *host = &trial->host.core;
	const IdaqGraph *graph = trial->given.graph;
	IdaqQuery query = query_for(trial->given.query.lambdas, 1);
	uint32_t node = random_below(&trial->random, graph->node_count);

	CHECK(nearly_equal(oracle_costs(host, graph, &query, 0)[node],
					   oracle_costs(host, idaq_graph_reverse(host, graph), &query, node)[0]));
}

static void
reversing_swaps_source_and_target(void)
{
	for_random_cases(300, reversed_costs_match);
}

int
main(void)
{
	RUN(directed_edges_keep_their_directions);
	RUN(undirected_edges_open_both_ways);
	RUN(strided_ids_spread_over_the_buckets);
	RUN(reversing_swaps_source_and_target);
	return finish_tests();
}
