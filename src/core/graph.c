/* Making, reversing and freeing a graph's arrays. */
#include "graph.h"

IdaqGraph *
idaq_graph_allocate(IdaqHost *host, int width, uint32_t node_count, uint32_t arc_count,
					bool with_edge_ids)
{
	IdaqGraph *graph = IDAQ_NEW_ZEROED(host, IdaqGraph, 1);

	graph->width = width;
	graph->node_count = node_count;
	graph->arc_count = arc_count;
	graph->first_out = IDAQ_NEW_ZEROED(host, uint32_t, (size_t) node_count + 1);
	graph->tail = IDAQ_NEW(host, uint32_t, arc_count);
	graph->head = IDAQ_NEW(host, uint32_t, arc_count);
	graph->values = idaq_allocate(host, arc_count, width * sizeof(double));
	if (with_edge_ids)
		graph->edge_id = IDAQ_NEW(host, int64_t, arc_count);
	return graph;
}

void
idaq_graph_place_nodes(IdaqHost *host, uint32_t *first_out, uint32_t node_count)
{
	uint32_t place = 0;

	for (uint32_t node = 0; node < node_count; node++)
	{
		uint32_t degree = first_out[node + 1];

		first_out[node + 1] = place;
		place += degree;
		idaq_poll_step(host, node);
	}
}

void
idaq_graph_complete(IdaqHost *host, IdaqGraph *graph)
{
	uint32_t node = 0;

	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		const double *values = idaq_arc_values(graph, arc);

		while (graph->first_out[node + 1] <= arc)
			idaq_poll_step(host, node++);
		graph->tail[arc] = node;
		for (int j = 0; j < graph->width; j++)
			graph->value_sum[j] += values[j];
		idaq_poll_step(host, arc);
	}
}

IdaqGraph *
idaq_graph_reverse(IdaqHost *host, const IdaqGraph *graph)
{
	int width = graph->width;
	IdaqGraph *reverse =
		idaq_graph_allocate(host, width, graph->node_count, graph->arc_count, false);

	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		reverse->first_out[graph->head[arc] + 1]++;
		idaq_poll_step(host, arc);
	}
	idaq_graph_place_nodes(host, reverse->first_out, graph->node_count);

	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		size_t place = reverse->first_out[graph->head[arc] + 1]++;

		reverse->head[place] = graph->tail[arc];
		idaq_copy_values(reverse->values + place * width, idaq_arc_values(graph, arc), width);
		idaq_poll_step(host, arc);
	}
	idaq_graph_complete(host, reverse);
	return reverse;
}

void
idaq_graph_free(IdaqHost *host, IdaqGraph *graph)
{
	idaq_free(host, graph->first_out);
	idaq_free(host, graph->tail);
	idaq_free(host, graph->head);
	idaq_free(host, graph->values);
	idaq_free(host, graph->edge_id);
	idaq_id_map_free(host, &graph->nodes);
	idaq_free(host, graph);
}
