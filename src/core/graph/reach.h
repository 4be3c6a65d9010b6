/* Which nodes can be reached from which, whatever it costs. */
#ifndef IDAQ_REACH_H
#define IDAQ_REACH_H

#include "graph.h"

/* A flag per node, set for start and for all that it leads to. */
extern bool *idaq_reached_from(IdaqHost *host, const IdaqGraph *graph, uint32_t start);

/* A node of a largest strongly connected component, or IDAQ_NONE if there are no nodes. */
extern uint32_t idaq_main_component_node(IdaqHost *host, const IdaqGraph *graph,
										 const IdaqGraph *reverse);

#endif
