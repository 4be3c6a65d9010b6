/* Dijkstra's algorithm on adjacency arrays, with the dot product unrolled for small W. */
#include "dijkstra.h"

void
idaq_dijkstra_init(IdaqHost *host, IdaqDijkstra *search, const IdaqGraph *graph)
{
	*search = (IdaqDijkstra){.graph = graph};
	idaq_heap_init(host, &search->heap, graph->node_count);
	search->cost = IDAQ_NEW(host, double, graph->node_count);
	search->predecessor_arc = IDAQ_NEW(host, uint32_t, graph->node_count);
	search->order = IDAQ_NEW(host, uint32_t, graph->node_count);

	for (uint32_t node = 0; node < graph->node_count; node++)
	{
		search->cost[node] = INFINITY;
		idaq_poll_step(host, node);
	}
}

void
idaq_dijkstra_free(IdaqHost *host, IdaqDijkstra *search)
{
	idaq_heap_free(host, &search->heap);
	idaq_free(host, search->cost);
	idaq_free(host, search->predecessor_arc);
	idaq_free(host, search->order);
}

void
idaq_dijkstra_clear(IdaqMeter *meter, IdaqDijkstra *search)
{
	/* Writing in sequence is the cheaper way once a good part was touched. */
	bool all = search->touched_count > search->graph->node_count / 4;
	uint32_t count = all ? search->graph->node_count : search->touched_count;

	for (uint32_t i = 0; i < count; i++)
	{
		search->cost[all ? i : search->order[i]] = INFINITY;
		idaq_poll_step(meter->host, i);
	}
	search->developed_count = search->touched_count = 0;
}

/* A node's arcs arrive from memory while it waits in the heap. */
IDAQ_ALWAYS_INLINE void
prefetch_arcs(const uint32_t *heads, const double *values, size_t first, int width)
{
	__builtin_prefetch(heads + first);
	__builtin_prefetch(values + first * width);
	__builtin_prefetch((const char *) (values + first * width) + 64);
}

IDAQ_ALWAYS_INLINE void
develop_until(IdaqMeter *meter, IdaqDijkstra *search, IdaqGoal goal, int width)
{
	/* Local copies, which the compiler can keep in registers across the stores below. */
	const uint32_t *first_out = search->graph->first_out;
	const uint32_t *heads = search->graph->head;
	const double *values = search->graph->values;
	const IdaqTrees tree = idaq_dijkstra_tree(search);
	double *cost = search->cost;
	uint32_t *predecessor_arc = search->predecessor_arc;
	IdaqHeap heap = search->heap;
	uint32_t count = 0;
	double lambda[IDAQ_MAX_OBJECTIVES];

	idaq_copy_values(lambda, goal.lambda, width);
	while (!idaq_goal_reached(&goal, &heap, &tree, 0))
	{
		double tail_cost = idaq_heap_least(&heap);
		uint32_t first = first_out[heap.node[0]];
		uint32_t end = first_out[heap.node[0] + 1];

		search->order[count++] = idaq_heap_pop(&heap);

		for (uint32_t arc = first; arc < end; arc++)
		{
			uint32_t head = heads[arc];
			double candidate = tail_cost + idaq_dot(lambda, values + (size_t) arc * width, width);

			if (candidate < cost[head])
			{
				cost[head] = candidate;
				predecessor_arc[head] = arc;
				prefetch_arcs(heads, values, first_out[head], width);
				idaq_heap_offer(&heap, head, candidate);
			}
			idaq_poll_step(meter->host, arc);
		}
		idaq_meter_developed(meter, 1, end - first);
	}
	search->heap = heap;
	search->developed_count = count;
}

void
idaq_dijkstra_run(IdaqMeter *meter, IdaqDijkstra *search, const IdaqEnds *sources, uint32_t source,
				  IdaqGoal goal)
{
	idaq_dijkstra_clear(meter, search);
	for (uint32_t entry = idaq_first_entry(sources, source);
		 entry < idaq_first_entry(sources, source + 1); entry++)
	{
		double cost = idaq_entry_cost(sources, entry, goal.lambda, goal.width);
		uint32_t node = sources->node[entry];

		if (cost < search->cost[node])
		{
			search->cost[node] = cost;
			search->predecessor_arc[node] = IDAQ_NONE;
			idaq_heap_offer(&search->heap, node, cost);
		}
		idaq_meter_steps(meter, 1);
	}

	IDAQ_WITH_WIDTH(search->graph->width, develop_until(meter, search, goal, WIDTH));

	search->touched_count = search->developed_count;
	for (size_t at = 0; at < search->heap.size; at++)
	{
		search->order[search->touched_count++] = search->heap.node[at];
		idaq_poll_step(meter->host, at);
	}
	idaq_heap_clear(meter->host, &search->heap);
}
