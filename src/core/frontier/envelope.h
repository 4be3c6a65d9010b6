/*
 * The lower envelope of some routes: the least of their costs, as a function of lambda.
 *
 * It is the top of a polytope, which has a facet for each route that is best somewhere and a wall
 * for each weight that can be zero. Every corner lies on exactly W of these sides and has W
 * neighbours. Where more sides meet in one point, several corners coincide, as if later routes
 * cost infinitesimally more. All decisions are exact, so no tie or near tie can break this.
 */
#ifndef IDAQ_ENVELOPE_H
#define IDAQ_ENVELOPE_H

#include "core/base/arena.h"
#include "envelope_exact.h"

typedef struct IdaqCorner IdaqCorner;

/* A side of a corner, and the neighbour that shares all its other sides. */
typedef struct IdaqSide
{
	int32_t route; /* its number; the wall where weight j is zero is -1 - j */
	IdaqCorner *across;
} IdaqSide;

struct IdaqCorner
{
	IdaqCorner *next; /* in order of creation */
	IdaqCorner *next_cut;
	double *lambda; /* on no particular scale */
	double cost;
	uint32_t tested_for; /* the last route that was held against it */
	bool is_cut;         /* no longer part of the envelope */
	IdaqSide side[];
};

typedef struct IdaqEnvelope
{
	int width;
	IdaqExact exact;
	const double **totals; /* by route; the caller keeps them in place */
	uint32_t route_count;
	IdaqArena arena;
	IdaqCorner *first; /* the list keeps the corners that were cut */
	IdaqCorner *last;
} IdaqEnvelope;

/* An envelope of no route, which has no corners. */
extern IdaqEnvelope idaq_envelope_empty(IdaqMeter *meter, int width);
extern void idaq_envelope_free(IdaqEnvelope *envelope);

/*
 * Adds a route as number route_count if it is the first, or if it beats the given corner or one
 * created after it. Otherwise returns false.
 */
extern bool idaq_envelope_add(IdaqEnvelope *envelope, const double *totals, IdaqCorner *from);

/* The first corner, from this one on, that is not cut; NULL at the end. */
static inline IdaqCorner *
idaq_envelope_standing(const IdaqEnvelope *envelope, IdaqCorner *corner)
{
	for (; corner != NULL; corner = corner->next)
	{
		idaq_meter_steps(envelope->exact.meter, 1);
		if (!corner->is_cut)
			break;
	}
	return corner;
}

/* Loops over the standing corners from the given one on. */
#define IDAQ_FOR_CORNERS(corner, envelope, from)                                                   \
	for (IdaqCorner * (corner) = idaq_envelope_standing(envelope, from); (corner) != NULL;         \
		 (corner) = idaq_envelope_standing(envelope, (corner)->next))

#endif
