/* idaq_costs: a row per source and node, with a cost for each lambda. */
#include "postgres.h"

#include <float.h>

#include "storage/shmem.h"

#include "core/base/arena.h"
#include "core/base/lanes.h"
#include "pg/rows.h"
#include "request.h"

/* The hardware does not follow as many streams as a row is gathered from. */
#define ROWS_AHEAD 8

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
	uint32_t *node; /* by row */
	uint32_t row_count;
	IdaqIdMap listed; /* the same nodes, if later trees may add to them */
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

	if (cost != NULL && trees->lane_count == IDAQ_LANES && max_cost == INFINITY)
	{
		memcpy(to, cost, IDAQ_LANES * sizeof(double));
		return;
	}
	for (int lane = 0; lane < trees->lane_count; lane++)
		to[lane] = cost != NULL && cost[lane] <= max_cost ? cost[lane] : INFINITY;
}

/* Without max_cost, every lambda reaches the same nodes. */
static bool
rows_may_grow(const CostSink *sink)
{
	return sink->query->max_cost != INFINITY;
}

static void
add_row_if_new(const CostSink *sink, Desk *desk, uint32_t node)
{
	IdaqHost *host = sink->call->host;

	if (rows_may_grow(sink) && idaq_id_map_add(host, &desk->listed, node) < desk->row_count)
		return;
	desk->node = idaq_reserve(host, desk->node, (size_t) desk->row_count + 1, sizeof(uint32_t));
	desk->node[desk->row_count++] = node;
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
			add_row_if_new(sink, desk, nodes[i]);
		idaq_poll_step(sink->call->host, i);
	}
}

static void
take(IdaqSink *base, int desk_number, const IdaqTrees *trees)
{
	CostSink *sink = (CostSink *) base;
	IdaqHost *host = sink->call->host;
	Desk *desk = &sink->desk[desk_number];

	if (desk->columns == NULL || rows_may_grow(sink))
		add_reached_nodes(sink, desk, trees);

	size_t size = mul_size(desk->row_count, trees->lane_count * sizeof(double));
	Columns *columns = idaq_arena_take(host, &desk->arena, add_size(sizeof(Columns), size));
	double *cost = columns->cost;

	*columns = (Columns){desk->columns, trees->lane_count, desk->row_count, trees->lambda_index};
	desk->columns = columns;
	for (uint32_t row = 0; row < columns->row_count; row++, cost += trees->lane_count)
	{
		copy_lanes(trees, desk->node[row], sink->query->max_cost, cost);
		idaq_poll_step(host, row);
	}
}

IDAQ_ALWAYS_INLINE void
spread_lanes(const Columns *columns, size_t row, int lane_count, double *restrict by_lambda)
{
	const uint32_t *lambda_index = columns->lambda_index;

	if (row + ROWS_AHEAD < columns->row_count)
		__builtin_prefetch(columns->cost + (row + ROWS_AHEAD) * lane_count);
#pragma GCC unroll 8
	for (int lane = 0; lane < lane_count; lane++)
		by_lambda[lambda_index[lane]] =
			row < columns->row_count ? columns->cost[row * lane_count + lane] : INFINITY;
}

static Datum
gather_row(const CostSink *sink, const Desk *desk, size_t row)
{
	for (const Columns *columns = desk->columns; columns != NULL; columns = columns->next)
	{
		if (columns->lane_count == IDAQ_LANES)
			spread_lanes(columns, row, IDAQ_LANES, sink->row);
		else
			spread_lanes(columns, row, columns->lane_count, sink->row);
	}
	return idaq_float8_array(sink->call, sink->row, sink->query->lambda_count);
}

static void
finish(IdaqSink *base, int desk_number, uint32_t source)
{
	CostSink *sink = (CostSink *) base;
	Desk *desk = &sink->desk[desk_number];
	const int64 *node_id = sink->graph->nodes.id;

	for (uint32_t row = 0; row < desk->row_count; row++)
	{
		Datum values[] = {Int64GetDatum(node_id[source]), Int64GetDatum(node_id[desk->node[row]]),
						  gather_row(sink, desk, row)};

		idaq_add_row(sink->call, values, NULL);
	}
	desk->columns = NULL;
	desk->row_count = 0;
	idaq_id_map_free(sink->call->host, &desk->listed);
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
