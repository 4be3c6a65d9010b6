/* The heap's memory; its operations are inline in heap.h. */
#include "heap.h"

void
idaq_heap_reserve(IdaqHost *host, IdaqHeap *heap, uint32_t node_count)
{
	heap->size = 0;
	heap->key = IDAQ_NEW(host, uint64_t, (size_t) node_count + IDAQ_HEAP_ARITY);
	heap->node = IDAQ_NEW(host, uint32_t, node_count);
	heap->place = IDAQ_NEW(host, uint32_t, node_count);
}

void
idaq_heap_make_ready(IdaqHost *host, IdaqHeap *heap, uint32_t node_count)
{
	idaq_fill_bytes(host, heap->place, 0xFF, node_count * sizeof(uint32_t));
	idaq_heap_clear(host, heap);
}

void
idaq_heap_init(IdaqHost *host, IdaqHeap *heap, uint32_t node_count)
{
	idaq_heap_reserve(host, heap, node_count);
	idaq_heap_make_ready(host, heap, node_count);
}

void
idaq_heap_clear(IdaqHost *host, IdaqHeap *heap)
{
	for (size_t at = 0; at < heap->size; at++)
	{
		heap->place[heap->node[at]] = IDAQ_NONE;
		idaq_poll_step(host, at);
	}
	heap->size = 0;
	for (int at = 0; at < IDAQ_HEAP_ARITY; at++)
		heap->key[at] = UINT64_MAX;
}

void
idaq_heap_free(IdaqHost *host, IdaqHeap *heap)
{
	idaq_free(host, heap->key);
	idaq_free(host, heap->node);
	idaq_free(host, heap->place);
}
