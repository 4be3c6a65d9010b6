/* Carrying an order over to another graph of the same streets. */
#ifndef IDAQ_ORDER_REUSE_H
#define IDAQ_ORDER_REUSE_H

#include "core/graph/graph.h"

/*
 * The order for graph that follows that of earlier, whose nodes may be numbered otherwise and whose
 * rules may differ. Returns NULL if the graph has a junction that the earlier one lacks.
 */
extern uint32_t *idaq_reuse_order(IdaqHost *host, const IdaqGraph *graph, const IdaqGraph *earlier,
								  const uint32_t *earlier_order);

#endif
