/*
 * IDAQ for a block of lambdas at once.
 *
 * A sample search gives an order that is nearly right for every lambda. The first pass develops
 * the nodes in that order, a word of the bitmap at a time, and after each goes back over the nodes
 * that improved since their turn. That has no good worst case, so it has a budget; past it, the
 * adapted queue finishes lane by lane, developing a node at most once for each.
 */
#include "workspace.h"

#include <string.h>

/*
 * The first pass may go over each node and arc this often for each lane. A correction costs a
 * third to a half of a development out of a heap, so at worst about one search per lane is lost.
 */
#define BUDGET_PER_LANE 2

/* The budget runs this far ahead of the pass, since corrections come in bursts. */
#define HEAD_START_SHARE 8
#define HEAD_START_WORK 512

static IdaqTrees
trees_of(const IdaqBlock *block)
{
	return (IdaqTrees){.lane_count = block->lane_count,
					   .lambda_index = block->lambda_index,
					   .node_count = block->ordered.slot_count,
					   .node = block->ordered.node,
					   .slot = block->ordered.slot,
					   .stride = IDAQ_LANES,
					   .cost = block->cost,
					   .predecessor_arc = block->predecessor_arc};
}

static const double *
lane_lambda(const IdaqPlan *plan, const IdaqBlock *block, int lane)
{
	return idaq_plan_lambda(
		plan, block->lambda_index[lane < block->lane_count ? lane : block->lane_count - 1]);
}

static void
start_block(IdaqMeter *meter, IdaqVectorWorkspace *workspace, const IdaqPlan *plan,
			uint32_t first_lambda)
{
	IdaqBlock *block = &workspace->block;
	uint32_t left = plan->query.lambda_count - first_lambda;
	int width = plan->graph->width;

	block->lane_count = left < IDAQ_LANES ? (int) left : IDAQ_LANES;
	block->lambda_index = &plan->lambda_index[first_lambda];
	idaq_ordered_rewind(meter->host, &block->ordered);
	block->cleared_count = 0;

	for (int lane = 0; lane < IDAQ_LANES; lane++)
	{
		const double *lambda = lane_lambda(plan, block, lane);
		double limit = plan->query.max_cost;

		for (int j = 0; j < width; j++)
			block->lambda[j][lane] = lambda[j];
		if (block->bounds != NULL)
			limit = idaq_with_slack(fmin(limit, idaq_dot(lambda, workspace->sample_totals, width)));
		block->limit[lane] = nextafter(limit, INFINITY);
	}
	block->lowest_word = 0;
}

/* The sample has touched every node of the source, so each has a slot. */
static void
enter_source(IdaqMeter *meter, IdaqBlock *block, const IdaqTask *task)
{
	const IdaqEnds *sources = &task->plan->query.sources;

	for (uint32_t entry = idaq_first_entry(sources, task->source);
		 entry < idaq_first_entry(sources, task->source + 1); entry++)
	{
		uint32_t slot = block->ordered.slot[sources->node[entry]];
		double *cost = block->cost + (size_t) slot * IDAQ_LANES;

		idaq_block_clear_until(meter->host, block, slot + 1);
		for (int lane = 0; lane < IDAQ_LANES; lane++)
			cost[lane] = fmin(cost[lane],
							  idaq_entry_cost(sources, entry, lane_lambda(task->plan, block, lane),
											  task->plan->graph->width));
		idaq_block_mark(block, slot);
		idaq_meter_steps(meter, IDAQ_LANES);
	}
}

/* No path that costs as much as a lane's dearest target can still be of use in that lane. */
static void
tighten_limits(IdaqMeter *meter, IdaqBlock *block, const IdaqPlan *plan)
{
	const IdaqEnds *targets = &plan->query.targets;
	const IdaqTrees trees = trees_of(block);
	double dearest[IDAQ_LANES] = {0};

	for (uint32_t i = 0; i < targets->count; i++)
	{
		for (int lane = 0; lane < IDAQ_LANES; lane++)
		{
			double cost = idaq_arrival(&trees, lane, lane_lambda(plan, block, lane),
									   plan->graph->width, targets, i)
							  .cost;

			dearest[lane] = cost > dearest[lane] ? cost : dearest[lane];
		}
		idaq_meter_steps(meter, IDAQ_LANES);
	}
	for (int lane = 0; lane < IDAQ_LANES; lane++)
	{
		if (block->bounds != NULL)
			dearest[lane] = idaq_with_slack(dearest[lane]);
		if (dearest[lane] < block->limit[lane])
			block->limit[lane] = dearest[lane];
	}
}

/* Develops those of a word's slots that the sample developed, pending or not. */
static void
sweep_word(IdaqMeter *meter, IdaqVectorWorkspace *workspace, uint32_t word)
{
	IdaqBlock *block = &workspace->block;
	const IdaqOrderedGraph *ordered = &block->ordered;
	uint32_t first = word * IDAQ_WORD_BITS;
	uint32_t end = first + IDAQ_WORD_BITS;

	block->pending[word] = 0;
	if (end < ordered->developed_count)
	{
		workspace->kernel->sweep(meter, block, first, end);
		return;
	}
	idaq_block_clear_until(meter->host, block, ordered->slot_count);
	workspace->kernel->sweep(meter, block, first, ordered->developed_count);
	for (uint32_t slot = ordered->developed_count; slot < ordered->slot_count; slot++)
		idaq_block_mark(block, slot);
}

/* The work that corrections may have taken by the time the pass is at a slot. */
static uint64_t
budget_at(const IdaqBlock *block, uint32_t slot)
{
	const IdaqOrderedGraph *ordered = &block->ordered;
	uint64_t arcs = slot < ordered->developed_count ? ordered->out[slot].first : ordered->arc_count;
	uint64_t head_start = ((uint64_t) ordered->slot_count + ordered->arc_count) / HEAD_START_SHARE;

	return (slot + arcs + head_start) * BUDGET_PER_LANE * block->lane_count + HEAD_START_WORK;
}

/* Returns IDAQ_NONE if it finished, else the slot from which on none has had its turn. */
static uint32_t
first_pass(IdaqMeter *meter, IdaqVectorWorkspace *workspace, const IdaqPlan *plan)
{
	const IdaqQuery *query = &plan->query;
	IdaqBlock *block = &workspace->block;
	const IdaqOrderedGraph *ordered = &block->ordered;
	uint64_t work = 0;
	uint64_t next_tightening = 0;

	/* Where limits rule out much of the sample, its nodes are better tested one by one. */
	bool sweeps = block->bounds == NULL && isinf(query->max_cost);

	if (!sweeps)
		idaq_block_clear_until(meter->host, block, ordered->slot_count);
	for (uint32_t word = 0; word < idaq_words_for(ordered->slot_count); word++)
	{
		uint32_t end = (word + 1) * IDAQ_WORD_BITS;

		if (sweeps && word < idaq_words_for(ordered->developed_count))
			sweep_word(meter, workspace, word);
		while (block->lowest_word <= word)
		{
			if (work > budget_at(block, end))
				return end;
			if (idaq_has_targets(query) && end >= ordered->developed_count &&
				work >= next_tightening)
			{
				tighten_limits(meter, block, plan);
				next_tightening =
					work +
					(uint64_t) IDAQ_LANES * idaq_first_entry(&query->targets, query->targets.count);
			}
			work += workspace->kernel->correct(meter, block, word + 1);
		}
	}
	return IDAQ_NONE;
}

/* The first pass kept no lanes, so a node it left pending counts as undeveloped in all. */
static void
hand_over(IdaqMeter *meter, IdaqVectorWorkspace *workspace, uint32_t first_unvisited)
{
	IdaqBlock *block = &workspace->block;

	if (!workspace->heap_is_ready)
		idaq_heap_make_ready(meter->host, &workspace->heap, block->ordered.graph->node_count);
	workspace->heap_is_ready = true;
	idaq_block_clear_until(meter->host, block, block->ordered.slot_count);
	for (uint32_t slot = 0; slot < block->ordered.slot_count; slot++)
	{
		bool pending = block->pending[slot / IDAQ_WORD_BITS] >> (slot % IDAQ_WORD_BITS) & 1;

		block->undeveloped[slot] = pending || slot >= first_unvisited ? IDAQ_ALL_LANES : 0;
		idaq_poll_step(meter->host, slot);
	}
	memset(block->pending, 0, idaq_words_for(block->ordered.slot_count) * sizeof(uint64_t));
}

/* One iteration of IDAQ: adapts the heap to a lane, and empties it. */
static void
finish_lane(IdaqMeter *meter, IdaqVectorWorkspace *workspace, const IdaqPlan *plan, int lane)
{
	IdaqBlock *block = &workspace->block;
	IdaqHeap *heap = &workspace->heap;
	const IdaqTrees trees = trees_of(block);
	IdaqGoal goal = idaq_plan_goal(plan, block->lambda_index[lane]);

	for (uint32_t slot = 0; slot < block->ordered.slot_count; slot++)
	{
		if (block->undeveloped[slot] >> lane & 1)
		{
			double cost = block->cost[(size_t) slot * IDAQ_LANES + lane];

			if (cost < block->limit[lane])
				idaq_heap_offer(heap, slot, cost);
		}
		idaq_poll_step(meter->host, slot);
	}
	while (!idaq_goal_reached(&goal, heap, &trees, lane))
	{
		workspace->kernel->develop(meter, block, idaq_heap_pop(heap), heap, lane);
		meter->counters.adapted++;
	}
	idaq_heap_clear(meter->host, heap);
}

static IdaqTrees
search(IdaqMeter *meter, void *memory, const IdaqTask *task)
{
	IdaqVectorWorkspace *workspace = memory;
	const IdaqPlan *plan = task->plan;
	uint32_t first_lambda = task->block * IDAQ_LANES;

	if (!task->continues)
		idaq_provide_sample(meter, workspace, task);
	start_block(meter, workspace, plan, first_lambda);
	enter_source(meter, &workspace->block, task);

	uint32_t first_unvisited = first_pass(meter, workspace, plan);

	if (first_unvisited != IDAQ_NONE)
	{
		hand_over(meter, workspace, first_unvisited);
		for (int lane = 0; lane < workspace->block.lane_count; lane++)
			finish_lane(meter, workspace, plan, lane);
	}
	return trees_of(&workspace->block);
}

const IdaqEngine idaq_engine_vector = {.name = "idaq_vector",
									   .block_size = IDAQ_LANES,
									   .parallel = true,
									   .uses_kernel = true,
									   .complete_plan = idaq_plan_sample,
									   .free_engine_part = idaq_free,
									   .fit_workspace = idaq_fit_vector_workspace,
									   .create_workspace = idaq_create_vector_workspace,
									   .free_workspace = idaq_free_vector_workspace,
									   .search = search};
