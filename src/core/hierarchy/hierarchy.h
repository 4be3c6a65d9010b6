/*
 * A customizable contraction hierarchy (Dibbelt, Strasser and Wagner), with eight lambdas in each
 * weight. It never changes once it is built.
 *
 * Nodes are known here by their rank, their place in the order of elimination. Eliminating a node
 * links all its higher neighbours with each other, so every node's links lead to its ancestors in
 * the elimination tree, and its parent is the lowest of them. A link has a weight for each
 * direction: the cost of the best path between its ends that passes only lower nodes.
 */
#ifndef IDAQ_HIERARCHY_H
#define IDAQ_HIERARCHY_H

#include "core/base/lanes.h"
#include "core/graph/graph.h"

#define IDAQ_MAX_LINKS ((uint32_t) 1 << 30)

/* A shortcut is one direction of a link. Those that go up come first, under their links' numbers.
 */
typedef struct IdaqWeights
{
	double *cost; /* IDAQ_LANES per shortcut; infinite where there is no path */

	/*
	 * The same for what each cost consists of: an arc of the graph, marked with IDAQ_IS_ARC, or
	 * else the link from the highest node on the way to the shortcut's lower end. NULL if not
	 * needed.
	 */
	uint32_t *via;
} IdaqWeights;

#define IDAQ_IS_ARC ((uint32_t) 1 << 31)

typedef struct IdaqFill
{
	uint64_t link_count;
	uint64_t triangle_count; /* the work of finding a block's weights */
} IdaqFill;

typedef struct IdaqHierarchy
{
	uint32_t node_count;
	uint32_t link_count;
	uint64_t triangle_count;
	uint32_t height;    /* the most nodes from one up to its root */
	uint32_t *rank;     /* by node of the graph */
	uint32_t *first_up; /* by rank: its links end where the next one's start */
	uint32_t *upper;    /* by link, ascending for each node */
	uint32_t *shortcut; /* by arc of the graph: the one along it; IDAQ_NONE for a loop */

	IdaqIdMap prepared; /* numbers the prepared lambdas, by their hashes */
	double *lambdas;
	IdaqWeights weights; /* one block of lambdas after another */
} IdaqHierarchy;

/* Counts without taking more memory than the graph does, and stops once past most_links. */
extern IdaqFill idaq_count_fill(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order,
								uint64_t most_links);

/* The memory of a hierarchy, in bytes. */
extern uint64_t idaq_hierarchy_size(const IdaqGraph *graph, uint64_t link_count,
									uint32_t lambda_count);

/* order lists each node once. Returns NULL, before taking the memory, if it would pass most_links.
 */
extern IdaqHierarchy *idaq_link_hierarchy(IdaqHost *host, const IdaqGraph *graph,
										  const uint32_t *order, uint64_t most_links);
extern void idaq_hierarchy_free(IdaqHost *host, IdaqHierarchy *hierarchy);

/* Finds and keeps the weights for these lambdas. */
extern void idaq_prepare_lambdas(IdaqHost *host, const IdaqGraph *graph, IdaqHierarchy *hierarchy,
								 const double *lambdas, uint32_t count,
								 IdaqInstructions instructions);

/* The number of a prepared lambda, or IDAQ_NONE. */
extern uint32_t idaq_find_prepared(const IdaqHierarchy *hierarchy, const double *lambda, int width);

/* The weights for any lambdas, eight to a block. */
extern IdaqWeights idaq_customize(IdaqHost *host, const IdaqGraph *graph,
								  const IdaqHierarchy *hierarchy, const double *lambdas,
								  uint32_t count, bool with_via, IdaqInstructions instructions);

static inline uint32_t
idaq_blocks_for(uint32_t lambda_count)
{
	return (lambda_count + IDAQ_LANES - 1) / IDAQ_LANES;
}

/* How many costs a block of weights has. */
static inline size_t
idaq_block_entries(const IdaqHierarchy *hierarchy)
{
	return 2 * (size_t) hierarchy->link_count * IDAQ_LANES;
}

static inline IdaqWeights
idaq_weights_block(const IdaqHierarchy *hierarchy, IdaqWeights weights, uint32_t block)
{
	size_t first = block * idaq_block_entries(hierarchy);

	return (IdaqWeights){weights.cost + first, weights.via == NULL ? NULL : weights.via + first};
}

/* IDAQ_NONE for a root. */
static inline uint32_t
idaq_parent(const IdaqHierarchy *hierarchy, uint32_t rank)
{
	uint32_t link = hierarchy->first_up[rank];

	return link < hierarchy->first_up[rank + 1] ? hierarchy->upper[link] : IDAQ_NONE;
}

/* The link between two nodes, which must have one. */
static inline uint32_t
idaq_find_link(const IdaqHierarchy *hierarchy, uint32_t lower, uint32_t upper)
{
	uint32_t link = hierarchy->first_up[lower];

	for (uint32_t count = hierarchy->first_up[lower + 1] - link; count > 1; count -= count / 2)
		link += hierarchy->upper[link + count / 2] <= upper ? count / 2 : 0;
	return link;
}

#endif
