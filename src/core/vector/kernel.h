/* The vector engine's inner loops, in a version for each kind of CPU. */
#ifndef IDAQ_VECTOR_KERNEL_H
#define IDAQ_VECTOR_KERNEL_H

#include "core/base/heap.h"
#include "core/base/lanes.h"
#include "core/base/meter.h"

typedef struct IdaqBlock IdaqBlock;

typedef struct IdaqVectorKernel
{
	/* Develops the sample's slots in a range once, marking only earlier slots as pending. */
	void (*sweep)(IdaqMeter *meter, IdaqBlock *block, uint32_t first, uint32_t end);

	/* Goes once over the pending slots of the words before end_word. Returns the work done. */
	uint64_t (*correct)(IdaqMeter *meter, IdaqBlock *block, uint32_t end_word);

	/* Develops a slot, and offers the heap every neighbour that improved in the given lane. */
	void (*develop)(IdaqMeter *meter, IdaqBlock *block, uint32_t slot, IdaqHeap *heap, int lane);
} IdaqVectorKernel;

IDAQ_DECLARE_KERNELS(IdaqVectorKernel, idaq_vector);

#endif
