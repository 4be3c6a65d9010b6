/* A node mostly comes after its predecessors, so the climb to a known root is mostly one step. */
#include "tree_roots.h"

#include <string.h>

#include "core/base/lanes.h"

struct IdaqTreeRoots
{
	IdaqHost *host;
	const IdaqGraph *graph;
	const IdaqTrees *trees;
	uint32_t *root; /* laid out as the trees' entries; IDAQ_NONE until it is known */
};

IdaqTreeRoots *
idaq_tree_roots_create(IdaqHost *host, const IdaqGraph *graph)
{
	IdaqTreeRoots *roots = IDAQ_NEW(host, IdaqTreeRoots, 1);

	*roots = (IdaqTreeRoots){.host = host, .graph = graph};
	roots->root = idaq_allocate(host, graph->node_count, IDAQ_LANES * sizeof(uint32_t));
	return roots;
}

void
idaq_tree_roots_free(IdaqTreeRoots *roots)
{
	idaq_free(roots->host, roots->root);
	idaq_free(roots->host, roots);
}

void
idaq_tree_roots_start(IdaqTreeRoots *roots, const IdaqTrees *trees)
{
	roots->trees = trees;
	for (uint32_t i = 0; i < trees->node_count; i++)
	{
		uint32_t *root = roots->root + idaq_trees_entry(trees, trees->node[i]);

		if (trees->stride == IDAQ_LANES)
			memset(root, 0xFF, IDAQ_LANES * sizeof(uint32_t));
		else
			*root = IDAQ_NONE;
		idaq_poll_step(roots->host, i);
	}
}

static uint32_t
climb(IdaqTreeRoots *roots, int lane, uint32_t node)
{
	const IdaqTrees *trees = roots->trees;
	const uint32_t *tail = roots->graph->tail;
	uint32_t top = node;
	size_t entry = idaq_trees_entry(trees, top) + lane;
	uint64_t step = 0;

	for (; roots->root[entry] == IDAQ_NONE && trees->predecessor_arc[entry] != IDAQ_NONE;
		 idaq_poll_step(roots->host, step++))
	{
		top = tail[trees->predecessor_arc[entry]];
		entry = idaq_trees_entry(trees, top) + lane;
	}

	uint32_t root = roots->root[entry] != IDAQ_NONE ? roots->root[entry] : top;

	for (; node != top; idaq_poll_step(roots->host, step++))
	{
		entry = idaq_trees_entry(trees, node) + lane;
		roots->root[entry] = root;
		node = tail[trees->predecessor_arc[entry]];
	}
	return root;
}

const uint32_t *
idaq_tree_roots_at(IdaqTreeRoots *roots, uint32_t node)
{
	const IdaqTrees *trees = roots->trees;
	size_t entry = idaq_trees_entry(trees, node);
	const uint32_t *arc = trees->predecessor_arc + entry;
	uint32_t *root = roots->root + entry;
	const uint32_t *above = root;

	for (int lane = 0, known = -1; lane < trees->lane_count; lane++)
	{
		if (isinf(trees->cost[entry + lane]))
			continue;
		if (arc[lane] != IDAQ_NONE && (known < 0 || arc[lane] != arc[known]))
		{
			above = roots->root + idaq_trees_entry(trees, roots->graph->tail[arc[lane]]);
			known = lane;
		}
		root[lane] = arc[lane] != IDAQ_NONE && above[lane] != IDAQ_NONE ? above[lane]
																		: climb(roots, lane, node);
	}
	return root;
}
