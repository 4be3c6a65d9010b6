/* Streams the edges' rows straight from the executor, which keeps no copy of them. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/memutils.h"

#include "edge_source.h"

/* The callback's allocations are freed after each batch of this many rows. */
#define BATCH_ROWS 256

typedef struct Receiver
{
	DestReceiver executor; /* first, so that the executor's pointer is ours */
	const IdaqEdgeSource *source;
	IdaqRowCallback callback;
	void *context;
	MemoryContext batch_context;
	uint64 row_count;

	int count;
	int *column; /* in the source, of each wanted column */
	int *place;  /* in the query's result; ascending */
	Datum *values;
	bool *nulls;
} Receiver;

/* A query is analysed again if the catalog changed, and its values are about to be trusted. */
static void
start_receiving(DestReceiver *executor, int operation, TupleDesc row_type)
{
	const Receiver *receiver = (Receiver *) executor;

	(void) operation;
	for (int i = 0; i < receiver->count; i++)
		if (receiver->place[i] >= row_type->natts ||
			TupleDescAttr(row_type, receiver->place[i])->atttypid !=
				TupleDescAttr(receiver->source->columns, receiver->column[i])->atttypid)
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("columns of the %s changed during the call", receiver->source->noun));
}

static bool
receive_row(TupleTableSlot *slot, DestReceiver *executor)
{
	Receiver *receiver = (Receiver *) executor;

	slot_getsomeattrs(slot, receiver->place[receiver->count - 1] + 1);
	for (int i = 0; i < receiver->count; i++)
	{
		receiver->values[receiver->column[i]] = slot->tts_values[receiver->place[i]];
		receiver->nulls[receiver->column[i]] = slot->tts_isnull[receiver->place[i]];
	}

	MemoryContext executor_context = MemoryContextSwitchTo(receiver->batch_context);

	receiver->callback(receiver->context, receiver->values, receiver->nulls);
	MemoryContextSwitchTo(executor_context);
	if (++receiver->row_count % BATCH_ROWS == 0)
		MemoryContextReset(receiver->batch_context);
	return true;
}

static void
stop_receiving(DestReceiver *executor)
{
	(void) executor;
}

static SPIPlanPtr
prepare_select(const Receiver *receiver)
{
	StringInfoData query;

	initStringInfo(&query);
	for (int i = 0; i < receiver->count; i++)
		appendStringInfo(&query, "%s %s", i == 0 ? "SELECT" : ",",
						 quote_identifier(idaq_column_name(receiver->source, receiver->column[i])));
	appendStringInfo(&query, " FROM %s", receiver->source->from_item);
	return SPI_prepare(query.data, 0, NULL);
}

void
idaq_scan_edge_source(const IdaqEdgeSource *source, const Bitmapset *columns,
					  IdaqRowCallback callback, void *context)
{
	int column_count = source->columns->natts;
	Receiver receiver = {
		.executor = {receive_row, start_receiving, stop_receiving, stop_receiving, DestTuplestore},
		.source = source,
		.callback = callback,
		.context = context,
		.column = palloc(column_count * sizeof(int)),
		.place = palloc(column_count * sizeof(int)),
		.values = palloc(column_count * sizeof(Datum)),
		.nulls = palloc(column_count * sizeof(bool))};
	SPIExecuteOptions options = {.read_only = true, .dest = &receiver.executor};

	receiver.batch_context =
		AllocSetContextCreate(CurrentMemoryContext, "idaq edge batch", ALLOCSET_DEFAULT_SIZES);
	for (int column = -1; (column = bms_next_member(columns, column)) >= 0; receiver.count++)
	{
		receiver.column[receiver.count] = column;
		receiver.place[receiver.count] = source->plan != NULL ? column : receiver.count;
	}

	int level = idaq_forbid_writes();
	int status = SPI_execute_plan_extended(
		source->plan != NULL ? source->plan : prepare_select(&receiver), &options);

	if (status < 0)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("could not run the %s query: %s", source->noun, SPI_result_code_string(status)));
	idaq_allow_writes(level);
	MemoryContextDelete(receiver.batch_context);
}
