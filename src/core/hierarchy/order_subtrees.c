/*
 * Rearranges an order as a postorder of its elimination tree. Each cell then lies in one stretch,
 * together with the nodes that were peeled off it.
 */
#include "order_steps.h"

/* Each node's parent, by Liu's method: a node adopts the roots above its earlier neighbours. */
static uint32_t *
find_parents(IdaqMeter *meter, const IdaqCell *whole, const uint32_t *order)
{
	uint32_t *parent = idaq_no_nodes(meter->host, whole->count);
	uint32_t *ancestor = idaq_no_nodes(meter->host, whole->count); /* a root is its own */

	for (uint32_t i = 0; i < whole->count; i++)
	{
		uint32_t node = order[i];

		ancestor[node] = node;
		for (uint32_t entry = whole->first[node]; entry < whole->first[node + 1]; entry++)
		{
			uint32_t below = whole->neighbour[entry];

			while (ancestor[below] != IDAQ_NONE && ancestor[below] != node)
			{
				uint32_t above = ancestor[below];

				ancestor[below] = node;
				if (above == below)
					parent[below] = node;
				below = above;
				idaq_meter_steps(meter, 1);
			}
		}
		idaq_meter_steps(meter, 1 + idaq_cell_degree(whole, node));
	}
	idaq_free(meter->host, ancestor);
	return parent;
}

void
idaq_gather_subtrees(IdaqMeter *meter, const IdaqCell *whole, uint32_t *order)
{
	IdaqHost *host = meter->host;
	uint32_t *parent = find_parents(meter, whole, order);
	uint32_t *descendants = IDAQ_NEW_ZEROED(host, uint32_t, whole->count);
	uint32_t *rank = IDAQ_NEW(host, uint32_t, whole->count);
	uint32_t in_earlier_trees = 0;

	/* A node's rank is first counted from the start of its parent's stretch. */
	for (uint32_t i = 0; i < whole->count; i++)
	{
		uint32_t node = order[i];
		uint32_t *before =
			parent[node] == IDAQ_NONE ? &in_earlier_trees : &descendants[parent[node]];

		rank[node] = *before + descendants[node];
		*before = rank[node] + 1;
		idaq_poll_step(host, i);
	}
	for (uint32_t i = whole->count; i-- > 0;)
	{
		uint32_t node = order[i];

		if (parent[node] != IDAQ_NONE)
			rank[node] += rank[parent[node]] - descendants[parent[node]];
		idaq_poll_step(host, i);
	}
	for (uint32_t node = 0; node < whole->count; node++)
	{
		order[rank[node]] = node;
		idaq_poll_step(host, node);
	}
	idaq_free(host, parent);
	idaq_free(host, descendants);
	idaq_free(host, rank);
}
