/* Making, copying and freeing lists of ends. */
#include "ends.h"

void
idaq_end_list_add(IdaqHost *host, IdaqEndList *list, uint32_t node, const double *values, int width)
{
	size_t entry = list->entry_count;

	if (entry == IDAQ_MAX_COUNT)
		idaq_fail(host, IDAQ_TOO_LARGE, "A search can have at most 2147483647 ends.");
	list->node = idaq_reserve(host, list->node, entry + 1, sizeof(uint32_t));
	list->node[entry] = node;
	if (values != NULL)
	{
		list->values = idaq_reserve(host, list->values, entry + 1, width * sizeof(double));
		idaq_copy_values(list->values + entry * width, values, width);
	}
	idaq_poll_step(host, list->entry_count++);
}

void
idaq_end_list_close(IdaqHost *host, IdaqEndList *list)
{
	list->node = idaq_reserve(host, list->node, 0, sizeof(uint32_t));
	list->first = idaq_reserve(host, list->first, (size_t) list->count + 2, sizeof(uint32_t));
	list->first[0] = 0;
	list->first[++list->count] = list->entry_count;
}

void
idaq_end_list_free(IdaqHost *host, IdaqEndList *list)
{
	IdaqEnds ends = idaq_ends_of(list);

	idaq_ends_free(host, &ends);
	*list = (IdaqEndList){0};
}

IdaqEnds
idaq_ends_at(IdaqHost *host, const IdaqGraph *graph, const uint32_t *junctions, uint32_t count)
{
	IdaqEndList list = {0};

	if (!idaq_has_turns(graph))
		return (IdaqEnds){.count = count,
						  .node = idaq_duplicate(host, junctions, count, sizeof(uint32_t))};
	for (uint32_t i = 0; i < count; i++)
	{
		for (uint32_t number = 0; number < idaq_state_count(graph, junctions[i]); number++)
			idaq_end_list_add(host, &list, idaq_state(graph, junctions[i], number), NULL, 0);
		idaq_end_list_close(host, &list);
	}
	return idaq_ends_of(&list);
}

IdaqEnds
idaq_ends_copy(IdaqHost *host, const IdaqEnds *ends, int width)
{
	uint32_t entry_count = idaq_first_entry(ends, ends->count);

	return (IdaqEnds){
		.count = ends->count,
		.node = idaq_duplicate(host, ends->node, entry_count, sizeof(uint32_t)),
		.first = idaq_duplicate(host, ends->first, (size_t) ends->count + 1, sizeof(uint32_t)),
		.values = idaq_duplicate(host, ends->values, entry_count, width * sizeof(double))};
}

void
idaq_ends_free(IdaqHost *host, IdaqEnds *ends)
{
	idaq_free(host, (void *) ends->node);
	idaq_free(host, (void *) ends->first);
	idaq_free(host, (void *) ends->values);
	*ends = (IdaqEnds){0};
}

uint32_t
idaq_end_entry_at(const IdaqEnds *ends, uint32_t end, uint32_t node, const double *lambda,
				  int width)
{
	IdaqArrival best = {INFINITY, IDAQ_NONE};

	for (uint32_t entry = idaq_first_entry(ends, end); entry < idaq_first_entry(ends, end + 1);
		 entry++)
	{
		if (ends->node[entry] != node)
			continue;

		double cost = idaq_entry_cost(ends, entry, lambda, width);

		if (cost < best.cost || best.entry == IDAQ_NONE)
			best = (IdaqArrival){cost, entry};
	}
	return best.entry;
}
