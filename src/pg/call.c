/*
 * Rows go to a tuplestore, so a search is over, and its threads and memory gone, before the
 * executor sees the first of them. No cursor or LIMIT can leave one half done.
 */
#include "postgres.h"

#include "storage/ipc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "call.h"
#include "graph_cache.h"
#include "rows.h"

/* Makes the call's memory context the current one. */
static IdaqCall *
begin_call(FunctionCallInfo fcinfo)
{
	MemoryContext context =
		AllocSetContextCreate(CurrentMemoryContext, "idaq call", ALLOCSET_DEFAULT_SIZES);
	IdaqCall *call = MemoryContextAllocZero(context, sizeof(IdaqCall));
	int argument_count;

	MemoryContextSwitchTo(context);
	call->fcinfo = fcinfo;
	call->backend_host = idaq_backend_host(context, &call->account);
	call->host = &call->backend_host.core;
	get_func_signature(fcinfo->flinfo->fn_oid, &call->argument_type, &argument_count);
	return call;
}

/* Runs on an error, and also when the backend is terminated, which no PG_CATCH would see. */
static void
abandon_call(int code, Datum argument)
{
	IdaqCall *call = (IdaqCall *) DatumGetPointer(argument);

	idaq_stop_threads(call->host);
	if (call->open_graph != NULL)
		idaq_graph_cache_close(call->open_graph, true);
}

static void
end_call(IdaqCall *call, MemoryContext caller_context)
{
	if (call->open_graph != NULL)
		idaq_graph_cache_close(call->open_graph, false);
	MemoryContextSwitchTo(caller_context);
	MemoryContextDelete(call->backend_host.context);
}

Datum
idaq_run_call(FunctionCallInfo fcinfo, void (*body)(IdaqCall *call))
{
	MemoryContext caller_context = CurrentMemoryContext;
	IdaqCall *call = begin_call(fcinfo);

	call->result_context = caller_context;
	if (fcinfo->flinfo->fn_retset)
		idaq_rows_begin(call);

	PG_ENSURE_ERROR_CLEANUP(abandon_call, PointerGetDatum(call));
	body(call);
	PG_END_ENSURE_ERROR_CLEANUP(abandon_call, PointerGetDatum(call));

	Datum result = call->result;

	end_call(call, caller_context);
	return result;
}
