/* The order of a customizable contraction hierarchy, by nested dissection. */
#ifndef IDAQ_ORDER_H
#define IDAQ_ORDER_H

#include "core/graph/graph.h"

/* The nodes in the order of their elimination, from the topology alone. */
extern uint32_t *idaq_dissection_order(IdaqHost *host, const IdaqGraph *graph);

#endif
