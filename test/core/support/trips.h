/* Small trips with whole-numbered objectives, and their Pareto sets from all simple paths. */
#ifndef TEST_TRIPS_H
#define TEST_TRIPS_H

#include "core/search/tradeoffs.h"
#include "property.h"

#define TRIP_MAX_WIDTH 10

typedef struct TripRoute
{
	int64_t whole[TRIP_MAX_WIDTH]; /* the totals in units, free of rounding */
	double totals[TRIP_MAX_WIDTH];
	double lambda[TRIP_MAX_WIDTH];
} TripRoute;

typedef struct TripRoutes
{
	TripRoute *route;
	size_t count;
} TripRoutes;

/* Each value of the graph is a small whole number times its objective's unit. */
typedef struct TripCase
{
	IdaqHost *host;
	IdaqGraph *graph;
	int width;
	double unit[TRIP_MAX_WIDTH];
	IdaqSearcher *searcher;
	IdaqTrip trip; /* checks that each route is a simple path with its totals, and adds it here: */
	TripRoutes found;
} TripCase;

/* Has every unit 1. The case must stay in place. */
extern void start_trip(TripCase *given, IdaqHost *host, IdaqGraph *graph, uint32_t source,
					   uint32_t target);

/* From node 0 to the last through stages of two parallel arcs: 2^stages routes, none dominated. */
extern IdaqGraph *doubling_chain(IdaqHost *host, int stages, int width);

/* Full of ties, with copied and all-zero objectives, and half the time with awkward units. */
extern void for_random_trips(uint64_t count, int least_width, int most_width,
							 void (*property)(TripCase *given, uint64_t *random));

/* A route for each non-dominated vector among the simple paths within the limits, if any. */
extern TripRoutes oracle_pareto(const TripCase *given, const double *limits);

extern bool has_route(TripRoutes routes, const TripRoute *route);

/* Checks that a search of a small grid can be left from every allocation and every poll. */
extern void check_trip_faults(int width, void (*search)(TripCase *given));

#endif
