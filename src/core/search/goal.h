/* When a search that develops nodes in order of cost may stop. */
#ifndef IDAQ_GOAL_H
#define IDAQ_GOAL_H

#include "core/base/heap.h"
#include "search.h"

typedef struct IdaqGoal
{
	const uint32_t *open_target; /* the first that may not be final; NULL if there are no targets */
	const uint32_t *end;
	double max_cost;
} IdaqGoal;

static inline IdaqGoal
idaq_goal_of(const IdaqQuery *query)
{
	const uint32_t *targets = query->targets;

	return (IdaqGoal){targets, targets == NULL ? NULL : targets + query->target_count,
					  query->max_cost};
}

/* Nothing can fall below the heap's least key any more, so a target at or under it is final. */
IDAQ_ALWAYS_INLINE bool
idaq_goal_reached(IdaqGoal *goal, const IdaqHeap *heap, const IdaqTrees *trees, int lane)
{
	if (heap->size == 0)
		return true;

	double least = idaq_heap_least(heap);

	if (least > goal->max_cost)
		return true;
	if (goal->open_target == NULL)
		return false;
	while (goal->open_target < goal->end &&
		   idaq_trees_cost(trees, lane, *goal->open_target) <= least)
		goal->open_target++;
	return goal->open_target == goal->end;
}

#endif
