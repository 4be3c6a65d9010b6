/*
 * Lower bounds towards a target, one per objective, from a backward search.
 *
 * A lambda's dot product with a node's bounds is a lower bound for that lambda, so W backward
 * trees serve any number of lambdas. The bounds are consistent: across an arc, one falls by no
 * more than the arc's value (up to rounding). They are finite even where the target cannot be
 * reached.
 */
#ifndef IDAQ_BOUNDS_H
#define IDAQ_BOUNDS_H

#include <float.h>

#include "search.h"

/* Rounding makes a sum depend on its order, so whatever a bound is held against gets some room. */
static inline double
idaq_with_slack(double cost)
{
	return cost * (1 + 1e-9) + DBL_MIN;
}

struct IdaqBounds
{
	int width;
	bool source_reaches_target;
	IdaqIdMap near;                  /* the nodes that have their own bounds */
	double *near_bounds;             /* width for each of those */
	double far[IDAQ_MAX_OBJECTIVES]; /* the bounds of all other nodes */
};

/*
 * The backward search stops at the source, so the bounds are exact there and nearer the target,
 * and its work does not depend on the size of the graph. The target is a junction. Of settings,
 * only widest_kernel is read.
 */
extern IdaqBounds *idaq_bounds_create(IdaqHost *host, IdaqSearcher *searcher,
									  const IdaqQuery *settings, uint32_t source, uint32_t target);
extern void idaq_bounds_free(IdaqHost *host, IdaqBounds *bounds);

/* The bounds at a node's place in near, which may be IDAQ_NONE. */
static inline const double *
idaq_bounds_in(const IdaqBounds *bounds, uint32_t place)
{

	return place == IDAQ_NONE ? bounds->far : bounds->near_bounds + (size_t) place * bounds->width;
}

static inline const double *
idaq_bounds_at(const IdaqBounds *bounds, uint32_t node)
{
	return idaq_bounds_in(bounds, idaq_id_map_find(&bounds->near, node));
}

#endif
