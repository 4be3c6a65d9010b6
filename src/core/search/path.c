/* Reading a path out of a tree, and summing it. */
#include "path.h"

#include <string.h>

void
idaq_path_trace(IdaqHost *host, const IdaqGraph *graph, const IdaqTrees *trees, int lane,
				uint32_t node, IdaqPath *path)
{
	size_t count = 0;
	size_t capacity = 0;

	for (uint32_t arc = idaq_trees_arc(trees, lane, node); arc != IDAQ_NONE;
		 arc = idaq_trees_arc(trees, lane, graph->tail[arc]))
	{
		if (count == capacity)
		{
			capacity = 2 * capacity + 64;
			path->arcs = idaq_reserve(host, path->arcs, capacity, sizeof(uint32_t));
		}
		path->arcs[count] = arc;
		idaq_poll_step(host, count++);
	}
	for (size_t i = 0; i < count / 2; i++)
	{
		uint32_t arc = path->arcs[i];

		path->arcs[i] = path->arcs[count - 1 - i];
		path->arcs[count - 1 - i] = arc;
	}
	path->arc_count = (uint32_t) count;
	idaq_path_sum(host, graph, path);
}

void
idaq_path_sum(IdaqHost *host, const IdaqGraph *graph, IdaqPath *path)
{
	memset(path->totals, 0, sizeof(path->totals));
	for (uint32_t i = 0; i < path->arc_count; i++)
	{
		const double *values = idaq_arc_values(graph, path->arcs[i]);

		for (int j = 0; j < graph->width; j++)
			path->totals[j] += values[j];
		idaq_poll_step(host, i);
	}
	for (int j = 0; j < graph->width; j++)
		if (isinf(path->totals[j]))
			idaq_fail(host, IDAQ_COST_OVERFLOW, NULL);
}

bool
idaq_totals_equal(const double *a, const double *b, int width)
{
	for (int j = 0; j < width; j++)
		if (fabs(a[j] - b[j]) > IDAQ_ROUNDING * (a[j] > b[j] ? a[j] : b[j]))
			return false;
	return true;
}
