/* The sample search, which finds an order that is nearly right for every lambda of a plan. */
#ifndef IDAQ_SAMPLE_H
#define IDAQ_SAMPLE_H

#include "core/search/dijkstra.h"
#include "core/search/engine.h"
#include "ordered_graph.h"

/* The scratch memory that it needs for each node of the graph. */
#define IDAQ_SAMPLE_BYTES_PER_NODE 32

/* Makes the ordered graph anew, from the task's source. Every node of the source gets a slot. */
extern void idaq_take_sample(IdaqMeter *meter, IdaqOrderedGraph *ordered, const IdaqTask *task,
							 void *scratch);

/* The same for a small graph. */
extern void idaq_take_exact_sample(IdaqMeter *meter, IdaqOrderedGraph *ordered,
								   const IdaqTask *task, IdaqDijkstra *search);

static inline IdaqGoal
idaq_sample_goal(const IdaqPlan *plan)
{
	IdaqGoal goal = idaq_goal_of(&plan->query, plan->central_lambda, plan->graph->width);

	goal.max_cost = plan->central_max_cost;
	return goal;
}

#endif
