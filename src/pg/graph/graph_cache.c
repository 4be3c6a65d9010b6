/*
 * A graph is known by the digest of its content and by nothing else, so an entry cannot go stale:
 * it serves only a caller who holds an equal value, whichever table or transaction that came from.
 *
 * No SQL runs between opening a graph and closing it, so only one is ever in use.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "utils/memutils.h"

#include "pg/settings.h"
#include "graph_cache.h"
#include "graph_value.h"

/* Few, since a graph that a refresh has replaced stays until others push it out. */
#define MAX_OPEN_GRAPHS 4

/* About what a graph needs while it is opened and searched, per byte of its value. */
#define ROOM_PER_BYTE 3

/* The most recently used comes first. */
static dlist_head open_graphs = DLIST_STATIC_INIT(open_graphs);

static IdaqOpenGraph *
find_open(const struct varlena *key)
{
	dlist_iter at;

	dlist_foreach (at, &open_graphs)
	{
		IdaqOpenGraph *open = dlist_container(IdaqOpenGraph, link, at.cur);

		if (VARSIZE_ANY_EXHDR(key) == sizeof(open->key) &&
			memcmp(VARDATA_ANY(key), open->key, sizeof(open->key)) == 0)
			return open;
	}
	return NULL;
}

static uint64
held_by(const IdaqOpenGraph *open)
{
	return open->graph_host.held + open->searcher_host.held;
}

/* Keeps the most recently used graphs, as many as leave this much of idaq.max_memory free. */
static void
evict(int most_graphs, uint64 free_bytes)
{
	dlist_mutable_iter at;
	uint64 taken = free_bytes;
	int count = 0;

	dlist_foreach_modify (at, &open_graphs)
	{
		IdaqOpenGraph *open = dlist_container(IdaqOpenGraph, link, at.cur);

		if (count < most_graphs && taken + held_by(open) <= idaq_memory_limit())
		{
			count++;
			taken += held_by(open);
			continue;
		}
		dlist_delete(&open->link);
		MemoryContextDelete(open->graph_host.context);
	}
}

/* The entry belongs to the call until it is whole, so an error leaves nothing behind. */
static IdaqOpenGraph *
decode(IdaqCall *call, const uint8 *bytes, size_t size)
{
	MemoryContext context =
		AllocSetContextCreate(CurrentMemoryContext, "idaq graph", ALLOCSET_DEFAULT_SIZES);
	IdaqOpenGraph *open = MemoryContextAllocZero(context, sizeof(IdaqOpenGraph));
	IdaqFormatHeader header = idaq_check_seal(call->host, bytes, size);

	memcpy(open->key, bytes, sizeof(open->key));
	open->graph_host = idaq_backend_host(context, &call->account);
	open->searcher_host = idaq_backend_host(
		AllocSetContextCreate(context, "idaq searcher", ALLOCSET_DEFAULT_SIZES), NULL);
	open->graph = idaq_format_read(&open->graph_host.core, bytes, size);
	open->graph_host.account = NULL;
	for (int j = 0; j < header.width; j++)
		open->objective_name[j] = MemoryContextStrdup(context, idaq_objective_name(&header, j));

	MemoryContextSetParent(context, TopMemoryContext);
	dlist_push_head(&open_graphs, &open->link);
	return open;
}

static IdaqOpenGraph *
open_anew(IdaqCall *call, Datum datum)
{
	uint64 size = toast_raw_datum_size(datum);
	uint64 copy_size = VARATT_IS_EXTENDED(DatumGetPointer(datum)) ? size : 0;

	evict(MAX_OPEN_GRAPHS - 1, call->account.held + ROOM_PER_BYTE * size);
	idaq_account_charge(&call->account, copy_size);

	struct varlena *value = PG_DETOAST_DATUM_PACKED(datum);
	IdaqOpenGraph *open =
		decode(call, (const uint8 *) VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));

	if ((Pointer) value != DatumGetPointer(datum))
		pfree(value);
	idaq_account_refund(&call->account, copy_size);
	return open;
}

static void
drop_searcher(IdaqOpenGraph *open)
{
	MemoryContextReset(open->searcher_host.context);
	open->searcher_host.held = 0;
	open->searcher = NULL;
}

static void
close_graph(IdaqOpenGraph *open, bool failed)
{
	open->searcher_host.account = NULL;
	if (failed)
		drop_searcher(open);
	evict(MAX_OPEN_GRAPHS, 0);
}

void
idaq_graph_cache_open(IdaqCall *call, Datum value)
{
	IdaqOpenGraph *open = find_open(PG_DETOAST_DATUM_SLICE(value, 0, IDAQ_FORMAT_DIGESTED_FROM));

	call->close_graph = close_graph;
	if (open == NULL)
		call->open_graph = open = open_anew(call, value);
	else
	{
		call->open_graph = open;
		dlist_move_head(&open_graphs, &open->link);
		if (call->account.held + held_by(open) > idaq_memory_limit())
			drop_searcher(open);
		idaq_account_charge(&call->account, held_by(open));
	}
	open->searcher_host.account = &call->account;
	if (open->searcher == NULL)
		open->searcher = idaq_searcher_create(&open->searcher_host.core, open->graph);
}
