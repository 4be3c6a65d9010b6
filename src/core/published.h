/*
 * The state of IDAQ as published, shared by its three parts: the main loop (engine_published.c),
 * Is-Relevant (is_relevant.c) and the Adaptive Queue (adaptive_queue.c).
 *
 * A path is kept as its last arc and its totals. It needs no link to the path it extends, so
 * Is-Relevant may remove a developed path from Q_v without harm.
 */
#ifndef IDAQ_PUBLISHED_H
#define IDAQ_PUBLISHED_H

#include "arena.h"
#include "dijkstra.h"
#include "plan.h"

typedef struct IdaqLabel
{
	struct IdaqLabel *next; /* in Q_v, while that is a list */
	uint32_t node;
	uint32_t arc;
	uint32_t best_for; /* how many entries of best_v it holds */
	bool queued;       /* neither developed nor removed */
	double totals[];
} IdaqLabel;

/* best_v: for each lambda, the best known path to a node and its cost. */
typedef struct IdaqBest
{
	double *cost;
	IdaqLabel **path;
} IdaqBest;

typedef enum IdaqSampleState
{
	IDAQ_UNSAMPLED = 0,
	IDAQ_SAMPLE_AWAITED,
	IDAQ_SAMPLE_KNOWN /* Q_v has been offered a path as good as the sample's */
} IdaqSampleState;

/* All zeros for a node that no path has reached. */
typedef struct IdaqNodePaths
{
	IdaqLabel *paths; /* Q_v, until best takes over */
	IdaqBest *best;
	IdaqLabel *prioritised; /* the node's one path in the Priority Heap */
	uint32_t path_count;
	IdaqSampleState sample;
} IdaqNodePaths;

typedef struct IdaqPathEnd
{
	uint32_t node;
	uint32_t arc;
} IdaqPathEnd;

/* The developed paths in order, packed because every iteration reads them all. */
typedef struct IdaqOptimalPaths
{
	size_t count;
	size_t capacity;
	IdaqPathEnd *end;
	double *totals;
} IdaqOptimalPaths;

typedef struct IdaqPublished
{
	IdaqHost *host;
	const IdaqGraph *graph;
	const IdaqPlan *plan;
	uint32_t iteration; /* counts from 0 */

	double *pareto_sample; /* width per node */
	uint32_t *sampled;     /* the nodes that have one */
	uint32_t sampled_count;

	IdaqNodePaths *at;
	IdaqArena arena; /* labels and best_v */
	IdaqOptimalPaths optimal_paths;

	IdaqLabel **queue; /* Adapt drops those no longer queued */
	size_t queue_count;
	size_t queue_capacity;

	/* Runs the sample search; then holds the Priority Heap and the current lambda's tree. */
	IdaqDijkstra tree;
} IdaqPublished;

/* Returns the path as a new member of Q_v if it is relevant, else NULL. */
extern IdaqLabel *idaq_is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end,
								   const double *totals);

extern void idaq_queue_push(IdaqPublished *state, IdaqLabel *path);

/* Takes the path of least priority out of the queue and adds it to optimal_paths. */
extern const IdaqLabel *idaq_queue_pop(IdaqPublished *state);

/* Sets priorities for the current iteration. The tree must hold the best developed paths. */
extern void idaq_queue_adapt(IdaqMeter *meter, IdaqPublished *state);

/* Whether a dominates or equals b. */
IDAQ_ALWAYS_INLINE bool
idaq_no_worse(const double *a, const double *b, int width)
{
	bool no_worse = true;

#pragma GCC unroll 6
	for (int j = 0; j < width; j++)
		no_worse &= a[j] <= b[j];
	return no_worse;
}

#endif
