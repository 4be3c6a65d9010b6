/* One pass over the sample under the central lambda gives a route, and costs to hold bounds
 * against. */
#include "informed.h"

/* Sweeping a node is about this much cheaper than holding it against bounds and developing it. */
#define SWEEP_ADVANTAGE 7
#define FEW_NODES 512

/* Leaves a cost and an arc of the ordered graph for each slot. */
static IdaqTrees
price_sample(IdaqMeter *meter, IdaqBlock *block, const IdaqTask *task)
{
	const IdaqOrderedGraph *ordered = &block->ordered;
	const IdaqEnds *sources = &task->plan->query.sources;
	size_t width = ordered->graph->width;
	double *cost = block->cost;

	for (uint32_t slot = 0; slot < ordered->slot_count; slot++)
	{
		cost[slot] = INFINITY;
		block->predecessor_arc[slot] = IDAQ_NONE;
		idaq_poll_step(meter->host, slot);
	}
	cost[ordered->slot[sources->node[idaq_first_entry(sources, task->source)]]] = 0;
	for (uint32_t place = 0; place < ordered->arc_count; place++)
	{
		IdaqOrderedArc arc = ordered->arc[place];
		double candidate = cost[arc.tail] + idaq_dot(task->plan->central_lambda,
													 ordered->values + place * width, (int) width);

		if (candidate < cost[arc.head])
		{
			cost[arc.head] = candidate;
			block->predecessor_arc[arc.head] = place;
		}
		idaq_poll_step(meter->host, place);
	}
	return (IdaqTrees){.slot = ordered->slot, .stride = 1, .cost = cost};
}

static void
sum_route(IdaqMeter *meter, const IdaqBlock *block, uint32_t slot, double *totals)
{
	const IdaqOrderedGraph *ordered = &block->ordered;
	size_t width = ordered->graph->width;

	memset(totals, 0, width * sizeof(double));
	for (uint32_t place; (place = block->predecessor_arc[slot]) != IDAQ_NONE;
		 slot = ordered->arc[place].tail)
	{
		for (size_t j = 0; j < width; j++)
			totals[j] += ordered->values[place * width + j];
		idaq_meter_steps(meter, 1);
	}
}

bool
idaq_bounds_pay(IdaqMeter *meter, IdaqBlock *block, const IdaqTask *task, double *totals)
{
	const IdaqPlan *plan = task->plan;
	const IdaqBounds *bounds = plan->query.bounds;
	const IdaqOrderedGraph *ordered = &block->ordered;
	IdaqTrees tree = price_sample(meter, block, task);
	IdaqArrival arrival =
		idaq_arrival(&tree, 0, plan->central_lambda, bounds->width, &plan->query.targets, 0);
	uint32_t left = 0;

	if (arrival.entry == IDAQ_NONE)
		return false;
	sum_route(meter, block, ordered->slot[plan->query.targets.node[arrival.entry]], totals);
	for (uint32_t slot = 0; slot < ordered->slot_count; slot++)
	{
		uint32_t place = idaq_id_map_find(&bounds->near, ordered->node[slot]);

		block->bounds_place[slot] = place;
		left += tree.cost[slot] +
					idaq_dot(plan->central_lambda, idaq_bounds_in(bounds, place), bounds->width) <=
				arrival.cost;
		idaq_poll_step(meter->host, slot);
	}
	return left <= FEW_NODES || left <= ordered->slot_count / SWEEP_ADVANTAGE;
}
