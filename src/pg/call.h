/* One call of a SQL function that loads or searches a graph: its memory and its clean-up. */
#ifndef IDAQ_PG_CALL_H
#define IDAQ_PG_CALL_H

#include "fmgr.h"
#include "utils/tuplestore.h"

#include "backend_host.h"

typedef struct IdaqCall
{
	FunctionCallInfo fcinfo;
	Oid *argument_type;
	int next_argument;

	IdaqHost *host; /* that of backend_host */
	IdaqBackendHost backend_host;
	IdaqAccount account;
	struct IdaqOpenGraph *open_graph; /* the stored graph in use, if any */
	void (*close_graph)(struct IdaqOpenGraph *open, bool failed); /* raises no error */

	/* For a set-returning function; see rows.h. */
	Tuplestorestate *rows;
	TupleDesc row_type;
	MemoryContext row_context;

	/* For any other. */
	Datum result;
	MemoryContext result_context;
} IdaqCall;

/*
 * Runs body in a memory context that ends with the call. However the call ends, its threads are
 * joined before its memory goes.
 */
extern Datum idaq_run_call(FunctionCallInfo fcinfo, void (*body)(IdaqCall *call));

/* Defines the SQL-callable function that runs body. */
#define IDAQ_SQL_FUNCTION(name, body)                                                              \
	PG_FUNCTION_INFO_V1(name);                                                                     \
	Datum name(PG_FUNCTION_ARGS)                                                                   \
	{                                                                                              \
		return idaq_run_call(fcinfo, body);                                                        \
	}                                                                                              \
	extern int no_such_variable

#endif
