/* Runs one of the queries of drawn_edges.c, and checks its rows. */
#ifndef IDAQ_POSTGIS_EDGE_LOOKUP_H
#define IDAQ_POSTGIS_EDGE_LOOKUP_H

#include "drawn_edges.h"

#define IDAQ_LOOKUP_VALUES 3

/* The columns of a lookup's rows. */
enum
{
	IDAQ_GEOMETRY_PLACE,
	IDAQ_SOURCE_PLACE,
	IDAQ_TARGET_PLACE,
	IDAQ_ID_PLACE,
	IDAQ_FORWARD_PLACE,
	IDAQ_BACKWARD_PLACE,
	IDAQ_PLACE_COUNT
};

typedef struct IdaqLookup
{
	const char *clauses; /* what follows FROM and the edges, whose alias is e */
	int value_count;
	Oid type; /* of all values */
	Datum value[IDAQ_LOOKUP_VALUES];
	bool by_id;          /* reads ids, and passes on edges without a line too */
	bool only_lines;     /* any other shape is an error, and not passed over */
	bool warns;          /* of an edge that is passed over */
	double *ranked_rows; /* if set, gains the planner's count of the rows that an index ranks */
} IdaqLookup;

typedef struct IdaqSkippedEdges
{
	bool warned;
	bool sought_missing;
} IdaqSkippedEdges;

/* The lookups that a call has planned so far. */
typedef struct IdaqLookupPlans
{
	MemoryContext context;
	List *queries;
	List *plans;
} IdaqLookupPlans;

extern char *idaq_lookup_column(const IdaqNumberColumn *column);

extern void idaq_run_lookup(const IdaqDrawnEdges *edges, IdaqLookup lookup,
							IdaqDrawnEdgeCallback callback, void *context);

#endif
