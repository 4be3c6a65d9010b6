/* The Pareto set against all simple paths, and on graphs built to hurt it. */
#include "core/graph/builder.h"
#include "support/trips.h"

static uint64_t route_count;

static void
check_against_oracle(TripCase *given, const double *limits)
{
	TripRoutes expected = oracle_pareto(given, limits);

	given->found.count = 0;
	idaq_find_pareto(given->host, given->searcher, &given->trip, limits);
	CHECK(given->found.count == expected.count);
	for (size_t i = 0; i < expected.count; i++)
	{
		CHECK(has_route(given->found, &expected.route[i]));
		for (int j = 0; limits != NULL && j < given->width; j++)
			CHECK(given->found.route[i].totals[j] <= limits[j]);
	}
	route_count += expected.count;
}

static void
equals_the_oracle(TripCase *given, uint64_t *random)
{
	(void) random;
	check_against_oracle(given, NULL);
}

static void
finds_every_non_dominated_vector(void)
{
	route_count = 0;
	for_random_trips(4000, 1, 5, equals_the_oracle);
	for_random_trips(300, 6, TRIP_MAX_WIDTH, equals_the_oracle);
	CHECK(route_count > 20000);
}

/* Each limit is absent, or some route's total, or the double just below that. */
static void
equals_the_oracle_at_the_boundary(TripCase *given, uint64_t *random)
{
	TripRoutes all = oracle_pareto(given, NULL);

	for (int round = 0; round < 4 && all.count > 0; round++)
	{
		const TripRoute *route = &all.route[random_below(random, all.count)];
		double limits[TRIP_MAX_WIDTH];

		for (int j = 0; j < given->width; j++)
		{
			double other = all.route[random_below(random, all.count)].totals[j];
			double choices[] = {INFINITY, INFINITY, route->totals[j], fmax(route->totals[j], other),
								nextafter(fmax(route->totals[j], other), 0)};

			limits[j] = choices[random_below(random, lengthof(choices))];
		}
		check_against_oracle(given, limits);
	}
}

static void
limits_hold_to_the_last_bit(void)
{
	route_count = 0;
	for_random_trips(3000, 1, 5, equals_the_oracle_at_the_boundary);
	CHECK(route_count > 10000);
}

/* Two-way stages with wide-ranging values give fronts that split again and again. */
static void
large_fronts_lose_nothing(void)
{
	route_count = 0;
	for (test_seed = 1; test_seed <= 12; test_seed++)
	{
		TestHost host = test_host();
		uint64_t random = test_seed;
		int width = 4 + (int) (test_seed % 3);
		IdaqBuilder *builder = idaq_builder_create(&host.core, width, false, true);
		TripCase given;

		for (int arc = 0; arc < 28; arc++)
		{
			double values[TRIP_MAX_WIDTH];

			/* One objective may be constant, and so useless to split by. */
			for (int j = 0; j < width; j++)
				values[j] = j == (int) test_seed - 5 ? 1 : random_below(&random, 20);
			idaq_builder_add(builder, arc, arc / 4, arc / 4 + 1, values, NULL);
		}
		start_trip(&given, &host.core, idaq_builder_finish(builder), 0, 7);
		check_against_oracle(&given, NULL);
		check_against_oracle(&given, (double[]){70, 70, INFINITY, 80, INFINITY, 90});
		test_host_reset(&host);
	}
	CHECK(route_count > 5000);
}

static void
holds_the_frontier(TripCase *given, uint64_t *random)
{
	idaq_find_pareto(given->host, given->searcher, &given->trip, NULL);

	TripRoutes pareto = given->found;

	given->found = (TripRoutes){0};
	idaq_find_frontier(given->host, given->searcher, &given->trip, random_below(random, 2) * 0.01);
	CHECK((given->found.count == 0) == (pareto.count == 0));
	for (size_t i = 0; i < given->found.count; i++)
		CHECK(has_route(pareto, &given->found.route[i]));
}

static void
includes_the_frontier(void)
{
	for_random_trips(500, 1, 5, holds_the_frontier);
}

typedef struct Job
{
	IdaqGraph *graph;
	uint32_t target;
	const double *limits;
	TripCase given;
} Job;

static void
run_job(TestHost *host, void *context)
{
	Job *job = context;

	start_trip(&job->given, &host->core, job->graph, 0, job->target);
	idaq_find_pareto(&host->core, job->given.searcher, &job->given.trip, job->limits);
}

/* Within a megabyte, checks how the search ends and how many routes it reports. */
static void
check_job(TestHost *host, Job job, Outcome outcome, size_t count)
{
	host->limit = 1 << 20;
	CHECK(test_host_try(host, run_job, &job) == outcome);
	CHECK(job.given.found.count == count);
	test_host_reset(host);
	*host = test_host();
}

static void
exponential_sets_are_whole_or_nothing(void)
{
	TestHost host = test_host();
	const double limits[] = {INFINITY, 99};

	check_job(&host, (Job){.graph = doubling_chain(&host.core, 10, 2), .target = 10}, FINISHED,
			  1024);
	check_job(&host, (Job){.graph = doubling_chain(&host.core, 40, 2), .target = 40}, OUT_OF_MEMORY,
			  0);
	check_job(&host,
			  (Job){.graph = doubling_chain(&host.core, 40, 2), .target = 40, .limits = limits},
			  FINISHED, 100);
	host.cancelling_poll = 10;
	check_job(&host, (Job){.graph = doubling_chain(&host.core, 40, 2), .target = 40}, CANCELLED, 0);
}

/* Two routes from node 0 to node 1, and a dead end with 2^40 paths that neither dominates. */
static void
dead_ends_are_not_explored(void)
{
	TestHost host = test_host();
	IdaqBuilder *builder = idaq_builder_create(&host.core, 2, true, true);

	idaq_builder_add(builder, 0, 0, -1, (double[]){0, 1e15}, NULL);
	idaq_builder_add(builder, 1, 0, -1, (double[]){1e15, 0}, NULL);
	for (int stage = 0; stage < 40; stage++)
	{
		idaq_builder_add(builder, 2, stage, stage + 1, (double[]){ldexp(1, stage), 0}, NULL);
		idaq_builder_add(builder, 3, stage, stage + 1, (double[]){0, ldexp(1, stage)}, NULL);
	}
	check_job(&host, (Job){.graph = idaq_builder_finish(builder), .target = 1}, FINISHED, 2);
}

/* The first to arrive is ahead only by what counts as rounding, and behind by far more. */
static void
a_lead_by_rounding_is_no_lead(void)
{
	TestHost host = test_host();
	IdaqBuilder *builder = idaq_builder_create(&host.core, 2, true, true);

	idaq_builder_add(builder, 0, 0, 1, (double[]){1, 5}, NULL);
	idaq_builder_add(builder, 1, 0, 1, (double[]){1 + 5e-13, 3}, NULL);
	idaq_builder_add(builder, 2, 0, 1, (double[]){1 + 1e-11, 2}, NULL);
	check_job(&host, (Job){.graph = idaq_builder_finish(builder), .target = 1}, FINISHED, 2);
}

/* From 0 to 2: directly, or by two arcs whose first objective sums to infinity. */
static IdaqGraph *
overflowing_detour(IdaqHost *host, double direct_second)
{
	IdaqBuilder *builder = idaq_builder_create(host, 2, true, true);

	idaq_builder_add(builder, 0, 0, 1, (double[]){1e308, 1}, NULL);
	idaq_builder_add(builder, 1, 1, 2, (double[]){1e308, 1}, NULL);
	idaq_builder_add(builder, 2, 0, 2, (double[]){1, direct_second}, NULL);
	return idaq_builder_finish(builder);
}

static void
overflow_fails_only_where_it_matters(void)
{
	TestHost host = test_host();
	const double limits[] = {1.7e308, INFINITY};

	check_job(&host, (Job){.graph = overflowing_detour(&host.core, 2), .target = 2}, FINISHED, 1);
	check_job(&host,
			  (Job){.graph = overflowing_detour(&host.core, 3), .target = 2, .limits = limits},
			  FINISHED, 1);
	check_job(&host, (Job){.graph = overflowing_detour(&host.core, 3), .target = 2}, FAILED, 0);
}

static void
search(TripCase *given)
{
	idaq_find_pareto(given->host, given->searcher, &given->trip, NULL);
}

static void
can_be_left_anywhere(void)
{
	check_trip_faults(5, search);
}

int
main(void)
{
	RUN(finds_every_non_dominated_vector);
	RUN(limits_hold_to_the_last_bit);
	RUN(large_fronts_lose_nothing);
	RUN(includes_the_frontier);
	RUN(exponential_sets_are_whole_or_nothing);
	RUN(dead_ends_are_not_explored);
	RUN(a_lead_by_rounding_is_no_lead);
	RUN(overflow_fails_only_where_it_matters);
	RUN(can_be_left_anywhere);
	return finish_tests();
}
