/* The stored graphs that this connection has open, and their working memory. */
#ifndef IDAQ_PG_GRAPH_CACHE_H
#define IDAQ_PG_GRAPH_CACHE_H

#include "core/stored/content.h"
#include "pg/call.h"

/* An open graph, lent to one call until that ends. */
typedef struct IdaqGraphLoan
{
	IdaqLoan loan;
	IdaqCall *call;
	const IdaqContent *content;
	const char *const *objective_name;
	uint64 size; /* of the content in memory */

	struct IdaqOpenGraph *open;
	struct IdaqKeptSearcher *searcher;
} IdaqGraphLoan;

/* Charges the call for the graph. */
extern IdaqGraphLoan *idaq_borrow_graph(IdaqCall *call, Datum value);

/* A searcher that no other call has, charged to this one. It may be given back early. */
extern IdaqSearcher *idaq_borrow_searcher(IdaqGraphLoan *loan);
extern void idaq_give_back_searcher(IdaqGraphLoan *loan);

#endif
