/* The distinct routes between sources and targets, each with the lambdas it serves. */
#ifndef IDAQ_ROUTES_H
#define IDAQ_ROUTES_H

#include "path.h"
#include "search.h"

/* From this many lambdas on, bounds towards a lone target save more on average than they cost. */
#define IDAQ_FEWEST_INFORMED_LAMBDAS 4000

typedef struct IdaqRoute
{
	uint32_t source;
	uint32_t target;
	const IdaqPath *path;
	uint32_t lambda_count;
	const uint32_t *lambda_index; /* ascending */
	const double *cost;           /* lines up with lambda_index */
} IdaqRoute;

typedef void (*IdaqRouteCallback)(void *context, const IdaqRoute *route);

/*
 * Calls back in the order of sources, then targets, then first lambdas. Routes with equal totals
 * count as one, that of the first lambda. The sources are plain nodes, and the targets are
 * from idaq_ends_at.
 */
extern IdaqReport idaq_find_routes(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query,
								   IdaqRouteCallback callback, void *context);

#endif
