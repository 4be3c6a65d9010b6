/* Where routes tie, in exact arithmetic: the only computation that shapes an envelope. */
#ifndef IDAQ_ENVELOPE_EXACT_H
#define IDAQ_ENVELOPE_EXACT_H

#include "core/base/meter.h"
#include "core/search/tradeoffs.h"

/*
 * Some routes, and as many objectives. Among the lambdas that weigh only these objectives there
 * must be exactly one, up to scale, under which the routes all cost the same.
 */
typedef struct IdaqTie
{
	int count;
	const double *totals[IDAQ_MAX_FRONTIER_OBJECTIVES];
	int objective[IDAQ_MAX_FRONTIER_OBJECTIVES];
} IdaqTie;

/* All zeros but for the meter to start with; free the limbs with idaq_free. */
typedef struct IdaqExact
{
	IdaqMeter *meter;
	uint32_t *limbs;
} IdaqExact;

/*
 * Sets the weights of the tie's objectives and returns the routes' cost under them, each right to
 * its last few bits. Fails if no scale brings them all into the range of a double.
 */
extern double idaq_tie_solve(IdaqExact *exact, const IdaqTie *tie, double *lambda);

/* Whether a route costs strictly less than those of the tie, under the tie's lambda. */
extern bool idaq_tie_is_beaten(IdaqExact *exact, const IdaqTie *tie, const double *totals);

#endif
