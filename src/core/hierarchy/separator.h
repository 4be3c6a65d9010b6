/* Finds a few nodes whose removal splits a cell into parts of similar weight. */
#ifndef IDAQ_SEPARATOR_H
#define IDAQ_SEPARATOR_H

#include "order_cell.h"

/*
 * Lists the separator of a connected cell and returns its size, or 0 if it finds no small one. The
 * list needs room for all of the cell's nodes. The work is at most linear in the cell's size.
 */
extern uint32_t idaq_find_separator(IdaqMeter *meter, const IdaqCell *cell, uint32_t *separator);

#endif
