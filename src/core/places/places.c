/* A route that starts within an edge is in the state that the edge alone leads to. */
#include "places.h"

static const double zeros[IDAQ_MAX_OBJECTIVES];

/* A state lists its arcs in the order of the streets. */
uint32_t
idaq_arc_from_state(const IdaqGraph *graph, uint32_t state, uint32_t street_arc)
{
	uint32_t low = graph->first_out[state];
	uint32_t end = graph->first_out[state + 1];

	for (uint32_t high = end; low < high;)
	{
		uint32_t middle = low + (high - low) / 2;

		if (idaq_street_arc(graph, middle) < street_arc)
			low = middle + 1;
		else
			high = middle;
	}
	return low < end && idaq_street_arc(graph, low) == street_arc ? low : IDAQ_NONE;
}

void
idaq_add_share(const IdaqGraph *graph, uint32_t street_arc, double share, double *totals)
{
	const double *values = idaq_arc_values(idaq_streets(graph), street_arc);

	for (int j = 0; j < graph->width; j++)
		totals[j] += share * values[j];
}

void
idaq_entering_values(const IdaqGraph *graph, uint32_t arc, double share, double *values)
{
	uint32_t street_arc = idaq_street_arc(graph, arc);

	/* What an arc costs beyond its street is the penalty for turning into it. */
	for (int j = 0; j < graph->width; j++)
		values[j] =
			idaq_arc_values(graph, arc)[j] - idaq_arc_values(idaq_streets(graph), street_arc)[j];
	idaq_add_share(graph, street_arc, share, values);
}

void
idaq_add_departures(IdaqHost *host, const IdaqGraph *graph, const IdaqPlace *place,
					IdaqEndList *list)
{
	if (place->junction != IDAQ_NONE)
		idaq_end_list_add(host, list, place->junction, zeros, graph->width);
	for (uint32_t number = 0; number < place->way_count; number++)
	{
		const IdaqWay *way = &place->way[number];
		double values[IDAQ_MAX_OBJECTIVES] = {0};

		idaq_add_share(graph, way->arc, 1 - way->along, values);
		idaq_end_list_add(host, list, graph->head[way->arc], values, graph->width);
	}
}

void
idaq_add_arrivals(IdaqHost *host, const IdaqGraph *graph, const IdaqPlace *place, IdaqEndList *list)
{
	for (uint32_t i = 0;
		 place->junction != IDAQ_NONE && i < idaq_state_count(graph, place->junction); i++)
		idaq_end_list_add(host, list, idaq_state(graph, place->junction, i), zeros, graph->width);
	for (uint32_t number = 0; number < place->way_count; number++)
	{
		const IdaqWay *way = &place->way[number];
		uint32_t junction = graph->tail[way->arc];

		for (uint32_t i = 0; i < idaq_state_count(graph, junction); i++)
		{
			uint32_t state = idaq_state(graph, junction, i);
			uint32_t arc = idaq_arc_from_state(graph, state, way->arc);
			double values[IDAQ_MAX_OBJECTIVES];

			idaq_poll_step(host, i);
			if (arc == IDAQ_NONE)
				continue;
			idaq_entering_values(graph, arc, way->along, values);
			idaq_end_list_add(host, list, state, values, graph->width);
		}
	}
}
