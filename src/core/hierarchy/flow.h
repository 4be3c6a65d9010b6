/*
 * A maximum flow between two growing sets of terminals, in which any other node carries one unit.
 *
 * The two sides, 0 and 1, are alike. A side's rim is the nodes next to its terminals. Terminals of
 * different sides are never neighbours, so either rim separates them.
 */
#ifndef IDAQ_FLOW_H
#define IDAQ_FLOW_H

#include "order_cell.h"

#define IDAQ_FLOW_TERMINAL 1
#define IDAQ_FLOW_RIM(side) (2 << (side))
#define IDAQ_FLOW_ENTERED(side) (8 << (side))

typedef struct IdaqFlowSide
{
	uint32_t *toward;  /* the next node toward this side on a node's unit; itself if it has none */
	uint32_t *entered; /* the rim, then the other nodes that the side's search has come to */
	uint32_t *parent;  /* per entered node, the one from which the search came */
	uint32_t rim_count;
	uint32_t entered_count;
	uint32_t terminal_weight;
	uint32_t reached_weight; /* of the nodes that the search has passed through */
} IdaqFlowSide;

typedef struct IdaqFlow
{
	IdaqMeter *meter;
	const IdaqCell *cell;
	IdaqFlowSide side[2];
	uint8_t *marks;
	uint32_t *root; /* per entered node, where on the rim its branch of the search began */
	uint32_t units;
	int64_t allowance; /* steps of work left; the caller sets it */
} IdaqFlow;

extern IdaqFlow idaq_flow_create(IdaqMeter *meter, const IdaqCell *cell);
extern void idaq_flow_free(IdaqFlow *flow);

/* Starts afresh, with the first and the last few of all the nodes as terminals. */
extern void idaq_flow_begin(IdaqFlow *flow, const uint32_t *sorted, uint32_t few);

/*
 * Makes the flow a maximum one. Returns false, and is of no more use than its rims, if the flow
 * reaches too_many units or the allowance runs out.
 */
extern bool idaq_flow_maximize(IdaqFlow *flow, uint32_t too_many);

/* Makes terminals of all that a side reaches, so that its rim is a minimum cut. */
extern void idaq_flow_advance(IdaqFlow *flow, int side);

/*
 * After advancing, makes a terminal of the node at this index of the rim, which must not be on the
 * other rim, and restores a maximum flow. Returns as idaq_flow_maximize does.
 */
extern bool idaq_flow_pierce(IdaqFlow *flow, int side, uint32_t index, uint32_t too_many);

#endif
