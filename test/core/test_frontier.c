/*
 * The frontier against all simple paths. What must hold for every lambda is decided by a linear
 * program in whole numbers, so nothing is sampled and nothing rounded.
 */
#include "core/graph/builder.h"
#include "support/trips.h"

/* Tolerances are whole numbers of these parts. */
#define PARTS 8

/* Makes every entry of a game positive. */
#define HANDICAP 600

typedef __int128 Whole;

/* Row j < width is objective j and the last is the goal; column 0 is the right-hand side. */
typedef struct Tableau
{
	int width;
	size_t column_count;
	Whole *cell;
	Whole divisor;
	size_t basic[TRIP_MAX_WIDTH];
} Tableau;

static uint64_t non_corners;
static uint64_t spared;

static Whole *
row_of(const Tableau *tableau, int row)
{
	return tableau->cell + row * tableau->column_count;
}

/* Bland's rule. */
static int
leaving_row(const Tableau *tableau, size_t column)
{
	int best = -1;

	for (int j = 0; j < tableau->width; j++)
	{
		const Whole *row = row_of(tableau, j);
		const Whole *rival = row_of(tableau, best < 0 ? j : best);
		Whole lead = rival[0] * row[column] - row[0] * rival[column];

		if (row[column] > 0 &&
			(best < 0 || lead > 0 || (lead == 0 && tableau->basic[j] < tableau->basic[best])))
			best = j;
	}
	CHECK(best >= 0);
	return best;
}

/* Fraction-free: every division is exact. */
static void
pivot(Tableau *tableau, size_t column)
{
	int leaving = leaving_row(tableau, column);
	const Whole *chosen = row_of(tableau, leaving);

	for (int j = 0; j <= tableau->width; j++)
	{
		Whole *row = row_of(tableau, j);
		Whole factor = row[column];

		for (size_t i = 0; i < tableau->column_count && j != leaving; i++)
			row[i] = (row[i] * chosen[column] - factor * chosen[i]) / tableau->divisor;
	}
	tableau->divisor = chosen[column];
	tableau->basic[leaving] = column;
}

/*
 * Whether under some lambda all rivals but the skipped one cost over 1 + parts / PARTS times the
 * route. That is a matrix game of a lambda against a mix of rivals, solved by the simplex method.
 */
static bool
can_lead(const TripCase *given, const TripRoute *route, int parts, TripRoutes rivals,
		 const TripRoute *skipped)
{
	int width = given->width;
	Tableau tableau = {.width = width, .column_count = 1 + width + rivals.count, .divisor = 1};

	tableau.cell = IDAQ_NEW_ZEROED(given->host, Whole, (width + 1) * tableau.column_count);

	Whole *goal = row_of(&tableau, width);

	for (int j = 0; j < width; j++)
	{
		Whole *row = row_of(&tableau, j);

		tableau.basic[j] = 1 + j;
		row[0] = row[1 + j] = 1;
		for (size_t i = 0; i < rivals.count; i++)
		{
			int64_t lead =
				parts == 0 ? rivals.route[i].whole[j] - route->whole[j]
						   : rivals.route[i].whole[j] * PARTS - route->whole[j] * (PARTS + parts);

			row[1 + width + i] = lead + HANDICAP;
			CHECK(lead + HANDICAP > 0);
			goal[1 + width + i] = &rivals.route[i] == skipped ? 0 : -1;
		}
	}
	for (size_t column = 1; column < tableau.column_count; column++)
	{
		if (goal[column] < 0)
		{
			pivot(&tableau, column);
			column = 0;
		}
	}

	bool leads = goal[0] * HANDICAP < tableau.divisor;

	idaq_free(given->host, tableau.cell);
	return leads;
}

/* The lambda is positive, sums to 1, and has this route as its only best. */
static void
check_lambda(const TripCase *given, const TripRoute *route, TripRoutes pareto)
{
	double cost = idaq_dot(route->lambda, route->totals, given->width);
	double sum = 0;
	size_t as_good = 0;

	for (int j = 0; j < given->width; j++)
	{
		CHECK(route->lambda[j] > 0);
		sum += route->lambda[j];
	}
	for (size_t i = 0; i < pareto.count; i++)
		as_good +=
			idaq_dot(route->lambda, pareto.route[i].totals, given->width) <= cost * (1 + 1e-13);
	CHECK(nearly_equal(sum, 1) && as_good == 1);
}

static void
is_the_set_of_corners(TripCase *given, uint64_t *random)
{
	TripRoutes pareto = oracle_pareto(given, NULL);
	size_t corner_count = 0;

	(void) random;
	idaq_find_frontier(given->host, given->searcher, &given->trip, 0);
	for (const TripRoute *route = pareto.route;
		 route != NULL && route < pareto.route + pareto.count; route++)
	{
		bool is_corner = can_lead(given, route, 0, pareto, route);

		CHECK(has_route(given->found, route) == is_corner);
		corner_count += is_corner;
	}
	CHECK(given->found.count == corner_count);
	for (size_t i = 0; i < corner_count; i++)
		check_lambda(given, &given->found.route[i], pareto);
	non_corners += pareto.count - corner_count;
}

static void
finds_exactly_the_corners(void)
{
	for_random_trips(2500, 1, 5, is_the_set_of_corners);
	CHECK(non_corners > 1000);
}

static void
finds_them_up_to_the_most_objectives(void)
{
	for_random_trips(45, 6, IDAQ_MAX_FRONTIER_OBJECTIVES, is_the_set_of_corners);
}

static bool
leaves_a_gap(const TripCase *given, TripRoutes pareto, int parts, const TripRoute *without)
{
	for (size_t i = 0; i < pareto.count; i++)
		if (can_lead(given, &pareto.route[i], parts, given->found, without))
			return true;
	return false;
}

static void
covers_with_none_to_spare(TripCase *given, uint64_t *random)
{
	TripRoutes pareto = oracle_pareto(given, NULL);
	int parts = 1 + (int) random_below(random, 4);

	/* A little over, so that a route at exactly 1 + tolerance counts whatever the rounding. */
	idaq_find_frontier(given->host, given->searcher, &given->trip, 1e-11 + (double) parts / PARTS);
	CHECK(!leaves_a_gap(given, pareto, parts, NULL));
	for (size_t i = 0; i < given->found.count; i++)
	{
		const TripRoute *route = &given->found.route[i];

		CHECK(has_route(pareto, route));
		CHECK(leaves_a_gap(given, pareto, parts, route));
		check_lambda(given, route, pareto);
	}
	spared += pareto.count - given->found.count;
}

static void
tolerance_holds_for_every_lambda(void)
{
	for_random_trips(1500, 1, 5, covers_with_none_to_spare);
	CHECK(spared > 1000);
}

/* Too many paths to list, so the engine that the frontier does not use is the judge. */
static void
no_lambda_beats_it_on_a_grid(void)
{
	for (test_seed = 0; test_seed < 2 * VALUE_STYLE_COUNT; test_seed++)
	{
		TestHost host = test_host();
		uint64_t random = test_seed;
		double tolerance = test_seed % 2 * 0.02;
		TripCase given;

		start_trip(&given, &host.core,
				   random_grid(&host.core, &random, 12, 4, (ValueStyle) (test_seed / 2)), 0, 143);
		idaq_find_frontier(given.host, given.searcher, &given.trip, tolerance);

		IdaqQuery query = query_for(random_lambdas(given.host, &random, 300, 4), 300);
		const double *costs = oracle_costs(given.host, given.graph, &query, 0);

		for (size_t k = 0; k < query.lambda_count; k++)
		{
			double best = INFINITY;

			for (size_t i = 0; i < given.found.count; i++)
				best = fmin(best, idaq_dot(query.lambdas + 4 * k, given.found.route[i].totals, 4));
			CHECK(best <= costs[k * 144 + 143] * (1 + tolerance + 1e-11));
		}
		test_host_reset(&host);
	}
}

typedef struct Parallel
{
	double totals[4][2];
	double tolerance;
	size_t found;
} Parallel;

static void
search_parallel_arcs(TestHost *host, void *context)
{
	Parallel *arcs = context;
	IdaqBuilder *builder = idaq_builder_create(&host->core, 2, true, true);
	TripCase given;

	for (size_t i = 0; i < lengthof(arcs->totals); i++)
		idaq_builder_add(builder, (int64_t) i, 0, 1, arcs->totals[i], NULL);
	start_trip(&given, &host->core, idaq_builder_finish(builder), 0, 1);
	idaq_find_frontier(given.host, given.searcher, &given.trip, arcs->tolerance);
	arcs->found = given.found.count;
	for (size_t i = 0; i < arcs->found; i++)
		CHECK(nearly_equal(given.found.route[i].lambda[0] + given.found.route[i].lambda[1], 1));
}

static size_t
count_routes(Parallel arcs, Outcome expected)
{
	TestHost host = test_host();

	CHECK(test_host_try(&host, search_parallel_arcs, &arcs) == expected);
	test_host_reset(&host);
	return arcs.found;
}

static void
handles_extreme_values(void)
{
	/* Corners that are barely corners, or that only a very lopsided lambda sees. */
	CHECK(count_routes((Parallel){{{0, 2}, {1, 1 - 1e-10}, {2, 0}, {1, 1}}, 0, 0}, FINISHED) == 3);
	CHECK(count_routes((Parallel){{{0, 1e200}, {1e-200, 1}, {1, 1e-200}, {1e200, 0}}, 0, 0},
					   FINISHED) == 4);
	CHECK(count_routes((Parallel){{{0, 1e308}, {1e307, 1e307}, {1e308, 0}, {1e308, 1e308}}, 0, 0},
					   FINISHED) == 3);
	CHECK(count_routes((Parallel){{{0, 5e-310}, {1e-310, 1e-310}, {5e-310, 0}, {1, 1}}, 0, 0},
					   FINISHED) == 3);

	/* No factor makes up for a cost of zero. */
	CHECK(count_routes((Parallel){{{0, 9}, {1, 1}, {9, 0}, {2, 2}}, 1e308, 0}, FINISHED) == 2);
	CHECK(count_routes((Parallel){{{1, 9}, {2, 2}, {9, 1}, {3, 3}}, 1e308, 0}, FINISHED) == 1);

	count_routes((Parallel){{{0, 1e300}, {1e-300, 0}, {1, 1}, {1, 1}}, 0, 0}, FAILED);
}

static void
ignores_an_exponential_line(void)
{
	TestHost host = test_host();
	TripCase given;

	start_trip(&given, &host.core, doubling_chain(&host.core, 30, 3), 0, 30);
	idaq_find_frontier(given.host, given.searcher, &given.trip, 0);
	CHECK(given.found.count == 2);
	test_host_reset(&host);
}

static void
search_exactly(TripCase *given)
{
	idaq_find_frontier(given->host, given->searcher, &given->trip, 0);
}

static void
search_with_tolerance(TripCase *given)
{
	idaq_find_frontier(given->host, given->searcher, &given->trip, 0.02);
}

static void
can_be_left_anywhere(void)
{
	check_trip_faults(3, search_exactly);
	check_trip_faults(3, search_with_tolerance);
}

int
main(void)
{
	RUN(finds_exactly_the_corners);
	RUN(finds_them_up_to_the_most_objectives);
	RUN(tolerance_holds_for_every_lambda);
	RUN(no_lambda_beats_it_on_a_grid);
	RUN(handles_extreme_values);
	RUN(ignores_an_exponential_line);
	RUN(can_be_left_anywhere);
	return finish_tests();
}
