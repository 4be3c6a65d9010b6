/* idaq_costs: a row per source and node, with a cost for each lambda. */
#include "postgres.h"

#include <float.h>

#include "storage/shmem.h"

#include "core/arena.h"
#include "request.h"
#include "rows.h"

/* The costs from one block of trees, for the rows known when it came. */
typedef struct Columns
{
	struct Columns *next;
	int lane_count;
	uint32_t row_count;
	const uint32_t *lambda_index; /* the search's own, which outlasts the source */
	double cost[];                /* lane_count per row */
} Columns;

/* The rows of one source, which are complete only after its last tree. */
typedef struct Desk
{
	IdaqIdMap nodes; /* those that have a row */
	Columns *columns;
	IdaqArena arena;
} Desk;

typedef struct CostSink
{
	IdaqSink sink;
	IdaqCall *call;
	const IdaqGraph *graph;
	const IdaqQuery *query;
	Desk desk[IDAQ_MAX_THREADS];
	double *row;
} CostSink;

/* A cost above max_cost becomes infinite, which comes out as NULL. */
static inline void
copy_lanes(const IdaqTrees *trees, uint32_t node, double max_cost, double *restrict to)
{
	const double *cost =
		idaq_trees_has_entries(trees, node) ? trees->cost + idaq_trees_entry(trees, node) : NULL;

	for (int lane = 0; lane < trees->lane_count; lane++)
		to[lane] = cost != NULL && cost[lane] <= max_cost ? cost[lane] : INFINITY;
}

static void
add_reached_nodes(const CostSink *sink, Desk *desk, const IdaqTrees *trees)
{
	const IdaqQuery *query = sink->query;
	const uint32_t *nodes = query->targets != NULL ? query->targets : trees->node;
	uint32_t count = query->targets != NULL ? query->target_count : trees->node_count;
	double highest = Min(query->max_cost, DBL_MAX);

	for (uint32_t i = 0; i < count; i++)
	{
		int lane = 0;

		while (lane < trees->lane_count && idaq_trees_cost(trees, lane, nodes[i]) > highest)
			lane++;
		if (lane < trees->lane_count)
			idaq_id_map_add(sink->call->host, &desk->nodes, nodes[i]);
		idaq_poll_step(sink->call->host, i);
	}
}

static void
take(IdaqSink *base, int desk_number, const IdaqTrees *trees)
{
	CostSink *sink = (CostSink *) base;
	IdaqHost *host = sink->call->host;
	Desk *desk = &sink->desk[desk_number];

	/* Without max_cost, every lambda reaches the same nodes. */
	if (desk->columns == NULL || sink->query->max_cost != INFINITY)
		add_reached_nodes(sink, desk, trees);

	size_t size = mul_size(desk->nodes.count, trees->lane_count * sizeof(double));
	Columns *columns = idaq_arena_take(host, &desk->arena, add_size(sizeof(Columns), size));
	double *cost = columns->cost;

	*columns = (Columns){desk->columns, trees->lane_count, desk->nodes.count, trees->lambda_index};
	desk->columns = columns;
	for (uint32_t row = 0; row < columns->row_count; row++, cost += trees->lane_count)
	{
		copy_lanes(trees, (uint32_t) desk->nodes.id[row], sink->query->max_cost, cost);
		idaq_poll_step(host, row);
	}
}

static Datum
gather_row(const CostSink *sink, const Desk *desk, size_t row)
{
	double *restrict costs = sink->row;

	for (const Columns *columns = desk->columns; columns != NULL; columns = columns->next)
	{
		const double *cost =
			row < columns->row_count ? columns->cost + row * columns->lane_count : NULL;

		for (int lane = 0; lane < columns->lane_count; lane++)
			costs[columns->lambda_index[lane]] = cost != NULL ? cost[lane] : INFINITY;
	}
	return idaq_float8_array(sink->call, sink->row, sink->query->lambda_count);
}

static void
finish(IdaqSink *base, int desk_number, uint32_t source)
{
	CostSink *sink = (CostSink *) base;
	Desk *desk = &sink->desk[desk_number];
	const int64 *node_id = sink->graph->nodes.id;

	for (uint32_t row = 0; row < desk->nodes.count; row++)
	{
		Datum values[] = {Int64GetDatum(node_id[source]),
						  Int64GetDatum(node_id[desk->nodes.id[row]]), gather_row(sink, desk, row)};

		idaq_add_row(sink->call, values, NULL);
	}
	desk->columns = NULL;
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

	sink.row = IDAQ_NEW(call->host, double, request.query.lambda_count);
	idaq_search(call->host, request.network.searcher, &request.query, &sink.sink);
}

IDAQ_SQL_FUNCTION(idaq_costs, run_costs);
