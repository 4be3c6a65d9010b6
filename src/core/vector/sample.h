/* The sample search, which finds an order that is nearly right for every lambda of a plan. */
#ifndef IDAQ_SAMPLE_H
#define IDAQ_SAMPLE_H

#include "core/search/engine.h"
#include "ordered_graph.h"

/* The scratch memory that it needs for each node of the graph. */
#define IDAQ_SAMPLE_BYTES_PER_NODE 32

/* Makes the ordered graph anew, from the task's source. Every node of the source gets a slot. */
extern void idaq_take_sample(IdaqMeter *meter, IdaqOrderedGraph *ordered, const IdaqTask *task,
							 void *scratch);

#endif
