/*
 * The Adaptive Queue: Push, Pop and Adapt.
 *
 * A queued path has a priority only if it is strictly the cheapest known way to its node under the
 * current lambda. So the Priority Heap holds nodes, each standing for one path, and the tree's
 * cost array is all that is needed to tell whether a path has a priority.
 */
#include "published.h"

/* Gives the path a priority if it is due one, taking it from the node's other path. */
IDAQ_ALWAYS_INLINE void
prioritise(IdaqPublished *state, IdaqLabel *path, const double *lambda, int width)
{
	IdaqDijkstra *tree = &state->tree;
	double cost = idaq_dot(lambda, path->totals, width);

	if (cost < tree->cost[path->node])
	{
		tree->cost[path->node] = cost;
		tree->predecessor_arc[path->node] = path->arc;
		state->at[path->node].prioritised = path;
		idaq_heap_offer(&tree->heap, path->node, cost);
	}
}

void
idaq_queue_push(IdaqPublished *state, IdaqLabel *path)
{
	if (state->queue_count == state->queue_capacity)
	{
		state->queue_capacity = 2 * state->queue_capacity + 256;
		state->queue =
			idaq_reserve(state->host, state->queue, state->queue_capacity, sizeof(IdaqLabel *));
	}
	state->queue[state->queue_count++] = path;
	path->queued = true;

	if (isinf(state->tree.cost[path->node]))
		state->tree.order[state->tree.touched_count++] = path->node;
	prioritise(state, path, idaq_plan_lambda(state->plan, state->iteration), state->graph->width);
}

const IdaqLabel *
idaq_queue_pop(IdaqPublished *state)
{
	IdaqLabel *path = state->at[idaq_heap_pop(&state->tree.heap)].prioritised;
	IdaqOptimalPaths *optimal = &state->optimal_paths;
	int width = state->graph->width;

	if (optimal->count == optimal->capacity)
	{
		optimal->capacity = 2 * optimal->capacity + 256;
		optimal->end =
			idaq_reserve(state->host, optimal->end, optimal->capacity, sizeof(IdaqPathEnd));
		optimal->totals =
			idaq_reserve(state->host, optimal->totals, optimal->capacity, width * sizeof(double));
	}
	optimal->end[optimal->count] = (IdaqPathEnd){path->node, path->arc};
	idaq_copy_values(optimal->totals + optimal->count++ * width, path->totals, width);
	path->queued = false;
	return path;
}

IDAQ_ALWAYS_INLINE void
adapt(IdaqMeter *meter, IdaqPublished *state, int width)
{
	IdaqLabel **queue = state->queue;
	size_t count = state->queue_count;
	size_t kept = 0;
	double lambda[IDAQ_MAX_OBJECTIVES];

	idaq_copy_values(lambda, idaq_plan_lambda(state->plan, state->iteration), width);
	for (size_t i = 0; i < count; i++)
	{
		IdaqLabel *path = queue[i];

		if (path->queued)
		{
			queue[kept++] = path;
			prioritise(state, path, lambda, width);
		}
		idaq_poll_step(meter->host, i);
	}
	state->queue_count = kept;
}

void
idaq_queue_adapt(IdaqMeter *meter, IdaqPublished *state)
{
	idaq_heap_clear(meter->host, &state->tree.heap);
	IDAQ_WITH_WIDTH(state->graph->width, adapt(meter, state, WIDTH));
}
