/* Distinct routes, and the lower bounds that guide a search to a target. */
#include "core/search/bounds.h"
#include "core/search/routes.h"
#include "support/property.h"

#define MOST_ROUTES IDAQ_FEWEST_INFORMED_LAMBDAS

typedef struct RouteCheck
{
	const IdaqGraph *graph;
	const IdaqQuery *query;
	const double *optimum;
	uint32_t *served; /* times each lambda was, per node */

	/* The routes of the current target. */
	uint32_t target;
	uint32_t count;
	IdaqPath earlier[MOST_ROUTES];
} RouteCheck;

static void
check_path(const IdaqGraph *graph, const IdaqRoute *route)
{
	uint32_t node = route->source;
	double sum[IDAQ_MAX_OBJECTIVES] = {0};

	for (uint32_t i = 0; i < route->path->arc_count; i++)
	{
		CHECK(graph->tail[route->path->arcs[i]] == node);
		node = graph->head[route->path->arcs[i]];
		for (int j = 0; j < graph->width; j++)
			sum[j] += idaq_arc_values(graph, route->path->arcs[i])[j];
	}
	CHECK(node == route->target);
	for (int j = 0; j < graph->width; j++)
		CHECK(sum[j] == route->path->totals[j]);
}

static void
check_distinct(RouteCheck *check, const IdaqRoute *route)
{
	if (route->target != check->target)
		check->count = 0;
	check->target = route->target;
	for (uint32_t i = 0; i < check->count; i++)
	{
		bool same = true;

		for (int j = 0; j < check->graph->width; j++)
			same &= fabs(check->earlier[i].totals[j] - route->path->totals[j]) <=
					1e-13 * route->path->totals[j];
		CHECK(!same);
	}
	CHECK(check->count < MOST_ROUTES);
	check->earlier[check->count++] = *route->path;
}

static void
check_route(void *context, const IdaqRoute *route)
{
	RouteCheck *check = context;
	const IdaqGraph *graph = check->graph;

	check_path(graph, route);
	check_distinct(check, route);
	CHECK(route->lambda_count > 0);
	for (uint32_t i = 0; i < route->lambda_count; i++)
	{
		size_t index = route->lambda_index[i];
		size_t entry = index * graph->node_count + route->target;

		CHECK(i == 0 || route->lambda_index[i - 1] < index);
		CHECK(nearly_equal(route->cost[i], check->optimum[entry]));
		CHECK(nearly_equal(route->cost[i], idaq_dot(check->query->lambdas + index * graph->width,
													route->path->totals, graph->width)));
		check->served[entry]++;
	}
}

static IdaqReport
check_routes(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query)
{
	const IdaqGraph *graph = idaq_searcher_graph(searcher);
	size_t entry_count = (size_t) graph->node_count * query->lambda_count;
	RouteCheck *check = IDAQ_NEW_ZEROED(host, RouteCheck, 1);

	check->graph = graph;
	check->query = query;
	check->optimum = oracle_costs(host, graph, query, query->sources.node[0]);
	check->served = IDAQ_NEW_ZEROED(host, uint32_t, entry_count);

	IdaqReport report = idaq_find_routes(host, searcher, query, check_route, check);

	for (uint32_t i = 0; i < query->targets.count; i++)
		for (size_t entry = query->targets.node[i]; entry < entry_count; entry += graph->node_count)
			CHECK(check->served[entry] == !isinf(check->optimum[entry]));
	return report;
}

static void
routes_are_right(Trial *trial)
{
	IdaqQuery query = with_variant(trial->given.query, (int) (test_seed % VARIANT_COUNT));

	query.targets.node = random_nodes(&trial->host.core, &trial->random, trial->given.graph, 4,
									  &query.targets.count);
	check_routes(&trial->host.core, trial->searcher, &query);
}

static void
each_lambda_is_in_one_optimal_route(void)
{
	for_random_cases(2000, routes_are_right);
}

static void
check_bounds(Trial *trial, const IdaqBounds *bounds, uint32_t source, uint32_t target)
{
	IdaqHost *host = &trial->host.core;
	const IdaqGraph *graph = trial->given.graph;
	int j = (int) random_below(&trial->random, graph->width);
	double unit[IDAQ_MAX_OBJECTIVES] = {0};
	IdaqQuery query = query_for(unit, 1);

	unit[j] = 1;

	const double *exact = oracle_costs(host, idaq_graph_reverse(host, graph), &query, target);

	CHECK(bounds->source_reaches_target == !isinf(exact[source]));
	CHECK(isinf(exact[source]) || idaq_bounds_at(bounds, source)[j] == exact[source]);
	for (uint32_t node = 0; node < graph->node_count; node++)
		CHECK(idaq_bounds_at(bounds, node)[j] <= exact[node]);
}

static void
informed_search_is_right(Trial *trial)
{
	IdaqHost *host = &trial->host.core;
	IdaqQuery query = with_variant(trial->given.query,
								   FIRST_VECTOR_VARIANT + (int) (test_seed % VECTOR_VARIANT_COUNT));
	uint32_t target = random_below(&trial->random, trial->given.graph->node_count);

	query.targets.node = &target;
	query.targets.count = 1;
	query.bounds = idaq_bounds_create(host, trial->searcher, &query, query.sources.node[0], target);
	check_bounds(trial, query.bounds, query.sources.node[0], target);

	/* They bound the way from any other source too. */
	query.sources.node =
		random_nodes(host, &trial->random, trial->given.graph, 3, &query.sources.count);
	check_search(host, trial->searcher, &query);
}

static void
bounds_change_no_answer(void)
{
	for_random_cases(2000, informed_search_is_right);
}

/* A second target, the source itself, adds no work but rules out bounds. */
static void
many_lambdas_to_one_target_use_bounds(void)
{
	TestHost host = test_host();
	uint64_t random = 1;
	IdaqGraph *graph = random_grid(&host.core, &random, 30, 2, UNIFORM);
	IdaqSearcher *searcher = idaq_searcher_create(&host.core, graph);
	uint32_t count = IDAQ_FEWEST_INFORMED_LAMBDAS;
	IdaqQuery query = query_for(random_lambdas(&host.core, &random, count, 2), count);

	query.targets.node = (uint32_t[]){idaq_id_map_find(&graph->nodes, 29), 0};
	query.targets.count = 2;

	uint64_t uninformed = check_routes(&host.core, searcher, &query).counters.developed;

	query.targets.count = 1;
	CHECK(check_routes(&host.core, searcher, &query).counters.developed < uninformed / 2);
	test_host_reset(&host);
}

int
main(void)
{
	RUN(each_lambda_is_in_one_optimal_route);
	RUN(bounds_change_no_answer);
	RUN(many_lambdas_to_one_target_use_bounds);
	return finish_tests();
}
