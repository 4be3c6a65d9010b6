/*
 * A place is a junction, or a point within an edge. Part of an edge costs that share of each
 * objective, and for the turn rules it counts as the edge itself.
 */
#ifndef IDAQ_PLACES_H
#define IDAQ_PLACES_H

#include "core/search/search.h"

/* One open direction of an edge through a place. */
typedef struct IdaqWay
{
	uint32_t arc;  /* of the streets */
	double along;  /* the share of the arc before the place */
	bool backward; /* for the caller, who draws the edge */
} IdaqWay;

typedef struct IdaqPlace
{
	uint32_t junction; /* IDAQ_NONE within an edge */
	uint32_t way_count;
	const IdaqWay *way;
} IdaqPlace;

/* The arc by which a state may take an arc of the streets, or IDAQ_NONE. */
extern uint32_t idaq_arc_from_state(const IdaqGraph *graph, uint32_t state, uint32_t street_arc);

/* Adds a share of an arc of the streets to totals. */
extern void idaq_add_share(const IdaqGraph *graph, uint32_t street_arc, double share,
						   double *totals);

/* Sets values to the cost of entering an arc of the graph and going a share of it. */
extern void idaq_entering_values(const IdaqGraph *graph, uint32_t arc, double share,
								 double *values);

/* Each adds a place's entries to the list's open end. */
extern void idaq_add_departures(IdaqHost *host, const IdaqGraph *graph, const IdaqPlace *place,
								IdaqEndList *list);
extern void idaq_add_arrivals(IdaqHost *host, const IdaqGraph *graph, const IdaqPlace *place,
							  IdaqEndList *list);

#endif
