/* The vector engine's loops, compiled once for each instruction set: see core/base/lanes.h. */
#include "block.h"

#define PREFETCH_DISTANCE 16

/* The CPU's own prefetcher falls behind on the arcs once they come from main memory. */
#define STREAM_DISTANCE 128

/* A local copy, which the compiler can keep in registers. */
KERNEL_INLINE void
load_lambdas(const IdaqBlock *block, Lanes *lambda, int width)
{
	lambda[0] = load_lanes(block->lambda[0]);
#pragma GCC unroll 6
	for (int j = 1; j < width; j++)
		lambda[j] = load_lanes(block->lambda[j]);
}

/* The arrays that relaxing an arc touches, as a local that no store can alias. */
typedef struct Arrays
{
	const IdaqOrderedArc *arc;
	const double *values;
	double *cost;
	uint32_t *predecessor_arc;
} Arrays;

KERNEL_INLINE Arrays
arrays_of(const IdaqBlock *block)
{
	return (Arrays){block->ordered.arc, block->ordered.values, block->cost, block->predecessor_arc};
}

KERNEL_INLINE Lanes
cost_at(Arrays arrays, size_t slot)
{
	return load_lanes(arrays.cost + slot * IDAQ_LANES);
}

/* Returns the lanes in which the arc's head improved. */
KERNEL_INLINE unsigned
relax(Arrays arrays, const Lanes *lambda, Lanes tail_cost, size_t arc, int width)
{
	size_t head = (size_t) arrays.arc[arc].head * IDAQ_LANES;

	return improve(arrays.cost + head, arrays.predecessor_arc + head,
				   add_dot(tail_cost, lambda, arrays.values + arc * width, width),
				   arrays.arc[arc].original);
}

KERNEL_INLINE void
prefetch_head(Arrays arrays, size_t arc)
{
	size_t head = (size_t) arrays.arc[arc].head * IDAQ_LANES;

	__builtin_prefetch(arrays.cost + head, 1);
	__builtin_prefetch(arrays.predecessor_arc + head, 1);
}

/*
 * One flat loop over arcs, with no branch on a node's degree or on an outcome. Improved earlier
 * slots are noted in a register: a store whose address hung on the outcome would hold up the next
 * arc's loads.
 */
KERNEL_INLINE void
sweep_arcs(IdaqMeter *meter, IdaqBlock *block, size_t first, size_t end, int width)
{
	const Arrays arrays = arrays_of(block);
	size_t last_arc = block->ordered.arc_count - 1;
	Lanes lambda[IDAQ_MAX_OBJECTIVES];

	load_lambdas(block, lambda, width);
	while (first < end)
	{
		size_t round_end = end - first < IDAQ_WORD_BITS ? end : first + IDAQ_WORD_BITS;
		size_t ahead = round_end + STREAM_DISTANCE <= last_arc ? STREAM_DISTANCE : 0;
		uint64_t improved = 0; /* bit i is for the arc i places before the last */

		for (size_t arc = first; arc < round_end; arc++)
		{
			uint32_t tail = arrays.arc[arc].tail;
			bool backward = arrays.arc[arc].head < tail;
			unsigned lanes = relax(arrays, lambda, cost_at(arrays, tail), arc, width);

			__builtin_prefetch(arrays.arc + arc + ahead);
			__builtin_prefetch(arrays.values + (arc + ahead) * width);
			improved = 2 * improved + ((lanes != 0) & backward);
		}
		for (; improved != 0; improved &= improved - 1)
			idaq_block_mark(block, arrays.arc[round_end - 1 - __builtin_ctzll(improved)].head);
		idaq_meter_developed(meter, 0, round_end - first);
		first = round_end;
	}
}

/*
 * Done just ahead of the sweep, this brings the slots into the cache in sequence. The stores are as
 * wide as the sweep's loads, which could not be forwarded from narrower ones.
 */
KERNEL_INLINE void
clear_ahead(IdaqHost *host, IdaqBlock *block, size_t end)
{
	const Arrays arrays = arrays_of(block);
	const Lanes unreached = load_lanes(idaq_unreached);
	size_t first = block->cleared_count;
	size_t ahead = block->ordered.slot_count - end >= IDAQ_WORD_BITS ? IDAQ_WORD_BITS : 0;

	if (end <= first)
		return;
	for (size_t slot = first; slot < end; slot++)
	{
		__builtin_prefetch(arrays.cost + (slot + ahead) * IDAQ_LANES, 1);
		__builtin_prefetch(arrays.predecessor_arc + (slot + ahead) * IDAQ_LANES, 1);
		store_lanes(arrays.cost + slot * IDAQ_LANES, unreached);
		memset(arrays.predecessor_arc + slot * IDAQ_LANES, 0xFF, IDAQ_LANES * sizeof(uint32_t));
		idaq_poll_step(host, slot);
	}
	block->cleared_count = end;
}

KERNEL_FUNCTION void
sweep(IdaqMeter *meter, IdaqBlock *block, uint32_t first, uint32_t end)
{
	const IdaqOrderedGraph *ordered = &block->ordered;

	clear_ahead(meter->host, block, idaq_ordered_reach(ordered, end - 1));
	IDAQ_WITH_WIDTH(ordered->graph->width, sweep_arcs(meter, block, ordered->out[first].first,
													  ordered->out[end - 1].end, WIDTH));
	idaq_meter_developed(meter, end - first, 0);
}

KERNEL_INLINE bool
worth_developing(const IdaqBlock *block, const Lanes *lambda, Lanes cost, uint32_t slot, int width)
{
	if (block->bounds != NULL)
		cost = add_dot(cost, lambda, idaq_block_bounds(block, slot), width);
	return lanes_below(cost, load_lanes(block->limit)) != 0;
}

KERNEL_INLINE uint64_t
correct_words(IdaqMeter *meter, IdaqBlock *block, uint32_t end_word, int width)
{
	const Arrays arrays = arrays_of(block);
	Lanes lambda[IDAQ_MAX_OBJECTIVES];
	uint64_t *pending = block->pending;
	uint32_t first_word = block->lowest_word;
	uint32_t lowest = end_word * IDAQ_WORD_BITS;
	uint64_t work = end_word - first_word;

	load_lambdas(block, lambda, width);
	for (uint32_t word = first_word; word < end_word; word++)
	{
		uint64_t bits = pending[word];
		uint64_t developed = 0;
		uint64_t scanned = 0;

		if (bits == 0)
			continue;
		for (; bits != 0; bits &= bits - 1)
		{
			uint32_t slot = word * IDAQ_WORD_BITS + __builtin_ctzll(bits);
			Lanes cost = cost_at(arrays, slot);

			pending[word] &= ~(bits & -bits);
			if (!worth_developing(block, lambda, cost, slot, width))
				continue;

			IdaqArcRange out = idaq_block_arcs(meter->host, block, slot);

			for (size_t arc = out.first; arc < out.end; arc++)
			{
				uint32_t head = arrays.arc[arc].head;
				uint32_t improved = relax(arrays, lambda, cost, arc, width) != 0;
				uint32_t marked = head | (improved - 1);

				pending[head / IDAQ_WORD_BITS] |= (uint64_t) improved << (head % IDAQ_WORD_BITS);
				lowest = marked < lowest ? marked : lowest;
				idaq_poll_step(meter->host, arc);
			}
			developed++;
			scanned += out.end - out.first;
		}
		work += developed + scanned;
		idaq_meter_developed(meter, developed, scanned);
	}
	block->lowest_word = lowest / IDAQ_WORD_BITS;
	return work;
}

KERNEL_FUNCTION uint64_t
correct(IdaqMeter *meter, IdaqBlock *block, uint32_t end_word)
{
	uint64_t work = 0;

	IDAQ_WITH_WIDTH(block->ordered.graph->width,
					work = correct_words(meter, block, end_word, WIDTH));
	return work;
}

/* A lane that needs the heap wanders over the sample's order, so little of it is in the cache. */
KERNEL_INLINE void
prefetch_arcs(Arrays arrays, IdaqArcRange out, int width)
{
	if (out.first == IDAQ_NONE)
		return;
	__builtin_prefetch(arrays.arc + out.first);
	__builtin_prefetch(arrays.arc + out.end);
	for (size_t line = 0; line < 3; line++)
		__builtin_prefetch((const char *) (arrays.values + (size_t) out.first * width) + 64 * line);
}

KERNEL_INLINE void
develop_arcs(IdaqHost *host, IdaqBlock *block, IdaqArcRange out, Lanes cost, IdaqHeap *heap,
			 int lane, int width)
{
	const Arrays arrays = arrays_of(block);

	for (size_t arc = out.first; arc < out.end; arc++)
	{
		size_t head = arrays.arc[arc].head;
		unsigned lanes = relax(arrays, (const Lanes *) block->lambda, cost, arc, width);

		block->undeveloped[head] |= lanes;
		if (lanes >> lane & 1)
		{
			prefetch_arcs(arrays, block->ordered.out[head], width);
			idaq_heap_offer(heap, head, arrays.cost[head * IDAQ_LANES + lane]);
		}
		idaq_poll_step(host, arc);
	}
}

KERNEL_FUNCTION void
develop(IdaqMeter *meter, IdaqBlock *block, uint32_t slot, IdaqHeap *heap, int lane)
{
	IdaqArcRange out = idaq_block_arcs(meter->host, block, slot);
	Lanes cost = cost_at(arrays_of(block), slot);

	if (heap->size > 0)
	{
		IdaqArcRange next = block->ordered.out[heap->node[0]];

		for (size_t arc = next.first; arc < next.end && arc < next.first + PREFETCH_DISTANCE; arc++)
			prefetch_head(arrays_of(block), arc);
	}
	block->undeveloped[slot] = 0;
	IDAQ_WITH_WIDTH(block->ordered.graph->width,
					develop_arcs(meter->host, block, out, cost, heap, lane, WIDTH));
	idaq_meter_developed(meter, 1, out.end - out.first);
}

const IdaqVectorKernel KERNEL(idaq_vector) = {sweep, correct, develop};
