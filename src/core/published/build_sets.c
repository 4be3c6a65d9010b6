/*
 * Build-Sets, over the paths developed so far; Push and Adapt then keep the set up to date.
 *
 * Paths are entered for a row of eight lambdas at once, so all of them are read only every eighth
 * iteration. Of equally cheap paths the first developed wins. A path is developed after the one it
 * extends and costs no less, so the chosen arcs cannot form a cycle.
 */
#include "published.h"

static inline void
make_unreached(IdaqRowSets *sets, size_t node)
{
	for (int lane = 0; lane < IDAQ_LANES; lane++)
		sets->cost[node * IDAQ_LANES + lane] = INFINITY;
}

void
idaq_sets_init(IdaqHost *host, IdaqRowSets *sets, uint32_t node_count)
{
	sets->cost = idaq_allocate(host, node_count, IDAQ_LANES * sizeof(double));
	sets->predecessor_arc = idaq_allocate(host, node_count, IDAQ_LANES * sizeof(uint32_t));
	for (uint32_t node = 0; node < node_count; node++)
	{
		make_unreached(sets, node);
		idaq_poll_step(host, node);
	}
}

void
idaq_sets_free(IdaqHost *host, IdaqRowSets *sets)
{
	idaq_free(host, sets->cost);
	idaq_free(host, sets->predecessor_arc);
}

void
idaq_sets_clear(IdaqMeter *meter, IdaqPublished *state)
{
	for (uint32_t i = 0; i < state->search.touched_count; i++)
	{
		make_unreached(&state->sets, state->search.order[i]);
		idaq_poll_step(meter->host, i);
	}
	state->sets.path_count = 0;
}

void
idaq_build_sets(IdaqMeter *meter, IdaqPublished *state)
{
	const IdaqOptimalPaths *optimal = &state->optimal_paths;
	IdaqRowSets *sets = &state->sets;
	int width = state->graph->width;

	if (state->iteration % IDAQ_LANES == 0)
		idaq_sets_clear(meter, state);
	while (sets->path_count < optimal->count)
	{
		size_t first = sets->path_count;
		size_t count = idaq_paths_until_poll(first, optimal->count);

		state->rows.kernel->enter(idaq_current_row(state), width, count, optimal->end + first,
								  optimal->totals + first * width, sets->cost,
								  sets->predecessor_arc);
		sets->path_count += count;
		idaq_meter_steps(meter, count);
	}
}
