/* Taking the sample, which stops early as any search does. */
#include "pareto_sample.h"

#include <float.h>

void
idaq_pareto_sample_init(IdaqHost *host, IdaqParetoSample *sample, const IdaqGraph *graph)
{
	sample->totals =
		idaq_allocate_filled(host, graph->node_count, graph->width * sizeof(double), 0);
	sample->flags = IDAQ_NEW_ZEROED(host, uint8_t, graph->node_count);
	sample->node = IDAQ_NEW(host, uint32_t, graph->node_count);
	sample->count = 0;
}

void
idaq_pareto_sample_free(IdaqHost *host, IdaqParetoSample *sample)
{
	idaq_free(host, sample->totals);
	idaq_free(host, sample->flags);
	idaq_free(host, sample->node);
}

/* A weight that underflows must not narrow its range, hence DBL_MIN. */
static void
widen_weights(IdaqParetoSample *sample, const double *lambda, int width)
{
	double largest = 0;

	for (int j = 0; j < width; j++)
		largest = lambda[j] > largest ? lambda[j] : largest;
	for (int j = 0; j < width; j++)
	{
		double weight = lambda[j] / largest;

		if (weight < sample->least_weight[j])
			sample->least_weight[j] = weight < DBL_MIN ? 0 : weight;
		if (weight + DBL_MIN > sample->greatest_weight[j])
			sample->greatest_weight[j] = weight + DBL_MIN;
	}
}

static void
bound_weights(IdaqMeter *meter, IdaqParetoSample *sample, const IdaqPlan *plan)
{
	int width = plan->graph->width;

	for (int j = 0; j < width; j++)
	{
		sample->least_weight[j] = 1;
		sample->greatest_weight[j] = 0;
	}
	for (uint32_t i = 0; i < plan->query.lambda_count; i++)
	{
		widen_weights(sample, idaq_plan_lambda(plan, i), width);
		idaq_meter_steps(meter, width);
	}
}

/* Gives each node of the source the values of its cheapest entry. */
static void
start_totals(IdaqMeter *meter, IdaqParetoSample *sample, const IdaqDijkstra *search,
			 const IdaqPlan *plan, uint32_t source)
{
	const IdaqEnds *sources = &plan->query.sources;
	int width = plan->graph->width;

	for (uint32_t entry = idaq_first_entry(sources, source);
		 entry < idaq_first_entry(sources, source + 1); entry++)
	{
		size_t node = sources->node[entry];

		if (idaq_entry_cost(sources, entry, idaq_plan_lambda(plan, 0), width) == search->cost[node])
			idaq_copy_values(sample->totals + node * width,
							 idaq_entry_values(sources, entry, width), width);
		idaq_meter_steps(meter, 1);
	}
}

void
idaq_pareto_sample_take(IdaqMeter *meter, IdaqParetoSample *sample, IdaqDijkstra *search,
						const IdaqPlan *plan, uint32_t source)
{
	const IdaqGraph *graph = plan->graph;
	size_t width = graph->width;

	for (uint32_t i = 0; i < sample->count; i++)
	{
		sample->flags[sample->node[i]] = 0;
		idaq_poll_step(meter->host, i);
	}
	bound_weights(meter, sample, plan);
	idaq_dijkstra_run(meter, search, &plan->query.sources, source, idaq_plan_goal(plan, 0));
	start_totals(meter, sample, search, plan, source);

	sample->count = search->touched_count;
	for (uint32_t i = 0; i < sample->count; i++)
	{
		uint32_t node = search->order[i];
		uint32_t arc = search->predecessor_arc[node];
		double *totals = sample->totals + node * width;

		if (arc != IDAQ_NONE)
			idaq_extend(sample->totals + graph->tail[arc] * width, idaq_arc_values(graph, arc),
						totals, graph->width);
		sample->flags[node] = IDAQ_SAMPLED;
		sample->node[i] = node;
		idaq_poll_step(meter->host, i);
	}
	idaq_dijkstra_clear(meter, search);
}
