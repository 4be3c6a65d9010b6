/*
 * Orders a small cell by always eliminating a node that adds few edges and has few neighbours. The
 * separators around the cell count as neighbours too. Sets of nodes are bit masks.
 */
#include "order_steps.h"

/* In units of a level below the node in the elimination tree. The levels make chains halve. */
#define NEIGHBOUR_COST 8
#define FILL_COST 32

typedef struct Member
{
	uint32_t node;
	uint32_t height; /* in the elimination tree so far */
	uint32_t cost;   /* without the fill; UINT32_MAX once eliminated */
	uint64_t inside;
	uint64_t outside; /* beyond 64, nodes share a bit; that only blurs the count */
} Member;

static void
set_cost(Member *member)
{
	uint32_t degree = __builtin_popcountll(member->inside) + __builtin_popcountll(member->outside);

	member->cost = NEIGHBOUR_COST * degree + member->height;
}

static void
read_members(IdaqMeter *meter, const IdaqCell *cell, const uint32_t *nodes, uint32_t count,
			 uint32_t *place, Member *members)
{
	uint32_t placed = count;

	for (uint32_t i = 0; i < count; i++)
		place[nodes[i]] = i;
	for (uint32_t i = 0; i < count; i++)
	{
		members[i] = (Member){.node = nodes[i]};
		for (uint32_t entry = cell->first[nodes[i]]; entry < cell->first[nodes[i] + 1]; entry++)
		{
			uint32_t other = cell->neighbour[entry];

			if (place[other] == IDAQ_NONE)
				place[other] = placed++;
			if (place[other] < count)
				members[i].inside |= UINT64_C(1) << place[other];
			else
				members[i].outside |= UINT64_C(1) << place[other] % 64;
		}
		set_cost(&members[i]);
		idaq_meter_steps(meter, 1 + idaq_cell_degree(cell, nodes[i]));
	}
	for (uint32_t i = 0; i < count; i++)
	{
		place[nodes[i]] = IDAQ_NONE;
		for (uint32_t entry = cell->first[nodes[i]]; entry < cell->first[nodes[i] + 1]; entry++)
			place[cell->neighbour[entry]] = IDAQ_NONE;
	}
}

/* The edges that eliminating a member adds, but for those between two nodes outside. */
static uint32_t
fill_of(const Member *members, const Member *member)
{
	uint32_t fill = 0;

	for (uint64_t rest = member->inside; rest != 0;)
	{
		const Member *neighbour = &members[__builtin_ctzll(rest)];

		rest &= rest - 1;
		fill += __builtin_popcountll(rest & ~neighbour->inside) +
				__builtin_popcountll(member->outside & ~neighbour->outside);
	}
	return fill;
}

static uint32_t
cheapest(const Member *members, uint32_t count)
{
	uint32_t chosen = 0;
	uint32_t least = UINT32_MAX;

	for (uint32_t i = 0; i < count; i++)
	{
		if (members[i].cost >= least)
			continue;

		uint32_t cost = members[i].cost + FILL_COST * fill_of(members, &members[i]);

		if (cost < least)
		{
			least = cost;
			chosen = i;
		}
	}
	return chosen;
}

static void
eliminate(Member *members, uint32_t chosen)
{
	Member *gone = &members[chosen];

	for (uint64_t rest = gone->inside; rest != 0; rest &= rest - 1)
	{
		int i = __builtin_ctzll(rest);
		Member *member = &members[i];

		member->inside |= gone->inside;
		member->inside &= ~(UINT64_C(1) << i | UINT64_C(1) << chosen);
		member->outside |= gone->outside;
		if (member->height <= gone->height)
			member->height = gone->height + 1;
		set_cost(member);
	}
	gone->cost = UINT32_MAX;
}

void
idaq_order_greedily(IdaqMeter *meter, const IdaqCell *cell, uint32_t *nodes, uint32_t count,
					uint32_t *place)
{
	Member members[IDAQ_SMALL_CELL];

	read_members(meter, cell, nodes, count, place, members);
	for (uint32_t done = 0; done < count; done++)
	{
		uint32_t chosen = cheapest(members, count);

		nodes[done] = members[chosen].node;
		eliminate(members, chosen);
		idaq_meter_steps(meter, 4 * count);
	}
}
