/* The graph that a call searches, from edges or from a stored value alike. */
#ifndef IDAQ_PG_NETWORK_H
#define IDAQ_PG_NETWORK_H

#include "pg/arguments.h"
#include "pg/edges/edge_columns.h"
#include "graph_cache.h"

typedef struct IdaqNetwork
{
	/* From the arguments. */
	bool is_null;
	bool is_stored;
	Datum argument;
	List *objective_names;
	bool directed;

	/* Once loaded. */
	const IdaqGraph *graph;
	IdaqSearcher *searcher;
	IdaqGraphLoan *loan; /* if it is stored */
	const char *objective_name[IDAQ_MAX_OBJECTIVES];
} IdaqNetwork;

/* An argument with one number per objective, to be checked before any edge is read. */
typedef struct IdaqWidthCheck
{
	int width;        /* 0 for nothing to check */
	const char *what; /* such as "weights per lambda" */
} IdaqWidthCheck;

/* Takes the edges or the graph. */
extern IdaqNetwork idaq_take_network(IdaqCall *call);

/* A list of strings; NIL for NULL. */
extern List *idaq_take_objective_names(IdaqCall *call);

/* Takes objectives and directed, which a stored graph does without. */
extern void idaq_take_network_options(IdaqCall *call, IdaqNetwork *network);

extern void idaq_load_network(IdaqCall *call, IdaqNetwork *network, IdaqEdgeIds edge_ids,
							  IdaqWidthCheck check);

/* Gives up the searcher's memory while no search runs, and takes it again for another. */
extern void idaq_rest_network(IdaqNetwork *network);
extern void idaq_resume_network(IdaqNetwork *network);

/* The error names the objectives, and has the hint unless that is NULL. */
extern void idaq_check_width(const IdaqNetwork *network, int width, IdaqWidthCheck check,
							 const char *hint);

extern void idaq_require_edge_ids(const IdaqGraph *graph);

/* The distinct junctions with these ids, in order. Warns of each id that is in no edge. */
extern uint32_t *idaq_find_nodes(IdaqCall *call, const IdaqNetwork *network, IdaqIds ids,
								 const char *role, uint32_t *count);

#endif
