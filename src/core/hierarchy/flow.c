/*
 * Augmenting paths under node capacities, without splitting the nodes.
 *
 * A search that enters a free node passes through it. One that enters a node with a unit can only
 * push that unit back, and so passes through the node before it. Either way it passes through
 * toward[node], and goes on to enter that node and its neighbours. A path is complete when it
 * passes through a node of the other rim. The number cell->count stands for any terminal.
 */
#include "flow.h"

IdaqFlow
idaq_flow_create(IdaqMeter *meter, const IdaqCell *cell)
{
	size_t size = (size_t) cell->count + 1;
	uint32_t *memory = IDAQ_NEW(meter->host, uint32_t, 7 * size);
	IdaqFlow flow = {.meter = meter,
					 .cell = cell,
					 .marks = IDAQ_NEW(meter->host, uint8_t, size),
					 .root = memory};

	for (int side = 0; side < 2; side++)
	{
		flow.side[side].toward = memory + (1 + side) * size;
		flow.side[side].entered = memory + (3 + side) * size;
		flow.side[side].parent = memory + (5 + side) * size;
	}
	return flow;
}

void
idaq_flow_free(IdaqFlow *flow)
{
	idaq_free(flow->meter->host, flow->root);
	idaq_free(flow->meter->host, flow->marks);
}

static inline void
spend(IdaqFlow *flow, uint32_t steps)
{
	flow->allowance -= steps;
	idaq_meter_steps(flow->meter, steps);
}

/* The side must have entered nothing but its rim. */
static void
add_terminal(IdaqFlow *flow, int side, uint32_t node)
{
	const IdaqCell *cell = flow->cell;
	IdaqFlowSide *own = &flow->side[side];

	flow->marks[node] |= IDAQ_FLOW_TERMINAL | IDAQ_FLOW_ENTERED(side);
	own->terminal_weight += cell->weight[node];
	for (uint32_t entry = cell->first[node]; entry < cell->first[node + 1]; entry++)
	{
		uint32_t other = cell->neighbour[entry];

		if (!(flow->marks[other] & IDAQ_FLOW_ENTERED(side)))
		{
			flow->marks[other] |= IDAQ_FLOW_ENTERED(side) | IDAQ_FLOW_RIM(side);
			own->entered[own->entered_count++] = other;
		}
	}
	own->rim_count = own->entered_count;
	spend(flow, 1 + idaq_cell_degree(cell, node));
}

/* Makes the rim of those entered nodes that are not terminals. */
static void
collect_rim(IdaqFlow *flow, int side)
{
	IdaqFlowSide *own = &flow->side[side];
	uint32_t kept = 0;

	for (uint32_t i = 0; i < own->entered_count; i++)
	{
		uint32_t node = own->entered[i];

		own->entered[kept] = node;
		kept += !(flow->marks[node] & IDAQ_FLOW_TERMINAL);
		flow->marks[node] |= IDAQ_FLOW_RIM(side);
		idaq_poll_step(flow->meter->host, i);
	}
	spend(flow, own->entered_count);
	own->rim_count = own->entered_count = kept;
}

void
idaq_flow_begin(IdaqFlow *flow, const uint32_t *sorted, uint32_t few)
{
	uint32_t count = flow->cell->count;

	for (uint32_t node = 0; node < count; node++)
	{
		flow->side[0].toward[node] = flow->side[1].toward[node] = node;
		flow->marks[node] = 0;
		idaq_poll_step(flow->meter->host, node);
	}
	flow->marks[count] = IDAQ_FLOW_TERMINAL;
	flow->units = 0;
	for (int side = 0; side < 2; side++)
	{
		IdaqFlowSide *own = &flow->side[side];

		own->rim_count = own->entered_count = own->terminal_weight = own->reached_weight = 0;
	}
	for (uint32_t i = 0; i < 2 * few; i++)
	{
		int side = i % 2;
		uint32_t node = sorted[side == 0 ? i / 2 : count - 1 - i / 2];

		if (!(flow->marks[node] & IDAQ_FLOW_RIM(!side)))
			add_terminal(flow, side, node);
		idaq_poll_step(flow->meter->host, i);
	}
	collect_rim(flow, 0);
	collect_rim(flow, 1);
}

/* Sends a unit along the search's path to this entered node, and on to the other side. */
static void
augment(IdaqFlow *flow, int side, uint32_t node)
{
	IdaqFlowSide *own = &flow->side[side];
	uint32_t *away = flow->side[!side].toward;
	uint32_t terminal = flow->cell->count;

	away[own->toward[node]] = terminal;
	for (; own->parent[node] != IDAQ_NONE; node = own->parent[node])
	{
		uint32_t passed = own->toward[own->parent[node]];

		own->toward[node] = passed;
		away[passed] = node;
		spend(flow, 1);
	}
	own->toward[node] = terminal;
	flow->units++;
}

/* Takes the side's search back to the rim. */
static void
restart(IdaqFlow *flow, int side)
{
	IdaqFlowSide *own = &flow->side[side];

	for (uint32_t i = 0; i < own->rim_count; i++)
	{
		own->parent[own->entered[i]] = IDAQ_NONE;
		flow->root[own->entered[i]] = own->entered[i];
		idaq_poll_step(flow->meter->host, i);
	}
	for (uint32_t i = own->rim_count; i < own->entered_count; i++)
	{
		flow->marks[own->entered[i]] &= ~IDAQ_FLOW_ENTERED(side);
		idaq_poll_step(flow->meter->host, i);
	}
	own->entered_count = own->rim_count;
	own->reached_weight = 0;
}

/*
 * Searches breadth first from the rim, and says whether it added any units. Branches from different
 * nodes of the rim never meet, so each can add one.
 */
static bool
search(IdaqFlow *flow, int side)
{
	const IdaqCell *cell = flow->cell;
	IdaqFlowSide *own = &flow->side[side];
	uint8_t *restrict marks = flow->marks;
	uint32_t units_before = flow->units;

	restart(flow, side);

	uint32_t count = own->entered_count;

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t node = own->entered[i];
		uint32_t passed = own->toward[node];
		uint32_t root = flow->root[node];

		if (marks[passed] & IDAQ_FLOW_TERMINAL || own->toward[root] == cell->count)
		{
			spend(flow, 1);
			continue;
		}
		if (marks[passed] & IDAQ_FLOW_RIM(!side))
		{
			augment(flow, side, node);
			continue;
		}
		own->reached_weight += cell->weight[passed];

		uint32_t entry = cell->first[passed];
		uint32_t end = cell->first[passed + 1];

		spend(flow, 1 + end - entry);
		for (uint32_t other = passed;; other = cell->neighbour[entry++])
		{
			if (!(marks[other] & IDAQ_FLOW_ENTERED(side)))
			{
				marks[other] |= IDAQ_FLOW_ENTERED(side);
				own->parent[other] = node;
				flow->root[other] = root;
				own->entered[count++] = other;
			}
			if (entry == end)
				break;
		}
	}
	own->entered_count = count;
	return flow->units > units_before;
}

/* Augments from one side until it finds no path, and then sees what the other side reaches. */
static bool
saturate(IdaqFlow *flow, int side, uint32_t too_many)
{
	do
	{
		if (flow->units >= too_many || flow->allowance < 0)
			return false;
	} while (search(flow, side));
	search(flow, !side);
	return true;
}

bool
idaq_flow_maximize(IdaqFlow *flow, uint32_t too_many)
{
	return saturate(flow, 0, too_many);
}

void
idaq_flow_advance(IdaqFlow *flow, int side)
{
	IdaqFlowSide *own = &flow->side[side];

	for (uint32_t i = 0; i < own->entered_count; i++)
	{
		flow->marks[own->toward[own->entered[i]]] |= IDAQ_FLOW_TERMINAL;
		idaq_poll_step(flow->meter->host, i);
	}
	own->terminal_weight += own->reached_weight;
	own->reached_weight = 0;
	collect_rim(flow, side);
}

bool
idaq_flow_pierce(IdaqFlow *flow, int side, uint32_t index, uint32_t too_many)
{
	IdaqFlowSide *own = &flow->side[side];
	uint32_t node = own->entered[index];

	own->entered[index] = own->entered[--own->entered_count];
	add_terminal(flow, side, node);
	if (flow->marks[node] & IDAQ_FLOW_ENTERED(!side))
	{
		/* The other side's search has already found the first path. */
		augment(flow, !side, flow->side[!side].parent[node]);
		return saturate(flow, !side, too_many);
	}
	search(flow, side);
	return flow->units < too_many && flow->allowance >= 0;
}
