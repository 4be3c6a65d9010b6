/* idaq_frontier and idaq_pareto: a row per route, for one source and target and no lambdas. */
#include "postgres.h"

#include "utils/array.h"
#include "utils/float.h"

#include "core/search/tradeoffs.h"
#include "pg/graph/network.h"
#include "pg/rows.h"
#include "pg/settings.h"

typedef struct Request
{
	IdaqCall *call;
	IdaqNetwork network;
	IdaqIds source;
	IdaqIds target;
	IdaqTrip trip;
	int32 route_count;
} Request;

static void
add_route(void *context, const IdaqPath *path, const double *lambda)
{
	Request *request = context;
	IdaqCall *call = request->call;
	const IdaqGraph *graph = request->network.graph;
	Datum values[5];
	Datum *value = values;

	if (request->route_count == PG_INT32_MAX)
		idaq_fail(call->host, IDAQ_TOO_LARGE, "The set has more than 2147483647 routes.");

	*value++ = Int32GetDatum(++request->route_count);
	if (lambda != NULL)
		*value++ = idaq_float8_array(call, lambda, graph->width);
	*value++ = idaq_float8_array(call, path->totals, graph->width);
	*value++ = idaq_node_id_array(call, graph, request->trip.source, path);
	*value = idaq_edge_id_array(call, graph, path);
	idaq_add_row(call, values, NULL);
}

/* Takes all arguments but the last. */
static void
take_request(IdaqCall *call, Request *request)
{
	*request = (Request){
		.call = call,
		.trip = {.settings = idaq_default_query(), .report = add_route, .context = request}};
	request->network = idaq_take_network(call);
	request->source = idaq_take_ids(call, "source");
	request->target = idaq_take_ids(call, "target");
	idaq_take_network_options(call, &request->network);
}

/* Returns false if a NULL argument leaves nothing to do. */
static bool
load_network(Request *request, IdaqWidthCheck check)
{
	if (request->network.is_null || request->source.is_null || request->target.is_null)
		return false;
	idaq_load_network(request->call, &request->network, IDAQ_WITH_EDGE_IDS, check);
	return true;
}

static bool
find_node(Request *request, IdaqIds id, const char *role, uint32_t *node)
{
	uint32_t count;
	const uint32_t *found = idaq_find_nodes(request->call, &request->network, id, role, &count);

	if (count > 0)
		*node = found[0];
	return count > 0;
}

/* Returns false, having warned of each, if the source or the target is in no edge. */
static bool
find_ends(Request *request)
{
	bool has_source = find_node(request, request->source, "source", &request->trip.source);

	return find_node(request, request->target, "target", &request->trip.target) && has_source;
}

static void
run_frontier(IdaqCall *call)
{
	Request request;

	take_request(call, &request);

	double tolerance = idaq_take_tolerance(call);

	if (!load_network(&request, (IdaqWidthCheck){0}))
		return;
	if (request.network.graph->width > IDAQ_MAX_FRONTIER_OBJECTIVES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("number of objectives (%d) exceeds the limit of %d for idaq_frontier",
					   request.network.graph->width, IDAQ_MAX_FRONTIER_OBJECTIVES),
				errhint("Name fewer columns in \"objectives\", or give idaq_routes the lambdas."));
	if (!find_ends(&request))
		return;

	call->account.hint = "Use a higher tolerance or fewer objectives, or have a superuser raise "
						 "idaq.max_memory.";
	idaq_find_frontier(call->host, request.network.searcher, &request.trip, tolerance);
}

/* Returns how many limits there are: 0 if the argument is NULL. */
static int
take_limits(IdaqCall *call, double *limits)
{
	Datum value;
	bool is_null;

	if (!idaq_take_argument(call, &value))
		return 0;

	ArrayType *array = DatumGetArrayTypeP(value);
	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));

	if (count == 0 || ARR_NDIM(array) > 1)
		ereport(
			ERROR,
			errcode(count == 0 ? ERRCODE_INVALID_PARAMETER_VALUE : ERRCODE_ARRAY_SUBSCRIPT_ERROR),
			errmsg("limits must be a one-dimensional array with an entry for each objective"),
			errhint("Write NULL for an objective that has no limit."));
	idaq_check_objective_count(count);

	ArrayIterator entries = array_create_iterator(array, 0, NULL);

	for (int j = 0; array_iterate(entries, &value, &is_null); j++)
	{
		limits[j] = is_null ? INFINITY : DatumGetFloat8(value);
		if (isnan(limits[j]) || limits[j] < 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("limits must be zero or more"),
					errdetail("Limit %d is %s.", j + 1, float8out_internal(limits[j])),
					errhint("Write NULL for an objective that has no limit."));
	}
	return count;
}

static void
run_pareto(IdaqCall *call)
{
	Request request;
	double limits[IDAQ_MAX_OBJECTIVES];

	take_request(call, &request);

	int limit_count = take_limits(call, limits);

	if (!load_network(&request, (IdaqWidthCheck){limit_count, "limits"}) || !find_ends(&request))
		return;

	call->account.hint = "A Pareto set can be exponentially large. Narrow the search with "
						 "\"limits\", or use idaq_frontier, which returns far fewer routes.";
	idaq_find_pareto(call->host, request.network.searcher, &request.trip,
					 limit_count > 0 ? limits : NULL);
}

IDAQ_SQL_FUNCTION(idaq_frontier, run_frontier);
IDAQ_SQL_FUNCTION(idaq_pareto, run_pareto);
