/* idaq_build_graph and idaq_graph_info. */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "pg/graph/graph_value.h"
#include "pg/graph/network.h"

static IdaqFormatHeader
describe(const IdaqNetwork *network)
{
	const IdaqGraph *graph = network->graph;
	IdaqFormatHeader header = {.width = graph->width,
							   .node_count = graph->node_count,
							   .arc_count = graph->arc_count,
							   .with_edge_ids = graph->edge_id != NULL,
							   .directed = network->directed};

	for (int j = 0; j < graph->width; j++)
	{
		const char *name = network->objective_name[j];

		name = pg_server_to_any(name, (int) strlen(name), PG_UTF8);
		header.name[j] = pnstrdup(name, pg_encoding_mbcliplen(PG_UTF8, name, (int) strlen(name),
															  IDAQ_FORMAT_NAME_SIZE - 1));
	}
	return header;
}

static void
run_build_graph(IdaqCall *call)
{
	IdaqNetwork network = idaq_take_network(call);

	idaq_take_network_options(call, &network);
	if (network.is_null)
	{
		call->fcinfo->isnull = true;
		return;
	}
	idaq_load_network(call, &network, IDAQ_WITH_EDGE_IDS_IF_ANY, (IdaqWidthCheck){0});
	idaq_return_graph(call, describe(&network), network.graph, &(IdaqAdditions){0});
}

IDAQ_SQL_FUNCTION(idaq_build_graph, run_build_graph);

PG_FUNCTION_INFO_V1(idaq_graph_info);

Datum
idaq_graph_info(PG_FUNCTION_ARGS)
{
	IdaqFormatHeader header = idaq_peek_header(PG_GETARG_DATUM(0));
	Datum names[IDAQ_MAX_OBJECTIVES];
	TupleDesc row_type;

	for (int j = 0; j < header.width; j++)
		names[j] = CStringGetTextDatum(idaq_objective_name(&header, j));

	Datum values[] = {
		Int64GetDatum(header.node_count),
		Int64GetDatum(header.arc_count),
		PointerGetDatum(construct_array(names, header.width, TEXTOID, -1, false, TYPALIGN_INT)),
		Int64GetDatum((int64) idaq_format_size(&header)),
		BoolGetDatum(header.directed),
		BoolGetDatum(header.with_edge_ids),
		Int32GetDatum((int32) idaq_format_version(&header))};

	get_call_result_type(fcinfo, NULL, &row_type);
	return HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(row_type), values, (bool[lengthof(values)]){0}));
}
