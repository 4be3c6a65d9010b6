/*
 * One leg of a tour. Its search starts from all the beginnings that were best for some lambda, each
 * with its totals so far, so one search per leg is exact whatever the rules remember.
 */
#ifndef IDAQ_LEG_H
#define IDAQ_LEG_H

#include "tour.h"

/* A route from the first stop to some stop. */
typedef struct IdaqBeginning
{
	const struct IdaqBeginning *before; /* the same up to the stop before; NULL at the first */
	size_t stretch_count;               /* of its last leg */
	IdaqStretch *stretch;
	uint32_t way;   /* by which it arrived; IDAQ_NONE at a junction and at the first stop */
	uint32_t state; /* that it is in, or within an edge that it is heading for */
	double *totals;
} IdaqBeginning;

typedef struct IdaqBeginnings
{
	uint32_t count;
	const IdaqBeginning **item;
} IdaqBeginnings;

typedef struct IdaqLeg
{
	IdaqHost *host;
	IdaqSearcher *searcher;
	const IdaqQuery *query;
	IdaqArena *arena; /* for the beginnings */
	const IdaqPlace *stops;
	uint32_t from; /* the stop at which it starts */
	bool is_last;
} IdaqLeg;

/*
 * Extends the beginnings to the next stop; there are none if no route leads there. A last leg also
 * sets each lambda's entry in choice to the place of its best among them.
 */
extern IdaqBeginnings idaq_travel_leg(const IdaqLeg *leg, IdaqBeginnings beginnings,
									  uint32_t *choice);

#endif
