/* The steps of the order other than dissection itself. */
#ifndef IDAQ_ORDER_STEPS_H
#define IDAQ_ORDER_STEPS_H

#include "order_cell.h"

/* The most nodes that idaq_order_greedily takes: the bits of a mask. */
#define IDAQ_SMALL_CELL 64

/* Eliminates nodes with few neighbours, lists their names in order, and returns what is left. */
extern IdaqCell idaq_peel(IdaqMeter *meter, const IdaqCell *whole, uint32_t *order);

/*
 * Rearranges a few of the cell's nodes, whose other neighbours all come later in the order. place
 * is working space that is IDAQ_NONE for every node, before and after.
 */
extern void idaq_order_greedily(IdaqMeter *meter, const IdaqCell *cell, uint32_t *nodes,
								uint32_t count, uint32_t *place);

/* Makes every subtree of the order's elimination tree contiguous, which changes no shortcut. */
extern void idaq_gather_subtrees(IdaqMeter *meter, const IdaqCell *whole, uint32_t *order);

#endif
