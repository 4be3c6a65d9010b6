/* One shortest-path tree for one lambda: the baseline engine's step, and the published one's
 * sample. */
#ifndef IDAQ_DIJKSTRA_H
#define IDAQ_DIJKSTRA_H

#include "core/base/meter.h"
#include "goal.h"

typedef struct IdaqDijkstra
{
	const IdaqGraph *graph;
	IdaqHeap heap; /* empty between searches */
	double *cost;  /* infinite for all but the touched nodes */
	uint32_t *predecessor_arc;

	/* The nodes in the order they were developed, then those that were only reached. */
	uint32_t *order;
	uint32_t developed_count;
	uint32_t touched_count;
} IdaqDijkstra;

extern void idaq_dijkstra_init(IdaqHost *host, IdaqDijkstra *search, const IdaqGraph *graph);
extern void idaq_dijkstra_free(IdaqHost *host, IdaqDijkstra *search);

/* Forgets the last search, in time proportional to what it touched. */
extern void idaq_dijkstra_clear(IdaqMeter *meter, IdaqDijkstra *search);

/* Searches under the goal's lambda, from one of the sources. */
extern void idaq_dijkstra_run(IdaqMeter *meter, IdaqDijkstra *search, const IdaqEnds *sources,
							  uint32_t source, IdaqGoal goal);

/* The caller fills in lambda_index. */
static inline IdaqTrees
idaq_dijkstra_tree(const IdaqDijkstra *search)
{
	return (IdaqTrees){.lane_count = 1,
					   .node_count = search->touched_count,
					   .node = search->order,
					   .stride = 1,
					   .cost = search->cost,
					   .predecessor_arc = search->predecessor_arc};
}

#endif
