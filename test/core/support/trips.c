/* The oracle walks every simple path and compares whole numbers, with no code from the core. */
#include "trips.h"

#include <string.h>

#include "core/graph/builder.h"

typedef struct Walk
{
	const TripCase *given;
	const double *limits;
	bool *visited;
	TripRoutes best;
} Walk;

static void
append(IdaqHost *host, TripRoutes *routes, const TripRoute *route)
{
	routes->route = idaq_reserve(host, routes->route, routes->count + 1, sizeof(TripRoute));
	routes->route[routes->count++] = *route;
}

static TripRoute
extended(const TripCase *given, TripRoute route, uint32_t arc)
{
	for (int j = 0; j < given->width; j++)
	{
		double value = idaq_arc_values(given->graph, arc)[j];

		route.totals[j] += value;
		route.whole[j] += llround(fmin(value / given->unit[j], 1e15));
	}
	return route;
}

static void
collect(void *context, const IdaqPath *path, const double *lambda)
{
	TripCase *given = context;
	bool *visited = IDAQ_NEW_ZEROED(given->host, bool, given->graph->node_count);
	uint32_t node = given->trip.source;
	TripRoute route = {0};

	for (uint32_t i = 0; i < path->arc_count; i++)
	{
		CHECK(given->graph->tail[path->arcs[i]] == node);
		visited[node] = true;
		node = given->graph->head[path->arcs[i]];
		CHECK(!visited[node]);
		route = extended(given, route, path->arcs[i]);
	}
	CHECK(node == given->trip.target);
	for (int j = 0; j < given->width; j++)
	{
		CHECK(route.totals[j] == path->totals[j]);
		route.lambda[j] = lambda != NULL ? lambda[j] : NAN;
	}
	if (given->found.count > 0)
		CHECK(given->found.route[given->found.count - 1].totals[0] <= route.totals[0]);
	append(given->host, &given->found, &route);
	idaq_free(given->host, visited);
}

void
start_trip(TripCase *given, IdaqHost *host, IdaqGraph *graph, uint32_t source, uint32_t target)
{
	*given = (TripCase){
		.host = host,
		.graph = graph,
		.width = graph->width,
		.searcher = idaq_searcher_create(host, graph),
		.trip = {.source = source, .target = target, .report = collect, .context = given}};
	for (int j = 0; j < graph->width; j++)
		given->unit[j] = 1;
}

IdaqGraph *
doubling_chain(IdaqHost *host, int stages, int width)
{
	IdaqBuilder *builder = idaq_builder_create(host, width, true, true);

	for (int arc = 0; arc < 2 * stages; arc++)
	{
		double values[TRIP_MAX_WIDTH] = {0};

		values[arc % 2] = ldexp(1, arc / 2);
		idaq_builder_add(builder, arc, arc / 2, arc / 2 + 1, values, NULL);
	}
	return idaq_builder_finish(builder);
}

/* Independent choices, whose sums lie on common lines and planes. */
static IdaqGraph *
random_stages(IdaqHost *host, uint64_t *random, int width, ValueStyle style)
{
	IdaqBuilder *builder = idaq_builder_create(host, width, true, true);
	int stages = 1 + (int) random_below(random, 5);
	double values[TRIP_MAX_WIDTH];

	for (int arc = 0; arc < 3 * stages; arc++)
	{
		random_values(random, style, width, values);
		idaq_builder_add(builder, arc, arc / 3, arc / 3 + 1, values, NULL);
	}
	return idaq_builder_finish(builder);
}

/* Makes an objective a multiple of another, or of itself, and puts it in its unit. */
static void
rewrite_objective(IdaqGraph *graph, int objective, int model, double factor)
{
	graph->value_sum[objective] = 0;
	for (size_t arc = 0; arc < graph->arc_count; arc++)
	{
		double *values = graph->values + arc * graph->width;

		values[objective] = values[model] * factor;
		graph->value_sum[objective] += values[objective];
	}
}

static void
random_trip(TripCase *given, IdaqHost *host, uint64_t *random, int width)
{
	static const double units[] = {0.1, 0.1, 1.0 / 3, 0.7e-20, 1.1e20, 1.3e-130, 1.7e130, 1};
	ValueStyle style = random_below(random, 5) == 0 ? MOSTLY_ZERO : SMALL_INTEGERS;
	uint32_t shape = random_below(random, 3);
	IdaqGraph *graph = shape == 0   ? random_graph(host, random, 9, width, style)
					   : shape == 1 ? random_grid(host, random, 4, width, style)
									: random_stages(host, random, width, style);
	uint32_t last = graph->node_count - 1;

	start_trip(given, host, graph, 0, shape == 0 ? random_below(random, last + 1) : last);
	given->trip.settings.widest_kernel = random_below(random, 2) ? IDAQ_PORTABLE : IDAQ_AVX512;
	given->trip.settings.threads = random_below(random, 16) == 0 ? 2 : 1;
	if (random_below(random, 4) == 0)
	{
		int objective = (int) random_below(random, width);
		int model = (int) random_below(random, width);

		rewrite_objective(graph, objective, model, random_below(random, 3));
	}
	if (random_below(random, 2) == 0)
		return;
	for (int j = 0; j < width; j++)
	{
		given->unit[j] = units[random_below(random, lengthof(units))];
		rewrite_objective(graph, j, j, given->unit[j]);
	}
}

void
for_random_trips(uint64_t count, int least_width, int most_width,
				 void (*property)(TripCase *given, uint64_t *random))
{
	for (test_seed = 1; test_seed <= count; test_seed++)
	{
		TestHost host = test_host();
		uint64_t random = idaq_mix(test_seed);
		TripCase given;

		random_trip(&given, &host.core, &random,
					least_width + (int) (test_seed % (most_width - least_width + 1)));
		property(&given, &random);
		test_host_reset(&host);
	}
}

static bool
no_worse(const TripRoute *a, const TripRoute *b)
{
	for (int j = 0; j < TRIP_MAX_WIDTH; j++)
		if (a->whole[j] > b->whole[j])
			return false;
	return true;
}

static void
arrive(Walk *walk, const TripRoute *route)
{
	size_t kept = 0;

	for (int j = 0; walk->limits != NULL && j < walk->given->width; j++)
		if (route->totals[j] > walk->limits[j])
			return;
	for (size_t i = 0; i < walk->best.count; i++)
		if (no_worse(&walk->best.route[i], route))
			return;
	for (size_t i = 0; i < walk->best.count; i++)
		if (!no_worse(route, &walk->best.route[i]))
			walk->best.route[kept++] = walk->best.route[i];
	walk->best.count = kept;
	append(walk->given->host, &walk->best, route);
}

static void
walk_from(Walk *walk, uint32_t node, TripRoute route) /* NOLINT(misc-no-recursion) */
{
	const IdaqGraph *graph = walk->given->graph;

	if (node == walk->given->trip.target)
	{
		arrive(walk, &route);
		return;
	}
	walk->visited[node] = true;
	for (uint32_t arc = graph->first_out[node]; arc < graph->first_out[node + 1]; arc++)
		if (!walk->visited[graph->head[arc]])
			walk_from(walk, graph->head[arc], extended(walk->given, route, arc));
	walk->visited[node] = false;
}

TripRoutes
oracle_pareto(const TripCase *given, const double *limits)
{
	Walk walk = {.given = given, .limits = limits};

	walk.visited = IDAQ_NEW_ZEROED(given->host, bool, given->graph->node_count);
	walk_from(&walk, given->trip.source, (TripRoute){0});
	return walk.best;
}

bool
has_route(TripRoutes routes, const TripRoute *route)
{
	for (size_t i = 0; i < routes.count; i++)
		if (memcmp(routes.route[i].whole, route->whole, sizeof(route->whole)) == 0)
			return true;
	return false;
}

typedef struct Job
{
	int width;
	void (*search)(TripCase *given);
} Job;

static void
search_and_free(TestHost *host, void *context)
{
	const Job *job = context;
	uint64_t random = 3;
	TripCase given;

	start_trip(&given, &host->core, random_grid(&host->core, &random, 7, job->width, UNIFORM), 0,
			   48);
	job->search(&given);
	CHECK(given.found.count > 1);
	idaq_free(given.host, given.found.route);
	idaq_searcher_free(given.searcher);
	idaq_graph_free(given.host, given.graph);
}

void
check_trip_faults(int width, void (*search)(TripCase *given))
{
	Job job = {width, search};
	TestHost whole = test_host();

	CHECK(test_host_try(&whole, search_and_free, &job) == FINISHED && whole.held == 0);
	CHECK(whole.polls > 0);
	for (test_seed = 1; test_seed <= whole.allocations + whole.polls; test_seed++)
	{
		TestHost host = test_host();
		bool cancels = test_seed > whole.allocations;

		host.failing_allocation = test_seed;
		host.cancelling_poll = cancels ? test_seed - whole.allocations : 0;
		CHECK(test_host_try(&host, search_and_free, &job) == (cancels ? CANCELLED : OUT_OF_MEMORY));
		test_host_reset(&host);
	}
}
