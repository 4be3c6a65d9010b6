/* Routes and trade-offs under turn rules, against a search that remembers the last arcs. */
#include <string.h>

#include "core/search/routes.h"
#include "core/search/tradeoffs.h"
#include "support/histories.h"

#define MOST_ROUTES 256

typedef struct Found
{
	TurnCase *given;
	uint32_t source;
	uint32_t target;
	double *cost; /* by junction and lambda */
	uint32_t count;
	double totals[MOST_ROUTES][TURNS_MAX_WIDTH];
} Found;

typedef struct Label
{
	uint32_t node;
	uint32_t earlier; /* at the same node */
	double totals[TURNS_MAX_WIDTH];
} Label;

static void
check_obeys(const TurnCase *given, const IdaqPath *path, uint32_t junction, uint32_t target)
{
	const IdaqGraph *streets = given->streets;
	History history = {0};
	double totals[TURNS_MAX_WIDTH] = {0};

	for (uint32_t i = 0; i < path->arc_count; i++)
	{
		uint32_t arc = idaq_street_arc(given->graph, path->arcs[i]);

		CHECK(streets->tail[arc] == junction && take_turn(given, &history, arc, totals));
		junction = streets->head[arc];
		CHECK(given->graph->edge_id[path->arcs[i]] == streets->edge_id[arc]);
		CHECK(idaq_node_id(given->graph, given->graph->head[path->arcs[i]]) ==
			  streets->nodes.id[junction]);
		for (int j = 0; j < streets->width; j++)
			totals[j] += idaq_arc_values(streets, arc)[j];
	}
	CHECK(junction == target);
	for (int j = 0; j < streets->width; j++)
		CHECK(totals[j] == path->totals[j]);
}

static double *
costs_from(const TurnCase *given, uint32_t source, const double *lambda)
{
	double *cost = no_costs(given);

	cost[source] = 0;
	oracle_relax(given->histories, lambda, cost);
	return cost;
}

static void
note_route(void *context, const IdaqRoute *route)
{
	Found *found = context;
	const IdaqQuery *query = &found->given->query;
	int width = found->given->graph->width;

	check_obeys(found->given, route->path, route->source, route->target);
	for (uint32_t i = 0; i < route->lambda_count; i++)
	{
		const double *lambda = idaq_query_lambda(query, route->lambda_index[i], width);

		CHECK(nearly_equal(route->cost[i], idaq_dot(lambda, route->path->totals, width)));
		found->cost[route->target * query->lambda_count + route->lambda_index[i]] = route->cost[i];
	}
}

static void
check_routes(TurnCase *given)
{
	static const uint32_t junctions[] = {0, 1, 2, 3, 4, 5, 6};
	uint32_t count = given->streets->node_count;
	IdaqQuery query = given->query;
	Found found = {.given = given,
				   .source = random_below(&given->random, count),
				   .cost = IDAQ_NEW(given->host, double, (size_t) count *query.lambda_count)};

	for (uint32_t i = 0; i < count * query.lambda_count; i++)
		found.cost[i] = INFINITY;
	query.sources.node = &found.source;
	query.targets = idaq_ends_at(given->host, given->graph, junctions, count);

	IdaqReport report = idaq_find_routes(given->host, given->searcher, &query, note_route, &found);

	CHECK(given->graph->hierarchy == NULL || strcmp(report.engine, "hierarchy") == 0);
	for (uint32_t i = 0; i < query.lambda_count; i++)
	{
		double *cost =
			costs_from(given, found.source, idaq_query_lambda(&query, i, given->graph->width));

		for (uint32_t target = 0; target < count; target++)
			CHECK(nearly_equal(found.cost[target * query.lambda_count + i],
							   least_at(given, cost, target)));
	}
}

static void
routes_obey_the_rules_and_are_cheapest(void)
{
	for_turn_cases(1000, check_routes);
}

static void
note_totals(void *context, const IdaqPath *path, const double *lambda)
{
	Found *found = context;

	(void) lambda;
	check_obeys(found->given, path, found->source, found->target);
	CHECK(found->count < MOST_ROUTES);
	memcpy(found->totals[found->count++], path->totals, sizeof(found->totals[0]));
}

static IdaqTrip
random_trip(Found *found)
{
	TurnCase *given = found->given;

	found->source = random_below(&given->random, given->streets->node_count);
	found->target = random_below(&given->random, given->streets->node_count);
	return (IdaqTrip){
		.source = found->source, .target = found->target, .report = note_totals, .context = found};
}

static void
check_frontier(TurnCase *given)
{
	Found found = {.given = given};
	IdaqTrip trip = random_trip(&found);
	int width = given->graph->width;

	idaq_find_frontier(given->host, given->searcher, &trip, 0);
	for (uint32_t i = 0; i < given->query.lambda_count; i++)
	{
		const double *lambda = idaq_query_lambda(&given->query, i, width);
		double best = INFINITY;

		for (uint32_t route = 0; route < found.count; route++)
			best = fmin(best, idaq_dot(lambda, found.totals[route], width));
		CHECK(nearly_equal(best,
						   least_at(given, costs_from(given, trip.source, lambda), trip.target)));
	}
}

static void
the_frontier_serves_every_lambda(void)
{
	for_turn_cases(400, check_frontier);
}

static bool
is_no_worse(const double *a, const double *b, int width)
{
	for (int j = 0; j < width; j++)
		if (a[j] > b[j])
			return false;
	return true;
}

/* Extends every route that no earlier one to its node is as good as. */
static Label *
list_labels(const TurnCase *given, uint32_t source, uint32_t *count)
{
	const IdaqGraph *graph = given->histories;
	uint32_t *last = idaq_allocate_filled(given->host, graph->node_count, sizeof(uint32_t), 0xFF);
	Label *label = idaq_reserve(given->host, NULL, 1, sizeof(Label));

	label[0] = (Label){.node = source, .earlier = IDAQ_NONE};
	*count = 1;
	for (uint32_t i = 0; i < *count; i++)
		for (uint32_t arc = graph->first_out[label[i].node];
			 arc < graph->first_out[label[i].node + 1]; arc++)
		{
			Label next = {.node = graph->head[arc], .earlier = last[graph->head[arc]]};
			uint32_t rival = next.earlier;

			for (int j = 0; j < graph->width; j++)
				next.totals[j] = label[i].totals[j] + idaq_arc_values(graph, arc)[j];
			while (rival != IDAQ_NONE &&
				   !is_no_worse(label[rival].totals, next.totals, graph->width))
				rival = label[rival].earlier;
			if (rival != IDAQ_NONE)
				continue;
			label = idaq_reserve(given->host, label, *count + 1, sizeof(Label));
			last[next.node] = *count;
			label[(*count)++] = next;
		}
	return label;
}

/* Real routes that match or beat all others, but not each other, are the Pareto set. */
static void
check_pareto(TurnCase *given)
{
	Found found = {.given = given};
	IdaqTrip trip = random_trip(&found);
	int width = given->graph->width;
	uint32_t count;
	const Label *label = list_labels(given, trip.source, &count);

	idaq_find_pareto(given->host, given->searcher, &trip, NULL);
	for (uint32_t i = 0; i < count; i++)
	{
		bool matched = junction_of(given, label[i].node) != trip.target;

		for (uint32_t route = 0; route < found.count; route++)
			matched |= is_no_worse(found.totals[route], label[i].totals, width);
		CHECK(matched);
	}
	for (uint32_t a = 0; a < found.count; a++)
		for (uint32_t b = 0; b < found.count; b++)
			CHECK(a == b || !is_no_worse(found.totals[a], found.totals[b], width));
}

static void
the_pareto_set_is_complete(void)
{
	for_turn_cases(400, check_pareto);
}

int
main(void)
{
	RUN(routes_obey_the_rules_and_are_cheapest);
	RUN(the_frontier_serves_every_lambda);
	RUN(the_pareto_set_is_complete);
	return finish_tests();
}
