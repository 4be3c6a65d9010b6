/*
 * The state of the vector engine for one block of lambdas.
 *
 * Each slot holds best_v: a cost and a predecessor arc per lane. Developing a node relaxes its
 * arcs in all lanes at once. A lane changes only for a strictly lower cost, and adding an arc
 * never lowers one, so in whatever order nodes are developed the predecessors stay a tree and the
 * costs end as Dijkstra's, bit for bit.
 */
#ifndef IDAQ_BLOCK_H
#define IDAQ_BLOCK_H

#include <string.h>

#include "core/search/bounds.h"
#include "kernel.h"
#include "ordered_graph.h"

#define IDAQ_ALL_LANES 0xFF
#define IDAQ_WORD_BITS 64

struct IdaqBlock
{
	_Alignas(64) double lambda[IDAQ_MAX_OBJECTIVES][IDAQ_LANES];
	double limit[IDAQ_LANES]; /* a node at or above this in every lane is not worth developing */
	const IdaqBounds *bounds; /* if not NULL, added to a cost before it is held against limit */
	int lane_count;           /* the lanes after these repeat the last */
	const uint32_t *lambda_index;

	IdaqOrderedGraph ordered;
	uint32_t *bounds_place; /* of each of the sample's slots, given bounds */
	double *cost;
	uint32_t *predecessor_arc;
	uint32_t cleared_count; /* the slots whose costs belong to this block */

	/* The first pass: a bit for each slot with an undeveloped lane. All zero between blocks. */
	uint64_t *pending;
	uint32_t lowest_word; /* no word before this has a bit */

	/* The adapted queue: for each slot, a mask of its undeveloped lanes. */
	uint8_t *undeveloped;
};

static const _Alignas(64) double idaq_unreached[IDAQ_LANES] = {
	INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};

/* Makes every slot before end unreached, unless this block has used it already. */
static inline void
idaq_block_clear_until(IdaqHost *host, IdaqBlock *block, uint32_t end)
{
	for (size_t slot = block->cleared_count; slot < end; slot++)
	{
		idaq_copy_values(block->cost + slot * IDAQ_LANES, idaq_unreached, IDAQ_LANES);
		memset(block->predecessor_arc + slot * IDAQ_LANES, 0xFF, IDAQ_LANES * sizeof(uint32_t));
		block->undeveloped[slot] = 0;
		idaq_poll_step(host, slot);
	}
	if (end > block->cleared_count)
		block->cleared_count = end;
}

/* A slot's arcs, which are copied in first if it lies beyond the sample. */
IDAQ_ALWAYS_INLINE IdaqArcRange
idaq_block_arcs(IdaqHost *host, IdaqBlock *block, uint32_t slot)
{
	if (__builtin_expect(block->ordered.out[slot].first == IDAQ_NONE, 0))
	{
		idaq_ordered_expand(host, &block->ordered, slot);
		idaq_block_clear_until(host, block, block->ordered.slot_count);
	}
	return block->ordered.out[slot];
}

static inline const double *
idaq_block_bounds(const IdaqBlock *block, uint32_t slot)
{
	return slot < block->ordered.sample_slot_count
			   ? idaq_bounds_in(block->bounds, block->bounds_place[slot])
			   : idaq_bounds_at(block->bounds, block->ordered.node[slot]);
}

static inline uint32_t
idaq_words_for(uint32_t slots)
{
	return (slots + IDAQ_WORD_BITS - 1) / IDAQ_WORD_BITS;
}

static inline void
idaq_block_mark(IdaqBlock *block, uint32_t slot)
{
	uint32_t word = slot / IDAQ_WORD_BITS;

	block->pending[word] |= UINT64_C(1) << (slot % IDAQ_WORD_BITS);
	block->lowest_word = word < block->lowest_word ? word : block->lowest_word;
}

#endif
