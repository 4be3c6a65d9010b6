/* What the paper proves of IDAQ, checked on the engine's own list of developed paths. */
#include <string.h>

#include "core/graph/builder.h"
#include "core/search/engine.h"
#include "core/published/published.h"
#include "support/property.h"

static const double *
totals_of(const IdaqPublished *state, size_t path)
{
	return state->optimal_paths.totals + path * state->graph->width;
}

static void
check_never_developed_before(const IdaqPublished *state, size_t path)
{
	const IdaqPathEnd *end = state->optimal_paths.end;

	for (size_t earlier = 0; earlier < path; earlier++)
		CHECK(end[earlier].node != end[path].node ||
			  memcmp(totals_of(state, earlier), totals_of(state, path),
					 state->graph->width * sizeof(double)) != 0);
}

static void
lemmas_hold(Trial *trial)
{
	IdaqHost *host = &trial->host.core;
	const IdaqGraph *graph = trial->given.graph;
	const IdaqQuery *query = &trial->given.query;
	const double *optimum = oracle_costs(host, graph, query, query->sources.node[0]);
	IdaqPublished *state = idaq_engine_published.create_workspace(host, graph);
	IdaqTask task = {.plan = idaq_plan_create(host, graph, query, 1)};
	uint32_t *last_iteration =
		idaq_allocate_filled(host, graph->node_count, sizeof(uint32_t), 0xFF);
	IdaqMeter meter = {.host = host};
	size_t path = 0;

	for (; task.block < query->lambda_count; task.block++, task.continues = true)
	{
		const double *lambda = idaq_plan_lambda(task.plan, task.block);

		idaq_engine_published.search(&meter, state, &task);
		for (; path < state->optimal_paths.count; path++)
		{
			uint32_t node = state->optimal_paths.end[path].node;

			/* A developed path is optimal for the current lambda. */
			CHECK(nearly_equal(idaq_dot(lambda, totals_of(state, path), graph->width),
							   optimum[(size_t) task.block * graph->node_count + node]));

			/* A node is developed at most once per iteration. */
			CHECK(last_iteration[node] != task.block);
			last_iteration[node] = task.block;

			check_never_developed_before(state, path);
		}
	}
	CHECK(path > 0 && meter.counters.developed == path + state->sample.count);
}

static void
developed_paths_obey_the_lemmas(void)
{
	for_random_cases(1500, lemmas_hold);
}

/* Ten parallel arcs, none dominating another, offered to one node. */
static IdaqCounters
count_checks(uint32_t lambda_count)
{
	TestHost host = test_host();
	IdaqBuilder *builder = idaq_builder_create(&host.core, 2, true, false);
	uint64_t random = 1;

	for (int i = 0; i < 10; i++)
		idaq_builder_add(builder, i, 0, 1, (double[]){i, 9 - i}, NULL);

	IdaqSearcher *searcher = idaq_searcher_create(&host.core, idaq_builder_finish(builder));
	IdaqQuery query = with_variant(
		query_for(random_lambdas(&host.core, &random, lambda_count, 2), lambda_count), 1);
	IdaqCounters counters = check_search(&host.core, searcher, &query).counters;

	test_host_reset(&host);
	return counters;
}

/* The source's empty path is one more check by dominance. */
static void
is_relevant_switches_at_k_over_w(void)
{
	CHECK(count_checks(8).dominance_checks == 1 + 4 && count_checks(8).optimality_checks == 6);
	CHECK(count_checks(9).dominance_checks == 1 + 5 && count_checks(9).optimality_checks == 5);
	CHECK(count_checks(20).dominance_checks == 1 + 10 && count_checks(20).optimality_checks == 0);
}

static void
repeats_are_free(Trial *trial)
{
	int width = trial->given.graph->width;
	double *lambdas = idaq_allocate(&trial->host.core, 5, width * sizeof(double));
	IdaqQuery query = with_variant(query_for(lambdas, 5), 1);

	for (size_t i = 0; i < 5; i++)
		idaq_copy_values(lambdas + i * width, trial->given.query.lambdas, width);
	CHECK(check_search(&trial->host.core, trial->searcher, &query).counters.adapted == 0);
}

static void
a_repeated_lambda_develops_nothing(void)
{
	for_random_cases(300, repeats_are_free);
}

int
main(void)
{
	RUN(developed_paths_obey_the_lemmas);
	RUN(is_relevant_switches_at_k_over_w);
	RUN(a_repeated_lambda_develops_nothing);
	return finish_tests();
}
