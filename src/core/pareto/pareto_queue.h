/* The labels that wait to be settled: a binary heap with two keys. */
#ifndef IDAQ_PARETO_QUEUE_H
#define IDAQ_PARETO_QUEUE_H

#include "core/base/host.h"

typedef struct IdaqWaiting
{
	uint64_t key;
	double tie_key;
	struct IdaqParetoLabel *label;
} IdaqWaiting;

/* All zeros is an empty queue. */
typedef struct IdaqLabelQueue
{
	/*
	 * The least entry, if it has a label. Good bounds often make a label's own extension the next
	 * to be settled, and that one then never enters the heap.
	 */
	IdaqWaiting least;
	IdaqWaiting *heap;
	size_t count;
	size_t capacity;
} IdaqLabelQueue;

IDAQ_ALWAYS_INLINE bool
idaq_waits_less(const IdaqWaiting *a, const IdaqWaiting *b)
{
	return (a->key < b->key) | ((a->key == b->key) & (a->tie_key < b->tie_key));
}

IDAQ_ALWAYS_INLINE void
idaq_label_queue_lift(IdaqLabelQueue *queue, size_t hole, IdaqWaiting entry)
{
	for (; hole > 0 && idaq_waits_less(&entry, &queue->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
		queue->heap[hole] = queue->heap[(hole - 1) / 2];
	queue->heap[hole] = entry;
}

static inline void
idaq_label_queue_push(IdaqHost *host, IdaqLabelQueue *queue, IdaqWaiting entry)
{
	IdaqWaiting least = queue->least;

	if (least.label != NULL ? idaq_waits_less(&entry, &least)
							: queue->count == 0 || !idaq_waits_less(queue->heap, &entry))
	{
		queue->least = entry;
		if (least.label == NULL)
			return;
		entry = least;
	}
	if (queue->count == queue->capacity)
	{
		queue->capacity = 2 * queue->capacity + 64;
		queue->heap = idaq_reserve(host, queue->heap, queue->capacity, sizeof(IdaqWaiting));
	}
	idaq_label_queue_lift(queue, queue->count++, entry);
}

/* Returns NULL if the queue is empty. */
static inline struct IdaqParetoLabel *
idaq_label_queue_pop(IdaqLabelQueue *queue)
{
	struct IdaqParetoLabel *label = queue->least.label;
	size_t hole = 0;

	queue->least.label = NULL;
	if (label != NULL || queue->count == 0)
		return label;

	label = queue->heap[0].label;
	queue->count--;
	for (size_t child = 1; child < queue->count; child = 2 * hole + 1)
	{
		child += idaq_waits_less(&queue->heap[child + 1], &queue->heap[child]);
		queue->heap[hole] = queue->heap[child];
		hole = child;
	}
	idaq_label_queue_lift(queue, hole, queue->heap[queue->count]);
	return label;
}

#endif
