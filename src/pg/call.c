/*
 * Rows go to a tuplestore, so a search is over, and its threads and memory gone, before the
 * executor sees the first of them. No cursor or LIMIT can leave one half done.
 */
#include "postgres.h"

#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "call.h"
#include "rows.h"

/* Makes the call's memory context the current one. */
static IdaqCall *
begin_call(FunctionCallInfo fcinfo)
{
	MemoryContext context =
		AllocSetContextCreate(CurrentMemoryContext, "idaq call", ALLOCSET_DEFAULT_SIZES);
	IdaqCall *call = MemoryContextAllocZero(context, sizeof(IdaqCall));
	int argument_count;

	call->result_context = MemoryContextSwitchTo(context);
	call->fcinfo = fcinfo;
	call->backend_host = idaq_backend_host(context, &call->account);
	call->host = &call->backend_host.core;
	get_func_signature(fcinfo->flinfo->fn_oid, &call->argument_type, &argument_count);
	return call;
}

static void
end_call(IdaqCall *call, bool failed)
{
	idaq_backend_host_stop(&call->backend_host);
	if (call->open_graph != NULL)
		call->close_graph(call->open_graph, failed);
	MemoryContextSwitchTo(call->result_context);
	MemoryContextDelete(call->backend_host.context);
}

Datum
idaq_run_call(FunctionCallInfo fcinfo, void (*body)(IdaqCall *call))
{
	IdaqCall *call = begin_call(fcinfo);

	PG_TRY();
	{
		if (fcinfo->flinfo->fn_retset)
			idaq_rows_begin(call);
		body(call);
	}
	PG_CATCH();
	{
		/* A failed cursor would keep the memory until it is closed. */
		end_call(call, true);
		PG_RE_THROW();
	}
	PG_END_TRY();

	Datum result = call->result;

	end_call(call, false);
	return result;
}
