/*
 * A graph is known by the digest of its content and by nothing else, so an entry cannot go stale:
 * it serves only a caller who holds an equal value, whichever table or transaction that came from.
 *
 * Several calls may use a graph at once, each with a searcher of its own. A graph in use stays
 * open.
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

typedef struct IdaqKeptSearcher
{
	IdaqBackendHost host; /* its context holds this struct too */
	IdaqSearcher *searcher;
} IdaqKeptSearcher;

typedef struct IdaqOpenGraph
{
	uint8 key[IDAQ_FORMAT_DIGESTED_FROM]; /* the value's version and digest */
	dlist_node link;
	int loan_count;
	IdaqBackendHost host; /* its context holds this struct too */
	const IdaqContent *content;
	const char *objective_name[IDAQ_MAX_OBJECTIVES];
	IdaqKeptSearcher *idle; /* may be NULL */
} IdaqOpenGraph;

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
	return open->host.held + (open->idle != NULL ? open->idle->host.held : 0);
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

		if (open->loan_count > 0 ||
			(count < most_graphs && taken + held_by(open) <= idaq_memory_limit()))
		{
			count++;
			taken += held_by(open);
			continue;
		}
		dlist_delete(&open->link);
		MemoryContextDelete(open->host.context);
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
	open->host = idaq_backend_host(context, &call->account);
	open->content = idaq_unpack_content(&open->host.core, bytes, size);
	open->host.account = NULL;
	idaq_account_refund(&call->account, open->host.held);
	for (int j = 0; j < header.width; j++)
		open->objective_name[j] = MemoryContextStrdup(context, idaq_objective_name(&header, j));

	MemoryContextSetParent(context, TopMemoryContext);
	dlist_push_head(&open_graphs, &open->link);
	return open;
}

static IdaqOpenGraph *
open_anew(IdaqCall *call, Datum datum)
{
	evict(MAX_OPEN_GRAPHS - 1,
		  call->account.held + ROOM_PER_BYTE * (uint64) toast_raw_datum_size(datum));

	struct varlena *value = idaq_fetch_graph(call, datum);
	IdaqOpenGraph *open =
		decode(call, (const uint8 *) VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));

	idaq_release_graph(call, datum, value);
	return open;
}

static void
drop_searcher(IdaqKeptSearcher **searcher)
{
	if (*searcher != NULL)
		MemoryContextDelete((*searcher)->host.context);
	*searcher = NULL;
}

void
idaq_give_back_searcher(IdaqGraphLoan *loan)
{
	IdaqKeptSearcher *kept = loan->searcher;

	if (kept == NULL)
		return;
	loan->call->account.searcher = NULL;
	idaq_account_refund(&loan->call->account, kept->host.held);
	kept->host.account = NULL;
	drop_searcher(&loan->open->idle);
	loan->open->idle = kept;
	loan->searcher = NULL;
}

/* An error spoils a searcher, but not a graph. */
static void
give_back(IdaqLoan *base, bool failed)
{
	IdaqGraphLoan *loan = (IdaqGraphLoan *) base;

	if (failed)
		drop_searcher(&loan->searcher);
	idaq_give_back_searcher(loan);
	loan->open->loan_count--;
	evict(MAX_OPEN_GRAPHS, 0);
}

IdaqGraphLoan *
idaq_borrow_graph(IdaqCall *call, Datum value)
{
	IdaqGraphLoan *loan = MemoryContextAlloc(call->backend_host.context, sizeof(IdaqGraphLoan));
	IdaqOpenGraph *open = find_open(PG_DETOAST_DATUM_SLICE(value, 0, IDAQ_FORMAT_DIGESTED_FROM));

	if (open == NULL)
		open = open_anew(call, value);
	dlist_move_head(&open_graphs, &open->link);
	*loan = (IdaqGraphLoan){.loan = {.give_back = give_back},
							.call = call,
							.content = open->content,
							.objective_name = open->objective_name,
							.size = open->host.held,
							.open = open};
	open->loan_count++;
	idaq_add_loan(call, &loan->loan);
	idaq_account_charge(&call->account, open->host.held);
	return loan;
}

static IdaqKeptSearcher *
new_kept_searcher(const IdaqOpenGraph *open)
{
	MemoryContext context =
		AllocSetContextCreate(open->host.context, "idaq searcher", ALLOCSET_DEFAULT_SIZES);
	IdaqKeptSearcher *kept = MemoryContextAllocZero(context, sizeof(IdaqKeptSearcher));

	kept->host = idaq_backend_host(context, NULL);
	return kept;
}

IdaqSearcher *
idaq_borrow_searcher(IdaqGraphLoan *loan)
{
	IdaqOpenGraph *open = loan->open;
	IdaqAccount *account = &loan->call->account;

	if (open->idle != NULL && account->held + open->idle->host.held > idaq_memory_limit())
		drop_searcher(&open->idle);

	IdaqKeptSearcher *kept = loan->searcher =
		open->idle != NULL ? open->idle : new_kept_searcher(open);

	open->idle = NULL;
	idaq_account_charge(account, kept->host.held);
	kept->host.account = account;
	if (kept->searcher == NULL)
		kept->searcher = idaq_searcher_create(&kept->host.core, open->content->graph);
	account->searcher = kept->searcher;
	return kept->searcher;
}
