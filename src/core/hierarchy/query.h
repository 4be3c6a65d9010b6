/*
 * One search in a hierarchy, which needs no heap. A best route goes up and then down, so it first
 * climbs through the source's ancestors, and then sweeps down through those of all targets.
 */
#ifndef IDAQ_HIERARCHY_QUERY_H
#define IDAQ_HIERARCHY_QUERY_H

#include "ancestors.h"
#include "core/search/path.h"
#include "core/search/plan.h"

/* Some of a query's lambdas whose weights are in one block. */
typedef struct IdaqLaneGroup
{
	IdaqWeights weights;
	int count;
	uint8_t lane[IDAQ_LANES]; /* of each in the weights */
	uint32_t lambda_index[IDAQ_LANES];
} IdaqLaneGroup;

typedef struct IdaqClimb
{
	const IdaqGraph *graph;
	const IdaqHierarchy *hierarchy;
	const IdaqPlan *plan;
	const IdaqLaneGroup *group;

	IdaqAncestors above_source;
	uint32_t
		*came_from; /* IDAQ_LANES per slot of those: a lower slot, or IDAQ_NONE at the source */

	IdaqAncestors above_targets;
	uint32_t *upper_slot; /* for each link of those in turn */

	/* The trees that are handed over: the targets' nodes alone, with the group's lanes in order. */
	uint32_t *target_slot; /* by node of the graph */
	uint32_t *target_node;
	uint32_t target_count;
	double *target_cost;
} IdaqClimb;

/* The trace of those trees. */
extern void idaq_unpack_lanes(IdaqHost *host, const IdaqTrees *trees, const uint32_t *node,
							  IdaqTraced *traced);

#endif
