/*
 * IDAQ's Pareto sample: the totals of each node's best path under the first lambda.
 *
 * The sample prunes at a node only once its own path, or a better one, has arrived there. With a
 * zero weight or with rounding that may never happen, and pruning sooner could lose the node.
 */
#ifndef IDAQ_PARETO_SAMPLE_H
#define IDAQ_PARETO_SAMPLE_H

#include <float.h>

#include "core/search/dijkstra.h"
#include "core/search/plan.h"

/* A node's flags. */
#define IDAQ_SAMPLED 1
#define IDAQ_SAMPLE_ARRIVED 2
#define IDAQ_HAS_BEST 4 /* Is-Relevant has switched to best_v */

typedef struct IdaqParetoSample
{
	double *totals; /* width per node */
	uint8_t *flags;
	uint32_t *node; /* those that were sampled */
	uint32_t count;

	/* Each objective's least and greatest weight, over the lambdas scaled to a largest of 1. */
	double least_weight[IDAQ_MAX_OBJECTIVES];
	double greatest_weight[IDAQ_MAX_OBJECTIVES];
} IdaqParetoSample;

extern void idaq_pareto_sample_init(IdaqHost *host, IdaqParetoSample *sample,
									const IdaqGraph *graph);
extern void idaq_pareto_sample_free(IdaqHost *host, IdaqParetoSample *sample);

/* Replaces the last sample. Borrows the search, and leaves it cleared. */
extern void idaq_pareto_sample_take(IdaqMeter *meter, IdaqParetoSample *sample,
									IdaqDijkstra *search, const IdaqPlan *plan, uint32_t source);

/* The range of a[j] - b[j]. a dominates or equals b if the greatest is not positive. */
typedef struct IdaqSpread
{
	double least;
	double greatest;
} IdaqSpread;

IDAQ_ALWAYS_INLINE IdaqSpread
idaq_spread(const double *a, const double *b, int width)
{
	IdaqSpread spread = {a[0] - b[0], a[0] - b[0]};

#pragma GCC unroll 6
	for (int j = 1; j < width; j++)
	{
		double difference = a[j] - b[j];

		spread.least = difference < spread.least ? difference : spread.least;
		spread.greatest = difference > spread.greatest ? difference : spread.greatest;
	}
	return spread;
}

IDAQ_ALWAYS_INLINE void
idaq_extend(const double *totals, const double *values, double *extended, int width)
{
	extended[0] = totals[0] + values[0];
#pragma GCC unroll 6
	for (int j = 1; j < width; j++)
		extended[j] = totals[j] + values[j];
}

/*
 * Whether the sample's path to the node dominates these totals. Where the node has best_v, also
 * whether they cost more than the sample's even with every weight in their favour: Is-Relevant
 * would then refuse them, but in K times as many steps.
 */
IDAQ_ALWAYS_INLINE bool
idaq_sample_rules_out(const IdaqParetoSample *sample, uint32_t node, const double *totals,
					  int width)
{
	const double *known = sample->totals + (size_t) node * width;
	bool arrived = sample->flags[node] & IDAQ_SAMPLE_ARRIVED;
	bool has_best = sample->flags[node] & IDAQ_HAS_BEST;
	double excess = 0;

#pragma GCC unroll 6
	for (int j = 0; j < width; j++)
	{
		double light = (totals[j] - known[j]) * sample->least_weight[j];
		double heavy = (totals[j] - known[j]) * sample->greatest_weight[j];

		excess += light < heavy ? light : heavy;
	}
	return arrived &
		   ((idaq_spread(totals, known, width).least >= 0) | (has_best & (excess > DBL_MIN)));
}

/* To be called for each path that goes on to Is-Relevant. */
IDAQ_ALWAYS_INLINE void
idaq_sample_note_arrival(IdaqParetoSample *sample, uint32_t node, const double *totals, int width)
{
	if ((sample->flags[node] & (IDAQ_SAMPLED | IDAQ_SAMPLE_ARRIVED)) == IDAQ_SAMPLED &&
		idaq_spread(totals, sample->totals + (size_t) node * width, width).greatest <= 0)
		sample->flags[node] |= IDAQ_SAMPLE_ARRIVED;
}

#endif
