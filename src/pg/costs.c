/* idaq_costs: a row per source and node, with a cost for each lambda. */
#include "postgres.h"

#include "core/arena.h"
#include "request.h"
#include "rows.h"

/* The rows of one source, which are complete only after its last tree. */
typedef struct Desk
{
	IdaqIdMap nodes; /* those that have a row */
	double **costs;
	IdaqArena arena;
} Desk;

typedef struct CostSink
{
	IdaqSink sink;
	IdaqCall *call;
	const IdaqGraph *graph;
	const IdaqQuery *query;
	Desk desk[IDAQ_MAX_THREADS];
} CostSink;

/* A new row has every cost infinite, which comes out as NULL. */
static double *
row_for(CostSink *sink, Desk *desk, uint32_t node)
{
	IdaqHost *host = sink->call->host;
	uint32_t lambda_count = sink->query->lambda_count;
	uint32_t row_count = desk->nodes.count;
	uint32_t row = idaq_id_map_add(host, &desk->nodes, node);

	if (row == row_count)
	{
		desk->costs = idaq_reserve(host, desk->costs, (size_t) row + 1, sizeof(double *));
		desk->costs[row] = idaq_arena_take(host, &desk->arena, lambda_count * sizeof(double));
		for (uint32_t i = 0; i < lambda_count; i++)
			desk->costs[row][i] = INFINITY;
		host->poll(host);
	}
	return desk->costs[row];
}

static void
take(IdaqSink *base, int desk, const IdaqTrees *trees)
{
	CostSink *sink = (CostSink *) base;
	const IdaqQuery *query = sink->query;
	const uint32_t *nodes = query->targets != NULL ? query->targets : trees->node;
	uint32_t count = query->targets != NULL ? query->target_count : trees->node_count;

	for (uint32_t i = 0; i < count; i++)
	{
		double *costs = NULL;

		for (int lane = 0; lane < trees->lane_count; lane++)
		{
			double cost = idaq_trees_cost(trees, lane, nodes[i]);

			if (cost > query->max_cost || cost == INFINITY)
				continue;
			if (costs == NULL)
				costs = row_for(sink, &sink->desk[desk], nodes[i]);
			costs[trees->lambda_index[lane]] = cost;
		}
		idaq_poll_step(sink->call->host, i);
	}
}

static void
finish(IdaqSink *base, int desk_number, uint32_t source)
{
	CostSink *sink = (CostSink *) base;
	Desk *desk = &sink->desk[desk_number];
	const int64 *node_id = sink->graph->nodes.id;

	for (uint32_t row = 0; row < desk->nodes.count; row++)
	{
		Datum values[] = {
			Int64GetDatum(node_id[source]), Int64GetDatum(node_id[desk->nodes.id[row]]),
			idaq_float8_array(sink->call, desk->costs[row], sink->query->lambda_count)};

		idaq_add_row(sink->call, values, NULL);
	}
	idaq_id_map_free(sink->call->host, &desk->nodes);
	idaq_arena_clear(sink->call->host, &desk->arena);
}

static void
run_costs(IdaqCall *call)
{
	IdaqRequest request = idaq_take_request(call, false);

	request.query.max_cost = idaq_take_max_cost(call);
	request.targets = idaq_take_ids(call, "targets");
	if (!idaq_prepare_request(call, &request, IDAQ_WITHOUT_EDGE_IDS))
		return;

	CostSink sink = {.sink = {take, finish},
					 .call = call,
					 .graph = request.network.graph,
					 .query = &request.query};

	idaq_search(call->host, request.network.searcher, &request.query, &sink.sink);
}

IDAQ_SQL_FUNCTION(idaq_costs, run_costs);
