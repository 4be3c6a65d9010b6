/*
 * IDAQ for a block of lambdas at once.
 *
 * A sample search gives an order that is nearly right for every lambda. The first pass develops
 * the nodes in that order, a word of the bitmap at a time, and after each goes back over the nodes
 * that improved since their turn. That has no good worst case, so it has a budget; past it, the
 * adapted queue finishes lane by lane, developing a node at most once for each.
 */
#include "core/base/slab.h"
#include "core/search/engine.h"
#include "block.h"
#include "informed.h"
#include "sample.h"

#include <string.h>

/*
 * The first pass may go over each node and arc this often for each lane. A correction costs a
 * third to a half of a development out of a heap, so at worst about one search per lane is lost.
 */
#define BUDGET_PER_LANE 2

/* The budget runs this far ahead of the pass, since corrections come in bursts. */
#define HEAD_START_SHARE 8
#define HEAD_START_WORK 512

/* What a workspace holds for each node, rounded up. */
#define BYTES_PER_NODE 134

typedef struct Workspace
{
	IdaqBlock block;
	IdaqHeap heap; /* of slots; it is made ready only where the adapted queue takes over */
	bool heap_is_ready;
	IdaqDijkstra exact; /* all zeros but for a small graph */
	IdaqSlab slab;
	IdaqHost *array_host; /* the slab, for a large graph */
	const IdaqVectorKernel *kernel;
	double sample_totals[IDAQ_MAX_OBJECTIVES]; /* of its path to the target, given bounds */
} Workspace;

_Static_assert(IDAQ_SAMPLE_BYTES_PER_NODE <= IDAQ_LANES * sizeof(double),
			   "the costs hold a sample");

static uint32_t
words_for(uint32_t slots)
{
	return (slots + IDAQ_WORD_BITS - 1) / IDAQ_WORD_BITS;
}

static void *
create_workspace(IdaqHost *owner, const IdaqGraph *graph)
{
	Workspace *workspace = IDAQ_NEW_ZEROED(owner, Workspace, 1);
	size_t arc_size = sizeof(IdaqOrderedArc) + graph->width * sizeof(double) + 1;
	IdaqHost *host = idaq_slab_open(owner, &workspace->slab,
									BYTES_PER_NODE * (uint64_t) graph->node_count +
										arc_size * (uint64_t) graph->arc_count);
	IdaqBlock *block = &workspace->block;

	workspace->array_host = host;
	idaq_heap_reserve(host, &workspace->heap, graph->node_count);
	if (idaq_is_small(graph))
		idaq_dijkstra_init(host, &workspace->exact, graph);
	idaq_ordered_init(host, &block->ordered, graph);
	block->cost = idaq_allocate(host, (size_t) graph->node_count + 1, IDAQ_LANES * sizeof(double));
	block->predecessor_arc = idaq_allocate(host, graph->node_count, IDAQ_LANES * sizeof(uint32_t));
	block->pending = IDAQ_NEW_ZEROED(host, uint64_t, words_for(graph->node_count));
	block->bounds_place = IDAQ_NEW(host, uint32_t, graph->node_count);
	block->undeveloped = IDAQ_NEW(host, uint8_t, graph->node_count);
	return workspace;
}

static void
free_workspace(IdaqHost *owner, void *memory)
{
	Workspace *workspace = memory;
	IdaqHost *host = workspace->array_host;

	idaq_heap_free(host, &workspace->heap);
	idaq_dijkstra_free(host, &workspace->exact);
	idaq_ordered_free(host, &workspace->block.ordered);
	idaq_free(host, workspace->block.cost);
	idaq_free(host, workspace->block.predecessor_arc);
	idaq_free(host, workspace->block.pending);
	idaq_free(host, workspace->block.bounds_place);
	idaq_free(host, workspace->block.undeveloped);
	idaq_slab_close(&workspace->slab);
	idaq_free(owner, workspace);
}

static void
take_sample(IdaqMeter *meter, Workspace *workspace, const IdaqTask *task)
{
	IdaqBlock *block = &workspace->block;

	/* No block is under way, so its costs can be the scratch memory. */
	if (idaq_is_small(task->plan->graph) && !task->plan->query.as_if_large)
		idaq_take_exact_sample(meter, &block->ordered, task, &workspace->exact);
	else
		idaq_take_sample(meter, &block->ordered, task, block->cost);
	workspace->kernel = IDAQ_KERNEL_FOR(idaq_vector, task->plan->instructions);
	block->bounds = NULL;
	if (task->plan->query.bounds != NULL &&
		idaq_bounds_pay(meter, block, task, workspace->sample_totals))
		block->bounds = task->plan->query.bounds;
}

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
start_block(IdaqMeter *meter, Workspace *workspace, const IdaqPlan *plan, uint32_t first_lambda)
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
sweep_word(IdaqMeter *meter, Workspace *workspace, uint32_t word)
{
	IdaqBlock *block = &workspace->block;
	const IdaqOrderedGraph *ordered = &block->ordered;
	uint32_t first = word * IDAQ_WORD_BITS;
	uint32_t end = first + IDAQ_WORD_BITS;

	block->pending[word] = 0;
	if (end < ordered->developed_count)
	{
		idaq_block_clear_until(meter->host, block, idaq_ordered_reach(ordered, end - 1));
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
first_pass(IdaqMeter *meter, Workspace *workspace, const IdaqPlan *plan)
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
	for (uint32_t word = 0; word < words_for(ordered->slot_count); word++)
	{
		uint32_t end = (word + 1) * IDAQ_WORD_BITS;

		if (sweeps && word < words_for(ordered->developed_count))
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
hand_over(IdaqMeter *meter, Workspace *workspace, uint32_t first_unvisited)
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
	memset(block->pending, 0, words_for(block->ordered.slot_count) * sizeof(uint64_t));
}

/* One iteration of IDAQ: adapts the heap to a lane, and empties it. */
static void
finish_lane(IdaqMeter *meter, Workspace *workspace, const IdaqPlan *plan, int lane)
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
	Workspace *workspace = memory;
	const IdaqPlan *plan = task->plan;
	uint32_t first_lambda = task->block * IDAQ_LANES;

	if (!task->continues)
		take_sample(meter, workspace, task);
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
									   .create_workspace = create_workspace,
									   .free_workspace = free_workspace,
									   .search = search};
