/* The scan as it runs. */
#ifndef IDAQ_PG_SCAN_STATE_H
#define IDAQ_PG_SCAN_STATE_H

#include "pg/functions/stream.h"
#include "scan.h"

/* What EXPLAIN ANALYZE shows: of the latest call, but with the times of all. */
typedef struct IdaqScanFacts
{
	IdaqReport report; /* without an engine until a search has begun */
	uint32 node_count;
	uint32 arc_count;
	double load_ms;
	double search_ms;
} IdaqScanFacts;

typedef struct IdaqScanState
{
	CustomScanState base;
	FuncExpr *function;
	const IdaqStreamKind *kind;
	FunctionCallInfo fcinfo;
	List *arguments;
	Bitmapset *parameters; /* that the arguments read */

	/* For each column of the scan tuple, that of the stream; the ordinality comes after those. */
	int column[IDAQ_STREAM_COLUMNS + 1];
	int column_count;
	bool with_ordinality;
	uint32 wanted;

	MemoryContext call_context; /* holds the arguments and the call */
	IdaqStream *stream;         /* NULL until the first row is asked for */
	int batch_size;
	int next_row;
	int64 ordinality;

	/* Where rows may be asked for again, they are kept as they pass. */
	bool must_spool;
	bool may_go_back;
	Tuplestorestate *spool;
	TupleTableSlot *spooled;
	bool exhausted;

	IdaqScanFacts facts; /* of the calls that have ended */
} IdaqScanState;

/* The facts with those of the open call. */
extern IdaqScanFacts idaq_scan_facts(const IdaqScanState *scan);

extern void idaq_explain_scan(CustomScanState *node, List *ancestors, struct ExplainState *explain);

#endif
