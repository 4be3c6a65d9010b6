/* idaq_paths, idaq_trees and idaq_stats: a whole tree for each lambda. */
#include "postgres.h"

#include "access/htup_details.h"
#include "miscadmin.h"
#include "portability/instr_time.h"
#include "utils/builtins.h"

#include "core/search/tree_totals.h"
#include "core/base/lanes.h"
#include "pg/rows.h"
#include "request.h"

#define NODES_PER_BATCH 32

typedef struct TreeSink
{
	IdaqSink sink;
	IdaqCall *call;
	const IdaqGraph *graph;
	double max_cost;
	IdaqTreeTotals *totals; /* for idaq_trees */
} TreeSink;

/* A row of idaq_paths without nulls, as it lies in a tuple. */
typedef struct PathRow
{
	int32 lambda_id;
	int64 node;
	int64 predecessor;
	float8 cost;
} PathRow;

static bool
has_row(const TreeSink *sink, double cost)
{
	return cost <= sink->max_cost && cost != INFINITY;
}

/* Fills in the rows of some nodes, none of them the source, and returns how many there are. */
static size_t
gather_paths(const TreeSink *sink, const IdaqTrees *trees, uint32_t first, uint32_t end,
			 PathRow *restrict rows)
{
	const int64 *node_id = sink->graph->nodes.id;
	const uint32_t *tail = sink->graph->tail;
	size_t count = 0;

	for (uint32_t i = first; i < end; i++)
	{
		size_t entry = idaq_trees_entry(trees, trees->node[i]);

		for (int lane = 0; lane < trees->lane_count; lane++, entry++)
			if (has_row(sink, trees->cost[entry]))
				rows[count++] =
					(PathRow){.lambda_id = (int32) trees->lambda_index[lane] + 1,
							  .node = node_id[trees->node[i]],
							  .predecessor = node_id[tail[trees->predecessor_arc[entry]]],
							  .cost = trees->cost[entry]};
	}
	return count;
}

/*
 * Rows are most of this function's time. So one tuple is formed and then overwritten, and the ids,
 * which lie scattered, are looked up for a batch at a time, where their cache misses overlap.
 */
static void
take_paths(IdaqSink *base, int desk, const IdaqTrees *trees)
{
	const TreeSink *sink = (TreeSink *) base;
	IdaqCall *call = sink->call;
	Datum values[] = {Int32GetDatum(0), Int64GetDatum(sink->graph->nodes.id[trees->node[0]]),
					  Int64GetDatum(0), Float8GetDatum(0)};
	HeapTuple tuple = heap_form_tuple(call->row_type, values, (bool[lengthof(values)]){0});
	PathRow rows[NODES_PER_BATCH * IDAQ_LANES];

	(void) desk;
	for (int lane = 0; lane < trees->lane_count; lane++)
	{
		values[0] = Int32GetDatum((int32) trees->lambda_index[lane] + 1);
		idaq_add_row(call, values, (bool[]){false, false, true, false});
	}
	for (uint32_t first = 1; first < trees->node_count; first += NODES_PER_BATCH)
	{
		size_t count =
			gather_paths(sink, trees, first, Min(first + NODES_PER_BATCH, trees->node_count), rows);

		for (size_t i = 0; i < count; i++)
		{
			PathRow *row = (PathRow *) GETSTRUCT(tuple);

			/* Field by field, as the padding must stay zero. */
			row->lambda_id = rows[i].lambda_id;
			row->node = rows[i].node;
			row->predecessor = rows[i].predecessor;
			row->cost = rows[i].cost;
			tuplestore_puttuple(call->rows, tuple);
		}
		CHECK_FOR_INTERRUPTS();
	}
	heap_freetuple(tuple);
}

static void
add_tree_rows(const TreeSink *sink, const IdaqTrees *trees, int lane)
{
	const IdaqGraph *graph = sink->graph;

	idaq_tree_totals_start(sink->totals, trees, lane);
	for (uint32_t i = 0; i < trees->node_count; i++)
	{
		uint32_t node = trees->node[i];
		double cost = idaq_trees_cost(trees, lane, node);

		idaq_poll_step(sink->call->host, i);
		if (!has_row(sink, cost))
			continue;

		uint32_t arc = idaq_trees_arc(trees, lane, node);
		bool is_source = arc == IDAQ_NONE;
		Datum values[] = {
			Int32GetDatum((int32) trees->lambda_index[lane] + 1),
			Int64GetDatum(graph->nodes.id[node]),
			Int64GetDatum(is_source ? 0 : graph->nodes.id[graph->tail[arc]]),
			Int64GetDatum(is_source ? 0 : graph->edge_id[arc]),
			Float8GetDatum(cost),
			idaq_float8_array(sink->call, idaq_tree_totals_at(sink->totals, node), graph->width)};

		idaq_add_row(sink->call, values,
					 (bool[]){false, false, is_source, is_source, false, false});
	}
}

static void
take_trees(IdaqSink *base, int desk, const IdaqTrees *trees)
{
	(void) desk;
	for (int lane = 0; lane < trees->lane_count; lane++)
		add_tree_rows((TreeSink *) base, trees, lane);
}

static bool
prepare(IdaqCall *call, IdaqRequest *request, IdaqEdgeIds edge_ids)
{
	*request = idaq_take_request(call, false);
	request->query.max_cost = idaq_take_max_cost(call);
	return idaq_prepare_request(call, request, edge_ids);
}

static void
return_trees(IdaqCall *call, IdaqEdgeIds edge_ids)
{
	IdaqRequest request;

	if (!prepare(call, &request, edge_ids))
		return;

	TreeSink sink = {{take_paths, NULL}, call, request.network.graph, request.query.max_cost, NULL};

	if (edge_ids == IDAQ_WITH_EDGE_IDS)
	{
		sink.sink.take = take_trees;
		sink.totals = idaq_tree_totals_create(call->host, sink.graph);
	}
	idaq_search(call->host, request.network.searcher, &request.query, &sink.sink);
}

static void
run_paths(IdaqCall *call)
{
	return_trees(call, IDAQ_WITHOUT_EDGE_IDS);
}

static void
run_trees(IdaqCall *call)
{
	return_trees(call, IDAQ_WITH_EDGE_IDS);
}

static void
discard_trees(IdaqSink *sink, int desk, const IdaqTrees *trees)
{
	(void) sink;
	(void) desk;
	(void) trees;
}

/* The milliseconds since the clock was last read. */
static double
lap_ms(instr_time *clock)
{
	instr_time start = *clock;
	instr_time lap;

	INSTR_TIME_SET_CURRENT(*clock);
	lap = *clock;
	INSTR_TIME_SUBTRACT(lap, start);
	return INSTR_TIME_GET_MILLISEC(lap);
}

static void
run_stats(IdaqCall *call)
{
	IdaqSink sink = {discard_trees, NULL};
	IdaqRequest request;
	instr_time clock;

	INSTR_TIME_SET_CURRENT(clock);
	if (!prepare(call, &request, IDAQ_WITHOUT_EDGE_IDS))
		return;

	double load_ms = lap_ms(&clock);
	IdaqReport report = idaq_search(call->host, request.network.searcher, &request.query, &sink);
	double search_ms = lap_ms(&clock);
	Datum values[] = {CStringGetTextDatum(report.engine),
					  CStringGetTextDatum(report.kernel),
					  Int64GetDatum(request.network.graph->node_count),
					  Int64GetDatum(request.network.graph->arc_count),
					  Int64GetDatum((int64) report.counters.developed),
					  Int64GetDatum((int64) report.counters.scanned),
					  Float8GetDatum(load_ms),
					  Float8GetDatum(search_ms),
					  Int64GetDatum((int64) call->account.peak)};

	idaq_add_row(call, values, NULL);
}

IDAQ_SQL_FUNCTION(idaq_paths, run_paths);
IDAQ_SQL_FUNCTION(idaq_trees, run_trees);
IDAQ_SQL_FUNCTION(idaq_stats, run_stats);
