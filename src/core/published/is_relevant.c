/*
 * Is-Relevant: may a new path to v be optimal for some lambda?
 *
 * While Q_v has fewer than K/W paths the test is Pareto dominance; from then on it is a comparison
 * with best_v. A node never switches back, so best_v cannot go stale. In both modes a path that
 * merely equals a known one is not relevant.
 */
#include "published.h"

#define ROW_SIZE (IDAQ_LANES * sizeof(double))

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
		IdaqSpread spread = idaq_spread(known->totals, totals, width);

		if (spread.greatest <= 0)
			return NULL;
		if (spread.least >= 0)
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

void
idaq_arrange_lambdas(IdaqMeter *meter, IdaqPublished *state)
{
	const IdaqQuery *query = &state->plan->query;
	IdaqLambdaRows *rows = &state->rows;
	size_t width = state->graph->width;

	rows->kernel = IDAQ_KERNEL_FOR(idaq_published, state->plan->instructions);
	rows->count = (query->lambda_count + IDAQ_LANES - 1) / IDAQ_LANES;
	rows->weights = idaq_reserve(state->host, rows->weights, rows->count * width, ROW_SIZE);
	rows->cost = idaq_reserve(state->host, rows->cost, rows->count, ROW_SIZE);
	rows->below = idaq_reserve(state->host, rows->below, rows->count, sizeof(uint8_t));

	for (size_t i = 0; i < (size_t) rows->count * IDAQ_LANES; i++)
	{
		for (size_t j = 0; j < width; j++)
			rows->weights[(i / IDAQ_LANES * width + j) * IDAQ_LANES + i % IDAQ_LANES] =
				i < query->lambda_count ? query->lambdas[i * width + j] : 0;
		idaq_meter_steps(meter, width);
	}
}

/* Lambdas of past iterations have their optimum already, so their rows are left out. */
static inline bool
beats_best(IdaqMeter *meter, IdaqPublished *state, const IdaqNodePaths *at, const double *totals)
{
	const IdaqLambdaRows *rows = &state->rows;
	size_t row = state->iteration / IDAQ_LANES;
	int width = state->graph->width;

	idaq_meter_steps(meter, rows->count);
	return rows->kernel->price(rows->weights + row * width * IDAQ_LANES, width, rows->count - row,
							   totals, at->best_cost + row * IDAQ_LANES,
							   rows->cost + row * IDAQ_LANES, rows->below + row);
}

/* Enters the path wherever beats_best just found it better, and removes those left best nowhere. */
static void
update_best(const IdaqPublished *state, IdaqNodePaths *at, IdaqLabel *path)
{
	const IdaqLambdaRows *rows = &state->rows;

	for (size_t row = state->iteration / IDAQ_LANES; row < rows->count; row += 8)
	{
		uint64_t below = 0;

		for (size_t i = 0; i < 8 && row + i < rows->count; i++)
			below |= (uint64_t) rows->below[row + i] << (i * IDAQ_LANES);
		path->best_for += __builtin_popcountll(below);
		for (; below != 0; below &= below - 1)
		{
			size_t i = row * IDAQ_LANES + __builtin_ctzll(below);
			IdaqLabel *beaten = at->best_path[i];

			if (beaten != NULL)
				beaten->queued &= --beaten->best_for > 0;
			at->best_cost[i] = rows->cost[i];
			at->best_path[i] = path;
		}
	}
}

static void
switch_to_optimality(IdaqMeter *meter, IdaqPublished *state, uint32_t node)
{
	IdaqNodePaths *at = &state->at[node];
	size_t count = (size_t) state->rows.count * IDAQ_LANES;
	char *memory =
		idaq_arena_take(state->host, &state->arena, (count + IDAQ_LANES) * sizeof(double));

	at->best_cost = (double *) (memory + -(uintptr_t) memory % ROW_SIZE);
	at->best_path = idaq_arena_take(state->host, &state->arena, count * sizeof(IdaqLabel *));
	for (size_t i = 0; i < count; i++)
	{
		/* Nothing beats zero. */
		bool to_come = i >= state->iteration && i < state->plan->query.lambda_count;

		at->best_cost[i] = to_come ? INFINITY : 0;
		at->best_path[i] = NULL;
	}
	for (IdaqLabel *path = at->paths; path != NULL; path = path->next)
	{
		if (beats_best(meter, state, at, path->totals))
			update_best(state, at, path);
		else
			path->queued = false;
	}
	state->sample.flags[node] |= IDAQ_HAS_BEST;
}

IDAQ_ALWAYS_INLINE IdaqLabel *
relevant_due_to_optimality(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end,
						   const double *totals, int width)
{
	if (!beats_best(meter, state, &state->at[end.node], totals))
		return NULL;

	IdaqLabel *path = new_path(state, end, totals, width);

	update_best(state, &state->at[end.node], path);
	return path;
}

IDAQ_ALWAYS_INLINE IdaqLabel *
is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end, const double *totals,
			int width)
{
	IdaqNodePaths *at = &state->at[end.node];

	if (at->best_cost == NULL && at->path_count * width < state->plan->query.lambda_count)
	{
		meter->counters.dominance_checks++;
		idaq_meter_steps(meter, at->path_count);
		return relevant_due_to_dominance(state, end, totals, width);
	}
	if (at->best_cost == NULL)
		switch_to_optimality(meter, state, end.node);
	meter->counters.optimality_checks++;
	return relevant_due_to_optimality(meter, state, end, totals, width);
}

IdaqLabel *
idaq_is_relevant(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end, const double *totals)
{
	IdaqLabel *path = NULL;

	IDAQ_WITH_WIDTH(state->graph->width, path = is_relevant(meter, state, end, totals, WIDTH));
	return path;
}
