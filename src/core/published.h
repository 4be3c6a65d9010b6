/*
 * The state of IDAQ as published, shared by its parts: the main loop with Build-Sets
 * (engine_published.c), the Pareto sample, Is-Relevant and the Adaptive Queue.
 *
 * A path is kept as its last arc and its totals. It needs no link to the path it extends, so
 * Is-Relevant may remove a developed path from Q_v without harm.
 */
#ifndef IDAQ_PUBLISHED_H
#define IDAQ_PUBLISHED_H

#include "arena.h"
#include "kernel.h"
#include "pareto_sample.h"

typedef struct IdaqLabel
{
	struct IdaqLabel *next; /* in Q_v, while that is a list */
	uint32_t node;
	uint32_t arc;
	uint32_t best_for; /* how many entries of best_v it holds */
	bool queued;       /* neither developed nor removed */
	double totals[];
} IdaqLabel;

/* All zeros for a node that no path has reached. */
typedef struct IdaqNodePaths
{
	IdaqLabel *paths; /* Q_v, until best_v takes over */
	uint32_t path_count;

	/* best_v: for each lambda the least known cost, and the path that has it. */
	double *best_cost;
	IdaqLabel **best_path;

	IdaqLabel *prioritised; /* the node's one path in the Priority Heap */
} IdaqNodePaths;

/* The lambdas in rows of eight for the kernel, and room for what it returns. */
typedef struct IdaqLambdaRows
{
	const IdaqKernel *kernel;
	uint32_t count;
	double *weights;
	double *cost;
	uint8_t *below;
} IdaqLambdaRows;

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
	IdaqLambdaRows rows;

	IdaqParetoSample sample;
	IdaqNodePaths *at;
	IdaqArena arena; /* labels and best_v */
	IdaqOptimalPaths optimal_paths;

	IdaqLabel **queue; /* Adapt drops those no longer queued */
	size_t queue_count;
	size_t queue_capacity;

	/* Runs the sample search; then holds the Priority Heap and the current lambda's tree. */
	IdaqDijkstra tree;
} IdaqPublished;

/* Readies Is-Relevant for the plan's lambdas. */
extern void idaq_arrange_lambdas(IdaqMeter *meter, IdaqPublished *state);

/* Returns the path as a new member of Q_v if it is relevant, else NULL. */
extern IdaqLabel *idaq_is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end,
								   const double *totals);

extern void idaq_queue_push(IdaqPublished *state, IdaqLabel *path);

/* Takes the path of least priority out of the queue and adds it to optimal_paths. */
extern const IdaqLabel *idaq_queue_pop(IdaqPublished *state);

/* Sets priorities for the current iteration. The tree must hold the best developed paths. */
extern void idaq_queue_adapt(IdaqMeter *meter, IdaqPublished *state);

#endif
