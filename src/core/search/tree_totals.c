/* A node is summed once, after climbing to its nearest ancestor that already has been. */
#include "tree_totals.h"

struct IdaqTreeTotals
{
	IdaqHost *host;
	const IdaqGraph *graph;
	const IdaqTrees *trees;
	int lane;
	double *totals; /* width per node */
	bool *summed;   /* set only for the tree's nodes */
	uint32_t *climbed;
};

IdaqTreeTotals *
idaq_tree_totals_create(IdaqHost *host, const IdaqGraph *graph)
{
	IdaqTreeTotals *totals = IDAQ_NEW(host, IdaqTreeTotals, 1);

	*totals = (IdaqTreeTotals){.host = host, .graph = graph};
	totals->totals = idaq_allocate(host, graph->node_count, graph->width * sizeof(double));
	totals->summed = IDAQ_NEW(host, bool, graph->node_count);
	totals->climbed = IDAQ_NEW(host, uint32_t, graph->node_count);
	return totals;
}

void
idaq_tree_totals_free(IdaqTreeTotals *totals)
{
	idaq_free(totals->host, totals->totals);
	idaq_free(totals->host, totals->summed);
	idaq_free(totals->host, totals->climbed);
	idaq_free(totals->host, totals);
}

static double *
totals_of(const IdaqTreeTotals *totals, uint32_t node)
{
	return totals->totals + (size_t) node * totals->graph->width;
}

void
idaq_tree_totals_start(IdaqTreeTotals *totals, const IdaqTrees *trees, int lane)
{
	totals->trees = trees;
	totals->lane = lane;
	for (uint32_t i = 0; i < trees->node_count; i++)
	{
		totals->summed[trees->node[i]] = i == 0;
		idaq_poll_step(totals->host, i);
	}
	for (int j = 0; j < totals->graph->width; j++)
		totals_of(totals, trees->node[0])[j] = 0;
}

const double *
idaq_tree_totals_at(IdaqTreeTotals *totals, uint32_t node)
{
	const IdaqGraph *graph = totals->graph;
	size_t depth = 0;

	for (uint32_t above = node; !totals->summed[above]; depth++)
	{
		totals->climbed[depth] = idaq_trees_arc(totals->trees, totals->lane, above);
		above = graph->tail[totals->climbed[depth]];
		idaq_poll_step(totals->host, depth);
	}
	while (depth > 0)
	{
		uint32_t arc = totals->climbed[--depth];
		double *sum = totals_of(totals, graph->head[arc]);

		for (int j = 0; j < graph->width; j++)
		{
			sum[j] = totals_of(totals, graph->tail[arc])[j] + idaq_arc_values(graph, arc)[j];
			if (isinf(sum[j]))
				idaq_fail(totals->host, IDAQ_COST_OVERFLOW, NULL);
		}
		totals->summed[graph->head[arc]] = true;
		idaq_poll_step(totals->host, depth);
	}
	return totals_of(totals, node);
}
