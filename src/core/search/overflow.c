/* Ordinary input is cleared by one estimate, so the engines' loops never test for overflow. */
#include "overflow.h"

#include <float.h>

/* Leaves room for a path that is extended, or added to a bound, and for rounding. */
#define SAFE_SUM (DBL_MAX / 4)

bool
idaq_may_overflow(IdaqHost *host, const IdaqGraph *graph, const IdaqQuery *query)
{
	for (int j = 0; j < graph->width; j++)
		if (graph->value_sum[j] > SAFE_SUM)
			return true;
	for (size_t i = 0; i < query->lambda_count; i++)
	{
		if (idaq_dot(query->lambdas + i * graph->width, graph->value_sum, graph->width) > SAFE_SUM)
			return true;
		idaq_poll_step(host, i);
	}
	return false;
}

static bool
misses_a_target(const IdaqQuery *query, const IdaqTrees *trees, int lane)
{
	for (uint32_t i = 0; i < query->target_count; i++)
		if (isinf(idaq_trees_cost(trees, lane, query->targets[i])))
			return true;
	return false;
}

/* A search that ran to its end leaves an arc from a reached node to another only by overflow. */
static void
check_lane(const IdaqOverflowGuard *guard, const IdaqTrees *trees, int lane)
{
	const IdaqGraph *graph = guard->graph;

	for (uint32_t i = 0; i < trees->node_count; i++)
	{
		uint32_t node = trees->node[i];

		idaq_poll_step(guard->host, i);
		if (isinf(idaq_trees_cost(trees, lane, node)))
			continue;
		for (uint32_t arc = graph->first_out[node]; arc < graph->first_out[node + 1]; arc++)
		{
			if (isinf(idaq_trees_cost(trees, lane, graph->head[arc])))
				idaq_fail(guard->host, IDAQ_COST_OVERFLOW, NULL);
			idaq_poll_step(guard->host, arc);
		}
	}
}

static void
take(IdaqSink *sink, int desk, const IdaqTrees *trees)
{
	const IdaqOverflowGuard *guard = (IdaqOverflowGuard *) sink;
	const IdaqQuery *query = guard->query;

	/* Under a finite max_cost, an overflowed cost is just one that is too high. */
	for (int lane = 0; lane < trees->lane_count && isinf(query->max_cost); lane++)
		if (query->targets == NULL || misses_a_target(query, trees, lane))
			check_lane(guard, trees, lane);
	guard->next->take(guard->next, desk, trees);
}

static void
finish(IdaqSink *sink, int desk, uint32_t source)
{
	IdaqSink *next = ((IdaqOverflowGuard *) sink)->next;

	if (next->finish != NULL)
		next->finish(next, desk, source);
}

IdaqOverflowGuard
idaq_overflow_guard(IdaqHost *host, const IdaqGraph *graph, const IdaqQuery *query, IdaqSink *next)
{
	return (IdaqOverflowGuard){{take, finish}, next, host, graph, query};
}
