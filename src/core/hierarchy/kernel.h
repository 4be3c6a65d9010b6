/* The hierarchy's inner loops, in a version for each kind of CPU. */
#ifndef IDAQ_HIERARCHY_KERNEL_H
#define IDAQ_HIERARCHY_KERNEL_H

#include "query.h"

typedef struct IdaqHierarchyKernel
{
	/* Fills a block of weights, for eight lambdas that are stored objective by objective. */
	void (*customize)(IdaqMeter *meter, const IdaqGraph *graph, const IdaqHierarchy *hierarchy,
					  const double *lambdas, IdaqWeights weights);

	/* Each completes the costs of one set of ancestors, from those that are entered. */
	void (*climb)(IdaqMeter *meter, IdaqClimb *search);
	void (*descend)(IdaqMeter *meter, IdaqClimb *search);
} IdaqHierarchyKernel;

IDAQ_DECLARE_KERNELS(IdaqHierarchyKernel, idaq_hierarchy);

#endif
