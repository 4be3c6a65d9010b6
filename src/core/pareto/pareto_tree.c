/* Leaves split near the median, by each objective but the first in turn. */
#include "pareto_tree.h"

/* The value of an objective that parts a leaf most evenly; 0 if all its entries have the same. */
static double
find_median(const IdaqFront *leaf, int objective, int width)
{
	double median = 0;
	size_t best_balance = 0;

	for (size_t i = 0; i < leaf->count; i++)
	{
		double value = leaf->totals[i * width + objective];
		size_t below = 0;

		for (size_t k = 0; k < leaf->count; k++)
			below += leaf->totals[k * width + objective] < value;
		if (below * (leaf->count - below) > best_balance)
		{
			median = value;
			best_balance = below * (leaf->count - below);
		}
	}
	return median;
}

static IdaqFrontPart *
new_part(IdaqHost *host, IdaqArena *arena, const IdaqFrontTree *parent, IdaqFrontPart *after,
		 int width)
{
	IdaqFrontPart *part =
		idaq_arena_take(host, arena, sizeof(IdaqFrontPart) + width * sizeof(double));

	*part =
		(IdaqFrontPart){.tree.objective = (parent->objective + 1) % (width - 1), .after = after};
	for (int j = 0; j < width; j++)
		part->least[j] = INFINITY;
	return part;
}

/* Deals the entries out in order, which keeps both new leaves sorted. */
static void
split_at(IdaqHost *host, IdaqArena *arena, IdaqFrontTree *tree, IdaqFrontPart *after, double median,
		 int width)
{
	IdaqFrontPart *high = new_part(host, arena, tree, after, width);
	const IdaqFront whole = tree->leaf;

	tree->leaf = (IdaqFront){0};
	tree->low = new_part(host, arena, tree, high, width);
	tree->low->tree.leaf = (IdaqFront){whole.totals, 0, whole.capacity};
	high->tree.leaf =
		(IdaqFront){idaq_allocate(host, whole.count, width * sizeof(double)), 0, whole.count};
	for (size_t i = 0; i < whole.count; i++)
	{
		const double *entry = whole.totals + i * width;
		IdaqFrontPart *part = entry[1 + tree->objective] < median ? tree->low : high;
		IdaqFront *leaf = &part->tree.leaf;

		idaq_front_part_widen(part, entry, width);
		memmove(leaf->totals + leaf->count++ * width, entry, width * sizeof(double));
	}
}

void
idaq_front_tree_split(IdaqMeter *meter, IdaqArena *arena, IdaqFrontTree *tree, IdaqFrontPart *after,
					  int width)
{
	for (int tried = 1; tried < width; tried++)
	{
		double median = find_median(&tree->leaf, 1 + tree->objective, width);

		idaq_meter_steps(meter, IDAQ_LEAF_SIZE * IDAQ_LEAF_SIZE);
		if (median > 0)
		{
			split_at(meter->host, arena, tree, after, median, width);
			return;
		}
		tree->objective = (tree->objective + 1) % (width - 1);
	}
}

void
idaq_front_tree_free(IdaqMeter *meter, IdaqFrontTree *tree)
{
	idaq_free(meter->host, tree->leaf.totals);
	for (IdaqFrontPart *part = tree->low; part != NULL;
		 part = part->tree.low != NULL ? part->tree.low : part->after)
	{
		idaq_free(meter->host, part->tree.leaf.totals);
		idaq_meter_steps(meter, 16);
	}
}
