/*
 * On a small graph a round would take too few nodes to gain anything, so the sample is a Dijkstra
 * search. That also makes ties fall there as they do in every earlier release.
 */
#include "sample.h"

void
idaq_take_exact_sample(IdaqMeter *meter, IdaqOrderedGraph *ordered, const IdaqTask *task,
					   IdaqDijkstra *search)
{
	const IdaqEnds *sources = &task->plan->query.sources;

	idaq_dijkstra_run(meter, search, sources, task->source, idaq_sample_goal(task->plan));
	idaq_ordered_clear(meter->host, ordered);
	for (uint32_t i = 0; i < search->touched_count; i++)
		idaq_ordered_add_slot(ordered, search->order[i]);

	/* The search leaves out a node whose cost overflows under the central lambda. */
	for (uint32_t entry = idaq_first_entry(sources, task->source);
		 entry < idaq_first_entry(sources, task->source + 1); entry++)
	{
		if (ordered->slot[sources->node[entry]] == IDAQ_NONE)
			idaq_ordered_add_slot(ordered, sources->node[entry]);
		idaq_meter_steps(meter, 1);
	}
	for (; ordered->developed_count < search->developed_count; ordered->developed_count++)
		idaq_ordered_expand(meter->host, ordered, ordered->developed_count);
	for (uint32_t stretch = 0; stretch <= ordered->arc_count / IDAQ_STRETCH; stretch++)
		ordered->reach[stretch] = ordered->slot_count;
	ordered->sample_slot_count = ordered->slot_count;
	ordered->sample_arc_count = ordered->arc_count;
}
