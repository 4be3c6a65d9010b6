/*
 * IDAQ as Zoref and Orda published it: one iteration per lambda, each developing only the paths
 * that the earlier ones did not.
 *
 * A task is one iteration. All of a lambda's optimal paths are developed when its iteration ends,
 * so its set is handed over then and the K sets are never held together.
 */
#include "engine.h"
#include "published.h"

#include <string.h>

static void *
create_workspace(IdaqHost *host, const IdaqGraph *graph)
{
	IdaqPublished *state = IDAQ_NEW_ZEROED(host, IdaqPublished, 1);

	state->host = host;
	state->graph = graph;
	state->pareto_sample = idaq_allocate(host, graph->node_count, graph->width * sizeof(double));
	state->at = IDAQ_NEW_ZEROED(host, IdaqNodePaths, graph->node_count);
	idaq_dijkstra_init(host, &state->tree, graph);
	return state;
}

static void
free_workspace(IdaqHost *host, void *workspace)
{
	IdaqPublished *state = workspace;

	idaq_dijkstra_free(host, &state->tree);
	idaq_arena_clear(host, &state->arena);
	idaq_free(host, state->pareto_sample);
	idaq_free(host, state->sampled);
	idaq_free(host, state->at);
	idaq_free(host, state->optimal_paths.end);
	idaq_free(host, state->optimal_paths.totals);
	idaq_free(host, state->queue);
	idaq_free(host, state);
}

static void
forget_nodes(IdaqMeter *meter, IdaqPublished *state, const uint32_t *nodes, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
	{
		state->at[nodes[i]] = (IdaqNodePaths){0};
		idaq_poll_step(meter->host, i);
	}
}

static void
forget_last_source(IdaqMeter *meter, IdaqPublished *state)
{
	forget_nodes(meter, state, state->sampled, state->sampled_count);
	forget_nodes(meter, state, state->tree.order, state->tree.touched_count);
	idaq_heap_clear(meter->host, &state->tree.heap);
	idaq_arena_clear(state->host, &state->arena);
	state->queue_count = state->optimal_paths.count = 0;
}

IDAQ_ALWAYS_INLINE void
extend(const double *totals, const double *values, double *extended, int width)
{
#pragma GCC unroll 6
	for (int j = 0; j < width; j++)
		extended[j] = totals[j] + values[j];
}

/* The Pareto sample: the totals of each node's best path under the first lambda. */
static void
take_pareto_sample(IdaqMeter *meter, IdaqPublished *state, uint32_t source)
{
	const IdaqGraph *graph = state->graph;
	IdaqDijkstra *search = &state->tree;
	size_t width = graph->width;

	idaq_dijkstra_run(meter, search, idaq_plan_lambda(state->plan, 0), source,
					  idaq_goal_of(&state->plan->query));
	state->sampled_count = search->touched_count;
	state->sampled =
		idaq_reserve(state->host, state->sampled, state->sampled_count, sizeof(uint32_t));

	for (uint32_t i = 0; i < search->touched_count; i++)
	{
		uint32_t node = search->order[i];
		uint32_t arc = search->predecessor_arc[node];
		double *totals = state->pareto_sample + node * width;

		if (node == source)
			memset(totals, 0, width * sizeof(double));
		else
			extend(state->pareto_sample + graph->tail[arc] * width, idaq_arc_values(graph, arc),
				   totals, graph->width);
		state->at[node].sample = IDAQ_SAMPLE_AWAITED;
		state->sampled[i] = node;
		idaq_poll_step(meter->host, i);
	}
	idaq_dijkstra_clear(meter, search);
}

/*
 * The sample prunes only once its own path, or a better one, has reached the node. With a zero
 * weight or with rounding that may never happen, and pruning sooner could lose the node.
 */
IDAQ_ALWAYS_INLINE void
offer_path(IdaqMeter *meter, IdaqPublished *state, IdaqPathEnd end, const double *totals, int width)
{
	IdaqNodePaths *at = &state->at[end.node];
	const double *sample = state->pareto_sample + (size_t) end.node * width;

	if (at->sample == IDAQ_SAMPLE_KNOWN && idaq_no_worse(sample, totals, width))
		return;
	if (at->sample == IDAQ_SAMPLE_AWAITED && idaq_no_worse(totals, sample, width))
		at->sample = IDAQ_SAMPLE_KNOWN;

	IdaqLabel *path = idaq_is_relevant(meter, state, end, totals);

	if (path != NULL)
		idaq_queue_push(state, path);
}

IDAQ_ALWAYS_INLINE void
develop_paths(IdaqMeter *meter, IdaqPublished *state, int width)
{
	const IdaqGraph *graph = state->graph;
	const IdaqTrees tree = idaq_dijkstra_tree(&state->tree);
	IdaqGoal goal = idaq_goal_of(&state->plan->query);
	double extended[IDAQ_MAX_OBJECTIVES];

	while (!idaq_goal_reached(&goal, &state->tree.heap, &tree, 0))
	{
		const IdaqLabel *path = idaq_queue_pop(state);
		uint32_t first = graph->first_out[path->node];
		uint32_t end = graph->first_out[path->node + 1];

		for (uint32_t arc = first; arc < end; arc++)
		{
			extend(path->totals, graph->values + (size_t) arc * width, extended, width);
			offer_path(meter, state, (IdaqPathEnd){graph->head[arc], arc}, extended, width);
		}
		meter->counters.adapted += state->iteration > 0;
		idaq_meter_developed(meter, 1, end - first);
	}
}

/*
 * Build-Sets for the current lambda, over the paths developed so far; Push and Adapt then keep the
 * set up to date. Of equally cheap paths the first developed wins. A path is developed after the
 * one it extends and costs no less, so the chosen arcs cannot form a cycle.
 */
IDAQ_ALWAYS_INLINE void
build_sets(IdaqMeter *meter, IdaqPublished *state, int width)
{
	const IdaqOptimalPaths optimal = state->optimal_paths;
	IdaqDijkstra *tree = &state->tree;
	double *best_cost = tree->cost;
	uint32_t *best_arc = tree->predecessor_arc;
	uint32_t touched_count = tree->touched_count;
	double lambda[IDAQ_MAX_OBJECTIVES];

	idaq_copy_values(lambda, idaq_plan_lambda(state->plan, state->iteration), width);
	idaq_dijkstra_clear(meter, tree);
	tree->touched_count = touched_count;

	for (size_t i = 0; i < optimal.count; i++)
	{
		IdaqPathEnd end = optimal.end[i];
		double cost = idaq_dot(lambda, optimal.totals + i * width, width);
		double known = best_cost[end.node];
		uint32_t better = -(uint32_t) (cost < known); /* a mask, as a branch here is a coin toss */

		best_cost[end.node] = cost < known ? cost : known;
		best_arc[end.node] = (end.arc & better) | (best_arc[end.node] & ~better);
		idaq_poll_step(meter->host, i);
	}
}

static IdaqTrees
search(IdaqMeter *meter, void *workspace, const IdaqTask *task)
{
	static const double no_totals[IDAQ_MAX_OBJECTIVES];
	IdaqPublished *state = workspace;
	int width = state->graph->width;

	state->plan = task->plan;
	state->iteration = task->block;
	if (task->continues)
	{
		IDAQ_WITH_WIDTH(width, build_sets(meter, state, WIDTH));
		idaq_queue_adapt(meter, state);
	}
	else
	{
		forget_last_source(meter, state);
		take_pareto_sample(meter, state, task->source);
		offer_path(meter, state, (IdaqPathEnd){task->source, IDAQ_NONE}, no_totals, width);
	}
	IDAQ_WITH_WIDTH(width, develop_paths(meter, state, WIDTH));

	IdaqTrees tree = idaq_dijkstra_tree(&state->tree);

	tree.lambda_index = &task->plan->lambda_index[task->block];
	return tree;
}

const IdaqEngine idaq_engine_published = {.name = "idaq",
										  .block_size = 1,
										  .parallel = false,
										  .create_workspace = create_workspace,
										  .free_workspace = free_workspace,
										  .search = search};
