/* Finds a few nodes whose removal splits a cell into parts of similar weight. */
#ifndef IDAQ_SEPARATOR_H
#define IDAQ_SEPARATOR_H

#include "order_cell.h"

/*
 * Lists a small separator of a connected cell, or else its hubs, and returns their number, which
 * may be 0. The list needs room for all of the cell's nodes. The work is linear in the cell's size.
 */
extern uint32_t idaq_find_separator(IdaqMeter *meter, const IdaqCell *cell, uint32_t *separator);

#endif
