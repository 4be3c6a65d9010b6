/* Which columns of the edges play which part. */
#ifndef IDAQ_PG_EDGE_COLUMNS_H
#define IDAQ_PG_EDGE_COLUMNS_H

#include "core/graph/graph.h"
#include "numbers.h"

typedef enum IdaqEdgeIds
{
	IDAQ_WITHOUT_EDGE_IDS,
	IDAQ_WITH_EDGE_IDS,
	IDAQ_WITH_EDGE_IDS_IF_ANY
} IdaqEdgeIds;

typedef struct IdaqEdgeColumns
{
	IdaqNumberColumn source;
	IdaqNumberColumn target;
	IdaqNumberColumn id; /* may be absent; read for error messages even if not kept */
	bool keep_ids;

	int width;
	IdaqNumberColumn objective[IDAQ_MAX_OBJECTIVES];
	IdaqNumberColumn reverse[IDAQ_MAX_OBJECTIVES]; /* each may be absent */
	bool has_reverse;

	/* What to suggest if the objectives are not those the caller had in mind. */
	const char *objectives_hint;
} IdaqEdgeColumns;

/* objective_names is a list of strings, or NIL for every other number column. */
extern IdaqEdgeColumns idaq_choose_columns(const IdaqEdgeSource *source, List *objective_names,
										   IdaqEdgeIds edge_ids);

#endif
