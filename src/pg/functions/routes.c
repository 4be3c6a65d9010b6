/* idaq_routes: a row per distinct route between a source and a target. */
#include "postgres.h"

#include "core/search/routes.h"
#include "pg/rows.h"
#include "request.h"

typedef struct RouteRows
{
	IdaqCall *call;
	const IdaqGraph *graph;
	int32 count;
} RouteRows;

static void
add_route(void *context, const IdaqRoute *route)
{
	RouteRows *rows = context;
	IdaqCall *call = rows->call;
	const IdaqGraph *graph = rows->graph;

	if (rows->count == PG_INT32_MAX)
		idaq_fail(call->host, IDAQ_TOO_LARGE, "One call can return at most 2147483647 routes.");
	rows->count++;

	Datum values[] = {Int32GetDatum(rows->count),
					  Int64GetDatum(graph->nodes.id[route->source]),
					  Int64GetDatum(graph->nodes.id[route->target]),
					  idaq_lambda_id_array(call, route->lambda_index, route->lambda_count),
					  idaq_float8_array(call, route->cost, route->lambda_count),
					  idaq_float8_array(call, route->path->totals, graph->width),
					  idaq_node_id_array(call, graph, route->source, route->path),
					  idaq_edge_id_array(call, graph, route->path)};

	idaq_add_row(call, values, NULL);
}

static void
run_routes(IdaqCall *call)
{
	IdaqRequest request = idaq_take_request(call, true);

	if (request.targets.is_null || !idaq_prepare_request(call, &request, IDAQ_WITH_EDGE_IDS))
		return;

	RouteRows rows = {call, request.network.graph, 0};

	idaq_find_routes(call->host, request.network.searcher, &request.query, add_route, &rows);
}

IDAQ_SQL_FUNCTION(idaq_routes, run_routes);
