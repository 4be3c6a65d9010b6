/*
 * A 4-ary min-heap of node numbers with decrease-key.
 *
 * Keys are costs, kept as their bit patterns: those of non-negative doubles sort as integers, and
 * integers let the compiler pick the least of four children without a branch. The places after
 * the last entry hold the largest key, so every parent has four children to look at.
 */
#ifndef IDAQ_HEAP_H
#define IDAQ_HEAP_H

#include "id_map.h"

#define IDAQ_HEAP_ARITY 4

typedef struct IdaqHeap
{
	size_t size;
	uint64_t *key;
	uint32_t *node;
	uint32_t *place; /* by node; IDAQ_NONE if it is not in the heap */
} IdaqHeap;

typedef union IdaqHeapKey
{
	double cost;
	uint64_t bits;
} IdaqHeapKey;

extern void idaq_heap_init(IdaqHost *host, IdaqHeap *heap, uint32_t node_count);

/* The same in two steps, for a heap that may never be needed: only the second touches memory. */
extern void idaq_heap_reserve(IdaqHost *host, IdaqHeap *heap, uint32_t node_count);
extern void idaq_heap_make_ready(IdaqHost *host, IdaqHeap *heap, uint32_t node_count);

extern void idaq_heap_clear(IdaqHost *host, IdaqHeap *heap);
extern void idaq_heap_free(IdaqHost *host, IdaqHeap *heap);

IDAQ_ALWAYS_INLINE double
idaq_heap_least(const IdaqHeap *heap)
{
	return (IdaqHeapKey){.bits = heap->key[0]}.cost;
}

IDAQ_ALWAYS_INLINE void
idaq_heap_put(IdaqHeap *heap, size_t at, uint64_t key, uint32_t node)
{
	heap->key[at] = key;
	heap->node[at] = node;
	heap->place[node] = (uint32_t) at;
}

IDAQ_ALWAYS_INLINE void
idaq_heap_sift_up(IdaqHeap *heap, size_t at, uint64_t key, uint32_t node)
{
	while (at > 0)
	{
		size_t parent = (at - 1) / IDAQ_HEAP_ARITY;

		if (heap->key[parent] <= key)
			break;
		idaq_heap_put(heap, at, heap->key[parent], heap->node[parent]);
		at = parent;
	}
	idaq_heap_put(heap, at, key, node);
}

/* Inserts the node, or lowers its key. */
IDAQ_ALWAYS_INLINE void
idaq_heap_offer(IdaqHeap *heap, uint32_t node, double cost)
{
	size_t at = heap->place[node];

	if (at == IDAQ_NONE)
	{
		at = heap->size++;
		heap->key[at + IDAQ_HEAP_ARITY] = UINT64_MAX;
	}
	idaq_heap_sift_up(heap, at, (IdaqHeapKey){.cost = cost}.bits, node);
}

/* Sinks the hole to a leaf first: the last entry, which fills it, rarely belongs much higher. */
IDAQ_ALWAYS_INLINE uint32_t
idaq_heap_pop(IdaqHeap *heap)
{
	uint32_t least = heap->node[0];
	size_t last = --heap->size;
	uint64_t last_key = heap->key[last];
	size_t hole = 0;

	heap->key[last] = UINT64_MAX;
	for (size_t first = 1; first < last; first = IDAQ_HEAP_ARITY * hole + 1)
	{
		const uint64_t *key = heap->key + first;
		size_t left = key[1] < key[0];
		size_t right = 2 + (key[3] < key[2]);
		uint64_t left_key = key[1] < key[0] ? key[1] : key[0];
		uint64_t right_key = key[3] < key[2] ? key[3] : key[2];
		size_t child = first + left + ((right - left) & -(size_t) (right_key < left_key));

		idaq_heap_put(heap, hole, heap->key[child], heap->node[child]);
		hole = child;
	}
	if (last > 0)
		idaq_heap_sift_up(heap, hole, last_key, heap->node[last]);
	heap->place[least] = IDAQ_NONE;
	return least;
}

#endif
