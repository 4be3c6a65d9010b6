/*
 * The state of IDAQ as published, shared by its parts: the main loop (engine_published.c), the
 * Pareto sample, Is-Relevant, the Adaptive Queue and Build-Sets.
 */
#ifndef IDAQ_PUBLISHED_H
#define IDAQ_PUBLISHED_H

#include "core/base/arena.h"
#include "kernel.h"
#include "pareto_sample.h"

#define IDAQ_PATHS_PER_POLL 1024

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
	const IdaqPublishedKernel *kernel;
	uint32_t count;
	double *weights;
	double *cost;
	uint8_t *below;
} IdaqLambdaRows;

/* The developed paths in order, packed because Build-Sets reads them all many times. */
typedef struct IdaqOptimalPaths
{
	size_t count;
	size_t capacity;
	IdaqPathEnd *end;
	double *totals;
} IdaqOptimalPaths;

/*
 * Each node's best developed path under the current row of lambdas, IDAQ_LANES entries per node.
 * The current lambda's lane also counts the paths with a priority, and ends as that lambda's tree.
 */
typedef struct IdaqRowSets
{
	double *cost; /* infinite for all but the touched nodes */
	uint32_t *predecessor_arc;
	size_t path_count; /* how many of optimal_paths are entered */
} IdaqRowSets;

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
	IdaqRowSets sets;

	IdaqQueued *queue; /* Adapt drops those no longer queued */
	size_t queue_count;
	size_t priced_count; /* the first so many have their lanes */
	size_t queue_capacity;

	/* Runs the sample search; then holds the Priority Heap and lists the touched nodes. */
	IdaqDijkstra search;
} IdaqPublished;

/* The weights of the row that holds the current lambda. */
static inline const double *
idaq_current_row(const IdaqPublished *state)
{
	size_t row = state->iteration / IDAQ_LANES;

	return state->rows.weights + row * state->graph->width * IDAQ_LANES;
}

/* How many of the paths from first to end a kernel is given at once. */
static inline size_t
idaq_paths_until_poll(size_t first, size_t end)
{
	return end - first < IDAQ_PATHS_PER_POLL ? end - first : IDAQ_PATHS_PER_POLL;
}

/* Readies Is-Relevant for the plan's lambdas. */
extern void idaq_arrange_lambdas(IdaqMeter *meter, IdaqPublished *state);

/* Returns the path as a new member of Q_v if it is relevant, else NULL. */
extern IdaqLabel *idaq_is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end,
								   const double *totals);

extern void idaq_queue_push(IdaqPublished *state, IdaqLabel *path);

/* Takes the path of least priority out of the queue and adds it to optimal_paths. */
extern const IdaqLabel *idaq_queue_pop(IdaqPublished *state);

extern void idaq_sets_init(IdaqHost *host, IdaqRowSets *sets, uint32_t node_count);
extern void idaq_sets_free(IdaqHost *host, IdaqRowSets *sets);
extern void idaq_sets_clear(IdaqMeter *meter, IdaqPublished *state);

/* Brings the sets up to date with the developed paths, for the current lambda and its row. */
extern void idaq_build_sets(IdaqMeter *meter, IdaqPublished *state);

/* Sets priorities for the current iteration. Follows idaq_build_sets. */
extern void idaq_queue_adapt(IdaqMeter *meter, IdaqPublished *state);

#endif
