/*
 * The state of the vector engine for one block of lambdas, and the kernels that advance it.
 *
 * Each slot holds best_v: a cost and a predecessor arc per lane. Developing a node relaxes its
 * arcs in all lanes at once. A lane changes only for a strictly lower cost, and adding an arc
 * never lowers one, so in whatever order nodes are developed the predecessors stay a tree and the
 * costs end as Dijkstra's, bit for bit.
 */
#ifndef IDAQ_BLOCK_H
#define IDAQ_BLOCK_H

#include "bounds.h"
#include "ordered_graph.h"

/* Eight costs fill a cache line. */
#define IDAQ_LANES 8
#define IDAQ_ALL_LANES 0xFF
#define IDAQ_WORD_BITS 64

typedef struct IdaqBlock
{
	_Alignas(64) double lambda[IDAQ_MAX_OBJECTIVES][IDAQ_LANES];
	double limit[IDAQ_LANES]; /* a node at or above this in every lane is not worth developing */
	const IdaqBounds *bounds; /* if not NULL, added to a cost before it is held against limit */
	int lane_count;           /* the lanes after these repeat the last */

	IdaqOrderedGraph ordered;
	double *cost;
	uint32_t *predecessor_arc;
	uint32_t cleared_count; /* the slots whose costs belong to this block */

	/* The first pass: a bit for each slot with an undeveloped lane. All zero between blocks. */
	uint64_t *pending;
	uint32_t lowest_word; /* no word before this has a bit */

	/* The adapted queue: for each slot, a mask of its undeveloped lanes. */
	uint8_t *undeveloped;
} IdaqBlock;

typedef struct IdaqKernel
{
	const char *name;

	/* Develops the sample's slots in a range once, marking only earlier slots as pending. */
	void (*sweep)(IdaqMeter *meter, IdaqBlock *block, uint32_t first, uint32_t end);

	/* Goes once over the pending slots of the words before end_word. Returns the work done. */
	uint64_t (*correct)(IdaqMeter *meter, IdaqBlock *block, uint32_t end_word);

	/* Develops a slot, and offers the heap every neighbour that improved in the given lane. */
	void (*develop)(IdaqMeter *meter, IdaqBlock *block, uint32_t slot, IdaqHeap *heap, int lane);
} IdaqKernel;

extern const IdaqKernel *idaq_kernel_portable(void);

/* NULL where the build or the CPU lacks AVX2. */
extern const IdaqKernel *idaq_kernel_avx2(void);

/* Makes every slot before end unreached, unless this block has used it already. */
static inline void
idaq_block_clear_until(IdaqHost *host, IdaqBlock *block, uint32_t end)
{
	static const double unreached[IDAQ_LANES] = {INFINITY, INFINITY, INFINITY, INFINITY,
												 INFINITY, INFINITY, INFINITY, INFINITY};

	for (size_t slot = block->cleared_count; slot < end; slot++)
	{
		idaq_copy_values(block->cost + slot * IDAQ_LANES, unreached, IDAQ_LANES);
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

static inline void
idaq_block_mark(IdaqBlock *block, uint32_t slot)
{
	uint32_t word = slot / IDAQ_WORD_BITS;

	block->pending[word] |= UINT64_C(1) << (slot % IDAQ_WORD_BITS);
	block->lowest_word = word < block->lowest_word ? word : block->lowest_word;
}

#endif
