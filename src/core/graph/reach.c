/* One depth-first walk serves both for plain reachability and for Kosaraju's two passes. */
#include "reach.h"

typedef struct Walk
{
	IdaqHost *host;
	const IdaqGraph *graph;
	bool *seen;
	uint32_t *arc_stack; /* the arcs from the start to the current node */
	uint32_t *finished;  /* nodes, in the order in which they ran out of arcs */
	uint32_t finished_count;
	uint64_t steps;
} Walk;

static Walk
begin_walk(IdaqHost *host, const IdaqGraph *graph)
{
	return (Walk){.host = host,
				  .graph = graph,
				  .seen = IDAQ_NEW_ZEROED(host, bool, graph->node_count),
				  .arc_stack = IDAQ_NEW(host, uint32_t, graph->node_count),
				  .finished = IDAQ_NEW(host, uint32_t, graph->node_count)};
}

static void
end_walk(Walk *walk)
{
	idaq_free(walk->host, walk->seen);
	idaq_free(walk->host, walk->arc_stack);
	idaq_free(walk->host, walk->finished);
}

/* Returns how many nodes are seen for the first time. */
static uint32_t
walk_from(Walk *walk, uint32_t node)
{
	const IdaqGraph *graph = walk->graph;
	uint32_t finished_before = walk->finished_count;
	uint32_t arc = graph->first_out[node];
	uint32_t depth = 0;

	idaq_poll_step(walk->host, walk->steps++);
	if (walk->seen[node])
		return 0;
	for (walk->seen[node] = true;; idaq_poll_step(walk->host, walk->steps++))
	{
		if (arc == graph->first_out[node + 1])
		{
			walk->finished[walk->finished_count++] = node;
			if (depth == 0)
				return walk->finished_count - finished_before;
			arc = walk->arc_stack[--depth];
			node = graph->tail[arc];
		}
		else if (walk->seen[graph->head[arc]])
			arc++;
		else
		{
			walk->arc_stack[depth++] = arc;
			node = graph->head[arc];
			walk->seen[node] = true;
			arc = graph->first_out[node];
		}
	}
}

bool *
idaq_reached_from(IdaqHost *host, const IdaqGraph *graph, uint32_t start)
{
	Walk walk = begin_walk(host, graph);
	bool *reached = walk.seen;

	walk_from(&walk, start);
	walk.seen = NULL;
	end_walk(&walk);
	return reached;
}

uint32_t
idaq_main_component_node(IdaqHost *host, const IdaqGraph *graph, const IdaqGraph *reverse)
{
	Walk forward = begin_walk(host, graph);
	Walk backward = begin_walk(host, reverse);
	uint32_t best = IDAQ_NONE;
	uint32_t best_size = 0;

	for (uint32_t node = 0; node < graph->node_count; node++)
		walk_from(&forward, node);
	for (uint32_t i = graph->node_count; i-- > 0;)
	{
		uint32_t size = walk_from(&backward, forward.finished[i]);

		if (size > best_size)
		{
			best = forward.finished[i];
			best_size = size;
		}
	}
	end_walk(&forward);
	end_walk(&backward);
	return best;
}
