/*
 * Is-Relevant: may a new path to v be optimal for some lambda?
 *
 * While Q_v has fewer than K/W paths the test is Pareto dominance; from then on it is a comparison
 * with best_v. A node never switches back, so best_v cannot go stale. In both modes a path that
 * merely equals a known one is not relevant.
 */
#include "published.h"

IDAQ_ALWAYS_INLINE IdaqLabel *
new_path(IdaqPublished *state, IdaqPathEnd end, const double *totals, int width)
{
	IdaqLabel *path =
		idaq_arena_take(state->host, &state->arena, sizeof(IdaqLabel) + width * sizeof(double));

	*path = (IdaqLabel){.node = end.node, .arc = end.arc};
	idaq_copy_values(path->totals, totals, width);
	return path;
}

IDAQ_ALWAYS_INLINE IdaqLabel *
relevant_due_to_dominance(IdaqPublished *state, IdaqPathEnd end, const double *totals, int width)
{
	IdaqNodePaths *at = &state->at[end.node];
	IdaqLabel **link = &at->paths;

	/* No member of Q_v dominates another, so a path that removes one is never refused later. */
	while (*link != NULL)
	{
		IdaqLabel *known = *link;

		if (idaq_no_worse(known->totals, totals, width))
			return NULL;
		if (idaq_no_worse(totals, known->totals, width))
		{
			known->queued = false;
			*link = known->next;
			at->path_count--;
		}
		else
			link = &known->next;
	}
	at->path_count++;
	*link = new_path(state, end, totals, width);
	return *link;
}

/* The first lambda from the given one on for which the totals beat best_v, or K. */
IDAQ_ALWAYS_INLINE uint32_t
first_improved(const IdaqPlan *plan, const IdaqBest *best, uint32_t from, const double *totals,
			   int width)
{
	uint32_t i = from;

	while (i < plan->query.lambda_count &&
		   idaq_dot(plan->query.lambdas + (size_t) i * width, totals, width) >= best->cost[i])
		i++;
	return i;
}

/* Enters the path wherever it beats best_v, and removes those left best for nothing. */
IDAQ_ALWAYS_INLINE void
update_best(const IdaqPlan *plan, IdaqBest *best, uint32_t from, IdaqLabel *path, int width)
{
	for (uint32_t i = from; i < plan->query.lambda_count; i++)
	{
		double cost = idaq_dot(plan->query.lambdas + (size_t) i * width, path->totals, width);

		if (cost >= best->cost[i])
			continue;
		if (best->path[i] != NULL && --best->path[i]->best_for == 0)
			best->path[i]->queued = false;
		best->cost[i] = cost;
		best->path[i] = path;
		path->best_for++;
	}
}

static void
switch_to_optimality(IdaqMeter *meter, IdaqPublished *state, IdaqNodePaths *at)
{
	uint32_t count = state->plan->query.lambda_count;

	at->best = idaq_arena_take(state->host, &state->arena, sizeof(IdaqBest));
	at->best->cost = idaq_arena_take(state->host, &state->arena, count * sizeof(double));
	at->best->path = idaq_arena_take(state->host, &state->arena, count * sizeof(IdaqLabel *));
	for (uint32_t i = state->iteration; i < count; i++)
	{
		at->best->cost[i] = INFINITY;
		at->best->path[i] = NULL;
	}
	for (IdaqLabel *path = at->paths; path != NULL; path = path->next)
	{
		update_best(state->plan, at->best, state->iteration, path, state->graph->width);
		path->queued &= path->best_for > 0;
		idaq_meter_steps(meter, count);
	}
}

/* Lambdas of past iterations have their optimum already, so only the others are tried. */
IDAQ_ALWAYS_INLINE IdaqLabel *
relevant_due_to_optimality(IdaqPublished *state, IdaqPathEnd end, const double *totals, int width)
{
	IdaqBest *best = state->at[end.node].best;
	uint32_t first = first_improved(state->plan, best, state->iteration, totals, width);

	if (first == state->plan->query.lambda_count)
		return NULL;

	IdaqLabel *path = new_path(state, end, totals, width);

	update_best(state->plan, best, first, path, width);
	return path;
}

IDAQ_ALWAYS_INLINE IdaqLabel *
is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end, const double *totals,
			int width)
{
	IdaqNodePaths *at = &state->at[end.node];
	uint32_t lambda_count = state->plan->query.lambda_count;

	if (at->best == NULL && at->path_count * width < lambda_count)
	{
		meter->counters.dominance_checks++;
		idaq_meter_steps(meter, at->path_count);
		return relevant_due_to_dominance(state, end, totals, width);
	}
	if (at->best == NULL)
		switch_to_optimality(meter, state, at);
	meter->counters.optimality_checks++;
	idaq_meter_steps(meter, lambda_count);
	return relevant_due_to_optimality(state, end, totals, width);
}

IdaqLabel *
idaq_is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end, const double *totals)
{
	IdaqLabel *path = NULL;

	IDAQ_WITH_WIDTH(state->graph->width, path = is_relevant(meter, state, end, totals, WIDTH));
	return path;
}
