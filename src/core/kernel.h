/* The inner loops that work on eight lambdas at once, in a version for each kind of CPU. */
#ifndef IDAQ_KERNEL_H
#define IDAQ_KERNEL_H

#include "heap.h"
#include "label.h"
#include "meter.h"

/* Eight costs fill a cache line. */
#define IDAQ_LANES 8

typedef struct IdaqBlock IdaqBlock;

typedef struct IdaqKernel
{
	const char *name;

	/* Develops the sample's slots in a range once, marking only earlier slots as pending. */
	void (*sweep)(IdaqMeter *meter, IdaqBlock *block, uint32_t first, uint32_t end);

	/* Goes once over the pending slots of the words before end_word. Returns the work done. */
	uint64_t (*correct)(IdaqMeter *meter, IdaqBlock *block, uint32_t end_word);

	/* Develops a slot, and offers the heap every neighbour that improved in the given lane. */
	void (*develop)(IdaqMeter *meter, IdaqBlock *block, uint32_t slot, IdaqHeap *heap, int lane);

	/*
	 * For Is-Relevant: one path's cost under rows of eight lambdas, each stored objective by
	 * objective. Writes the costs, and per row a mask of the lanes under best. Returns whether any
	 * is.
	 */
	bool (*price)(const double *lambdas, int width, uint32_t row_count, const double *totals,
				  const double *best, double *cost, uint8_t *below);

	/* For Build-Sets: enters paths at their nodes, in each lane of one row where they are cheaper.
	 */
	void (*enter)(const double *lambdas, int width, size_t path_count, const IdaqPathEnd *end,
				  const double *totals, double *cost, uint32_t *predecessor_arc);

	/* For Adapt: notes in which lanes of one row each path is under the cost at its node. */
	void (*contest)(const double *lambdas, int width, size_t path_count, IdaqQueued *queue,
					const double *cost);
} IdaqKernel;

extern const IdaqKernel *idaq_kernel_portable(void);

/* NULL where the build or the CPU lacks AVX2. */
extern const IdaqKernel *idaq_kernel_avx2(void);

static inline const IdaqKernel *
idaq_kernel_for(const IdaqQuery *query)
{
	const IdaqKernel *kernel = query->portable ? NULL : idaq_kernel_avx2();

	return kernel != NULL ? kernel : idaq_kernel_portable();
}

#endif
