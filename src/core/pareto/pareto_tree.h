/*
 * A front that splits into a k-d tree as it grows, because with four or more objectives sorting no
 * longer spares a test most of the entries.
 *
 * Each leaf is a front of its own. An entry removes redundant ones only from its leaf; those left
 * elsewhere cost time and are otherwise harmless. The tree is not balanced, so it is walked by
 * links and not by recursion.
 */
#ifndef IDAQ_PARETO_TREE_H
#define IDAQ_PARETO_TREE_H

#include "core/base/arena.h"
#include "pareto_front.h"

#define IDAQ_LEAF_SIZE 32

/* All zeros is an empty tree. */
typedef struct IdaqFrontTree
{
	IdaqFront leaf;
	struct IdaqFrontPart *low; /* NULL in a leaf; the high part is low->after */
	int objective;             /* the one to split by, less 1 */
} IdaqFrontTree;

typedef struct IdaqFrontPart
{
	IdaqFrontTree tree;
	struct IdaqFrontPart *after; /* where a walk goes on, once done with this part */
	double least[];              /* at most the totals of all its entries */
} IdaqFrontPart;

/* Splits a full leaf, if its entries differ. after is that of its part, or NULL for the root. */
extern void idaq_front_tree_split(IdaqMeter *meter, IdaqArena *arena, IdaqFrontTree *tree,
								  IdaqFrontPart *after, int width);

/* Frees the leaves; the parts are the arena's. */
extern void idaq_front_tree_free(IdaqMeter *meter, IdaqFrontTree *tree);

IDAQ_ALWAYS_INLINE bool
idaq_front_tree_covers(IdaqMeter *meter, const IdaqFrontTree *tree, const double *ceiling,
					   int width)
{
	const IdaqFrontPart *part = tree->low;

	if (part == NULL)
		return idaq_front_covers(meter, &tree->leaf, ceiling, width);
	while (part != NULL)
	{
		bool may_cover = idaq_within(part->least, ceiling, 1, width);

		/* A large search waits for memory more than it computes. */
		__builtin_prefetch(part->after);
		__builtin_prefetch(part->tree.low != NULL ? (void *) part->tree.low
												  : part->tree.leaf.totals);
		idaq_meter_steps(meter, 1);
		if (may_cover && part->tree.low != NULL)
			part = part->tree.low;
		else if (may_cover && idaq_front_covers(meter, &part->tree.leaf, ceiling, width))
			return true;
		else
			part = part->after;
	}
	return false;
}

IDAQ_ALWAYS_INLINE void
idaq_front_part_widen(IdaqFrontPart *part, const double *totals, int width)
{
	for (int j = 1; j < width; j++)
		part->least[j] = totals[j] < part->least[j] ? totals[j] : part->least[j];
}

/* As idaq_front_add. */
IDAQ_ALWAYS_INLINE void
idaq_front_tree_add(IdaqMeter *meter, IdaqArena *arena, IdaqFrontTree *tree, const double *totals,
					double keep_from, int width)
{
	IdaqFrontPart *after = NULL;

	while (tree->low != NULL)
	{
		IdaqFrontPart *high = tree->low->after;
		int j = 1 + tree->objective;
		IdaqFrontPart *part = totals[j] < high->least[j] ? tree->low : high;

		idaq_front_part_widen(part, totals, width);
		idaq_meter_steps(meter, 1);
		tree = &part->tree;
		after = part->after;
	}
	idaq_front_add(meter, &tree->leaf, totals, keep_from, width);
	if (width > 3 && tree->leaf.count == IDAQ_LEAF_SIZE)
		idaq_front_tree_split(meter, arena, tree, after, width);
}

#endif
