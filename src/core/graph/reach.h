/* Which nodes can be reached from which, whatever it costs. */
#ifndef IDAQ_REACH_H
#define IDAQ_REACH_H

#include "graph.h"

/* A flag per node, set for start and for all that it leads to. */
extern bool *idaq_reached_from(IdaqHost *host, const IdaqGraph *graph, uint32_t start);

/* The same from several starts. */
extern bool *idaq_reached_from_any(IdaqHost *host, const IdaqGraph *graph, const uint32_t *starts,
								   uint32_t count);

/* The strongly connected components, each named by one of its nodes. */
typedef struct IdaqComponents
{
	uint32_t *of_node;
	uint32_t *size; /* at the node that names a component */
} IdaqComponents;

extern IdaqComponents idaq_find_components(IdaqHost *host, const IdaqGraph *graph);
extern void idaq_components_free(IdaqHost *host, IdaqComponents *components);

/* A node of a largest strongly connected component, or IDAQ_NONE if there are no nodes. */
extern uint32_t idaq_main_component_node(IdaqHost *host, const IdaqGraph *graph,
										 const IdaqGraph *reverse);

#endif
