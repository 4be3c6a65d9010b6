/* Joins the lines of routes' edges: name the edges of all routes, fetch them, then draw each. */
#ifndef IDAQ_POSTGIS_LINES_H
#define IDAQ_POSTGIS_LINES_H

#include "core/base/arena.h"
#include "nodes.h"

typedef struct IdaqRouteIds
{
	uint32 edge_count;
	const int64 *node; /* one more than edges */
	const int64 *edge;
} IdaqRouteIds;

/* Starts as zeros but for the first two fields. */
typedef struct IdaqLines
{
	IdaqHost *host;
	const IdaqDrawnEdges *edges;

	IdaqIdMap ids;
	struct IdaqFetchedEdge **fetched; /* a list for each of ids */
	IdaqArena arena;
} IdaqLines;

extern void idaq_want_line(IdaqLines *lines, int64 edge);
extern void idaq_fetch_lines(IdaqLines *lines);

/* One LineString. That of a route without edges has its node twice. */
extern Datum idaq_draw_route(IdaqLines *lines, IdaqRouteIds route);

#endif
