/* The searches that need no lambdas: the frontier (frontier.c) and the Pareto set (pareto.c). */
#ifndef IDAQ_TRADEOFFS_H
#define IDAQ_TRADEOFFS_H

#include "path.h"
#include "search.h"

/* The corners of an envelope, and the work for each, grow exponentially with the objectives. */
#define IDAQ_MAX_FRONTIER_OBJECTIVES 8

/* Where the routes lead, and who hears of them. */
typedef struct IdaqTrip
{
	uint32_t source; /* both are junctions */
	uint32_t target;
	IdaqQuery settings; /* only widest_kernel and threads are read */

	/* Called for each route once all are known, by ascending totals. lambda may be NULL. */
	void (*report)(void *context, const IdaqPath *path, const double *lambda);
	void *context;
} IdaqTrip;

/*
 * Routes of which one is within 1 + tolerance of the optimum for any lambda, and none can be
 * spared. Each comes with a lambda that sums to 1 and for which it is optimal. The tolerance is
 * finite and not negative, and the graph has at most IDAQ_MAX_FRONTIER_OBJECTIVES.
 */
extern void idaq_find_frontier(IdaqHost *host, IdaqSearcher *searcher, const IdaqTrip *trip,
							   double tolerance);

/*
 * One route for each non-dominated vector of totals that is within the limits. limits is NULL, or
 * has an entry per objective: zero or more, INFINITY for none.
 */
extern void idaq_find_pareto(IdaqHost *host, IdaqSearcher *searcher, const IdaqTrip *trip,
							 const double *limits);

/* A route's totals, and the caller's record of it. */
typedef struct IdaqRanked
{
	const double *totals;
	const void *route;
} IdaqRanked;

/* Sorts by the first total, then the second, and so on. Unlike qsort it can be cancelled. */
extern void idaq_sort_by_totals(IdaqHost *host, IdaqRanked *items, size_t count, int width);

#endif
