/*
 * The totals of the labels settled at one node, kept to test later labels for dominance.
 *
 * Labels are settled in order of their first total, so one that is no worse in all the others
 * makes an earlier one redundant here. That leaves one entry for two objectives, and a staircase
 * for three. Entries are sorted by their second total.
 */
#ifndef IDAQ_PARETO_FRONT_H
#define IDAQ_PARETO_FRONT_H

#include <string.h>

#include <math.h>

#include "core/base/meter.h"
#include "core/graph/graph.h"

/* All zeros is an empty front. */
typedef struct IdaqFront
{
	double *totals; /* width per entry */
	size_t count;
	size_t capacity;
} IdaqFront;

/* Whether a is at most b in every objective from the given one on. */
IDAQ_ALWAYS_INLINE bool
idaq_within(const double *a, const double *b, int from, int width)
{
	bool within = true;

#pragma GCC unroll 6
	for (int j = from; j < width; j++)
		within &= a[j] <= b[j];
	return within;
}

/* How many entries have a second total of at most that of the given totals. */
IDAQ_ALWAYS_INLINE size_t
idaq_front_rank(const IdaqFront *front, const double *totals, int width)
{
	int second = width > 1;
	size_t low = 0;

	for (size_t left = front->count; left > 0; left /= 2)
		low += front->totals[(low + left / 2) * width + second] <= totals[second] ? left - left / 2
																				  : 0;
	return low;
}

/* Whether some entry is within the ceiling in all objectives. */
IDAQ_ALWAYS_INLINE bool
idaq_front_covers(IdaqMeter *meter, const IdaqFront *front, const double *ceiling, int width)
{
	size_t rank = width <= 3 ? idaq_front_rank(front, ceiling, width) : front->count;

	/* In a staircase, the last step that is low enough in one objective is lowest in the other. */
	if (width <= 3 && isinf(ceiling[0]) && rank > 0)
		return idaq_within(front->totals + (rank - 1) * width, ceiling, 2, width);

	idaq_meter_steps(meter, rank);
	while (rank-- > 0)
		if (idaq_within(front->totals + rank * width, ceiling, 0, width))
			return true;
	return false;
}

/*
 * Adds totals that are not covered. The entries that they make redundant go, except those whose
 * first total is lower and yet not below keep_from.
 */
IDAQ_ALWAYS_INLINE void
idaq_front_add(IdaqMeter *meter, IdaqFront *front, const double *totals, double keep_from,
			   int width)
{
	size_t kept = idaq_front_rank(front, totals, width);

	while (kept > 0 && (width == 1 || front->totals[(kept - 1) * width + 1] == totals[1]))
		kept--;

	size_t place = kept;

	idaq_meter_steps(meter, front->count - place);
	for (size_t i = place; i < front->count; i++)
	{
		const double *entry = front->totals + i * width;

		if (idaq_within(totals, entry, 1, width) && (entry[0] < keep_from || entry[0] >= totals[0]))
			continue;
		if (kept < i)
			idaq_copy_values(front->totals + kept * width, entry, width);
		kept++;
	}
	if (kept == front->capacity)
	{
		front->capacity = kept == 0 ? 1 : 2 * kept;
		front->totals =
			idaq_reserve(meter->host, front->totals, front->capacity, width * sizeof(double));
	}
	if (kept > place)
		memmove(front->totals + (place + 1) * width, front->totals + place * width,
				(kept - place) * width * sizeof(double));
	idaq_copy_values(front->totals + place * width, totals, width);
	front->count = kept + 1;
}

#endif
