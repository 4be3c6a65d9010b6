/* The hierarchy's loops, compiled once for each instruction set: see core/base/lanes.h. */
#include "kernel.h"

KERNEL_INLINE Lanes
lanes_at(const double *costs, size_t place)
{
	return load_lanes(costs + place * IDAQ_LANES);
}

KERNEL_INLINE void
offer(IdaqWeights weights, size_t shortcut, Lanes candidate, uint32_t via, bool with_via)
{
	double *cost = weights.cost + shortcut * IDAQ_LANES;

	if (with_via)
		improve(cost, weights.via + shortcut * IDAQ_LANES, candidate, via);
	else
		store_lanes(cost, least_lanes(candidate, load_lanes(cost)));
}

KERNEL_INLINE void
price_arcs(IdaqMeter *meter, const IdaqGraph *graph, const IdaqHierarchy *hierarchy,
		   const double *lambdas, IdaqWeights weights, int width)
{
	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		if (hierarchy->shortcut[arc] != IDAQ_NONE)
			offer(weights, hierarchy->shortcut[arc],
				  dot((const Lanes *) lambdas, graph->values + (size_t) arc * width, width),
				  arc | IDAQ_IS_ARC, weights.via != NULL);
		idaq_poll_step(meter->host, arc);
	}
}

/* Offers each pair of a node's upper neighbours the way through it. Its own links are final. */
KERNEL_INLINE void
close_triangles(IdaqMeter *meter, const IdaqHierarchy *hierarchy, IdaqWeights weights,
				bool with_via)
{
	const uint32_t *first_up = hierarchy->first_up;
	const uint32_t *upper = hierarchy->upper;
	size_t down = hierarchy->link_count;

	for (uint32_t rank = 0; rank < hierarchy->node_count; rank++)
	{
		uint32_t end = first_up[rank + 1];

		for (uint32_t low = first_up[rank]; low + 1 < end; low++)
		{
			Lanes from_low = lanes_at(weights.cost, down + low);
			Lanes to_low = lanes_at(weights.cost, low);
			uint32_t link = first_up[upper[low]];

			for (uint32_t high = low + 1; high < end; high++, link++)
			{
				while (upper[link] != upper[high])
					link++;
				offer(weights, link, add_lanes(from_low, lanes_at(weights.cost, high)), low,
					  with_via);
				offer(weights, down + link, add_lanes(lanes_at(weights.cost, down + high), to_low),
					  low, with_via);
			}
			idaq_meter_steps(meter, link - first_up[upper[low]]);
		}
		idaq_meter_steps(meter, 1);
	}
}

KERNEL_FUNCTION void
customize(IdaqMeter *meter, const IdaqGraph *graph, const IdaqHierarchy *hierarchy,
		  const double *lambdas, IdaqWeights weights)
{
	size_t count = 2 * (size_t) hierarchy->link_count;

	idaq_clear_costs(meter->host, weights.cost, count);
	if (weights.via != NULL)
		idaq_fill_bytes(meter->host, weights.via, 0xFF, count * IDAQ_LANES * sizeof(uint32_t));
	IDAQ_WITH_WIDTH(graph->width, price_arcs(meter, graph, hierarchy, lambdas, weights, WIDTH));
	if (weights.via != NULL)
		close_triangles(meter, hierarchy, weights, true);
	else
		close_triangles(meter, hierarchy, weights, false);
}

KERNEL_INLINE void
climb_links(IdaqMeter *meter, IdaqClimb *search, bool with_paths)
{
	const IdaqAncestors above = search->above_source;
	const IdaqWeights found = {above.cost, search->came_from};
	const uint32_t *upper = search->hierarchy->upper;
	const double *weight = search->group->weights.cost;

	for (uint32_t slot = above.count; slot-- > 0;)
	{
		uint32_t first = search->hierarchy->first_up[above.rank[slot]];
		uint32_t end = search->hierarchy->first_up[above.rank[slot] + 1];
		Lanes cost = lanes_at(above.cost, slot);

		for (uint32_t link = first; link < end; link++)
			offer(found, above.slot[upper[link]], add_lanes(cost, lanes_at(weight, link)), slot,
				  with_paths);
		idaq_meter_developed(meter, 1, end - first);
	}
}

KERNEL_FUNCTION void
climb(IdaqMeter *meter, IdaqClimb *search)
{
	if (search->plan->query.reading == IDAQ_READS_TARGET_PATHS)
		climb_links(meter, search, true);
	else
		climb_links(meter, search, false);
}

KERNEL_FUNCTION void
descend(IdaqMeter *meter, IdaqClimb *search)
{
	const IdaqAncestors above = search->above_targets;
	const uint32_t *first_up = search->hierarchy->first_up;
	const uint32_t *upper_slot = search->upper_slot;
	const double *weight =
		search->group->weights.cost + (size_t) search->hierarchy->link_count * IDAQ_LANES;

	for (size_t slot = 0; slot < above.count; slot++)
	{
		uint32_t first = first_up[above.rank[slot]];
		uint32_t count = first_up[above.rank[slot] + 1] - first;
		Lanes least = lanes_at(above.cost, slot);

		/* The parent, whose cost was found last, comes last. */
		for (uint32_t i = count; i-- > 0;)
			least = least_lanes(add_lanes(lanes_at(above.cost, upper_slot[i]),
										  lanes_at(weight, (size_t) first + i)),
								least);
		store_lanes(above.cost + slot * IDAQ_LANES, least);
		upper_slot += count;
		idaq_meter_developed(meter, 1, count);
	}
}

const IdaqHierarchyKernel KERNEL(idaq_hierarchy) = {customize, climb, descend};
