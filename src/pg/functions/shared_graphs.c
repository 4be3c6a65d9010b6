/* The rows of the view idaq_shared_graphs, from a copy of the registry. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "storage/proc.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/graph/registry.h"
#include "pg/rows.h"

static void
add_row(IdaqCall *call, const IdaqRegistry *registry, const IdaqSlot *slot, const int *pid)
{
	ArrayBuildState *pids = initArrayResult(INT4OID, CurrentMemoryContext, false);
	char digest[2 * IDAQ_FORMAT_DIGEST_SIZE + 1] = {0};
	bool is_ready = slot->state == IDAQ_SLOT_READY;

	for (int process = 0; process < MaxBackends; process++)
		if (idaq_is_holder(registry, slot, process))
			accumArrayResult(pids, Int32GetDatum(pid[process]), false, INT4OID,
							 CurrentMemoryContext);
	hex_encode((const char *) slot->label.key + IDAQ_FORMAT_DIGEST_AT, IDAQ_FORMAT_DIGEST_SIZE,
			   digest);

	Datum values[] = {
		CStringGetTextDatum(digest),           CStringGetTextDatum(is_ready ? "ready" : "opening"),
		Int64GetDatum(slot->label.node_count), Int64GetDatum(slot->label.arc_count),
		BoolGetDatum(slot->label.has_turns),   BoolGetDatum(slot->label.prepared),
		Int64GetDatum((int64) slot->size),     makeArrayResult(pids, CurrentMemoryContext),
		Int32GetDatum(slot->call_count),       TimestampTzGetDatum(slot->last_used)};
	bool nulls[lengthof(values)] = {0};

	nulls[lengthof(values) - 1] = !is_ready;
	idaq_add_row(call, values, nulls);
}

static void
run_list(IdaqCall *call)
{
	IdaqRegistry *registry = idaq_registry();
	size_t size = sizeof(IdaqRegistry) + MaxBackends * sizeof(uint32);
	IdaqRegistry *copy = palloc(size);
	int *pid = palloc(MaxBackends * sizeof(int));

	if (registry == NULL)
		return;
	LWLockAcquire(&registry->lock, LW_SHARED);
	memcpy(copy, registry, size);
	for (int process = 0; process < MaxBackends; process++)
		pid[process] = ProcGlobal->allProcs[process].pid;
	LWLockRelease(&registry->lock);
	for (const IdaqSlot *slot = copy->slot; slot < copy->slot + IDAQ_SHARED_SLOTS; slot++)
		if (slot->state != IDAQ_SLOT_FREE)
			add_row(call, copy, slot, pid);
}

IDAQ_SQL_FUNCTION(idaq_list_shared_graphs, run_list);
