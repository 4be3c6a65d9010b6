/* The stored graphs that this connection has open, each with its working memory. */
#ifndef IDAQ_PG_GRAPH_CACHE_H
#define IDAQ_PG_GRAPH_CACHE_H

#include "lib/ilist.h"

#include "core/graph/format.h"
#include "pg/call.h"

typedef struct IdaqOpenGraph
{
	const IdaqGraph *graph;
	IdaqSearcher *searcher;
	const char *objective_name[IDAQ_MAX_OBJECTIVES];

	uint8 key[IDAQ_FORMAT_DIGESTED_FROM]; /* the value's version and digest */
	dlist_node link;
	IdaqBackendHost graph_host;    /* its context holds this struct too */
	IdaqBackendHost searcher_host; /* apart, since an error spoils a searcher but not a graph */
} IdaqOpenGraph;

/* Sets call->open_graph, and charges the call for all that it holds. */
extern void idaq_graph_cache_open(IdaqCall *call, Datum value);

#endif
