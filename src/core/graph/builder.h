/* Turns a stream of edges into a graph. */
#ifndef IDAQ_BUILDER_H
#define IDAQ_BUILDER_H

#include "graph.h"

typedef struct IdaqBuilder IdaqBuilder;

/* If not directed, every open arc is added both ways. */
extern IdaqBuilder *idaq_builder_create(IdaqHost *host, int width, bool directed,
										bool with_edge_ids);

/*
 * forward and backward hold the objectives of each direction, finite and not negative, or are
 * NULL where that direction is closed. Both ends become nodes either way.
 */
extern void idaq_builder_add(IdaqBuilder *builder, int64_t edge_id, int64_t source, int64_t target,
							 const double *forward, const double *backward);

/* Frees the builder. Nodes are numbered, and a node's arcs listed, in the order they came. */
extern IdaqGraph *idaq_builder_finish(IdaqBuilder *builder);

#endif
