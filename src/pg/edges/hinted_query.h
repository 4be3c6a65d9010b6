/* A query over the user's edges with some columns changed, for a hint that works when pasted. */
#ifndef IDAQ_PG_HINTED_QUERY_H
#define IDAQ_PG_HINTED_QUERY_H

#include "edge_source.h"

typedef struct IdaqHintedQuery
{
	const IdaqEdgeSource *source;
	const char **item; /* of the select list, for each column; NULL leaves it out */
	List *added;       /* further items */
} IdaqHintedQuery;

/* Starts with every column that the user can select, so that the call's other arguments hold. */
extern IdaqHintedQuery idaq_hinted_query(const IdaqEdgeSource *source);

extern void idaq_hinted_query_set(IdaqHintedQuery *query, int column, const char *sql,
								  const char *name);
extern void idaq_hinted_query_add(IdaqHintedQuery *query, const char *sql, const char *name);

/* The query as a dollar-quoted string. */
extern char *idaq_hinted_query_text(const IdaqHintedQuery *query);

/* The column's name, quoted if need be. */
extern const char *idaq_column_sql(const IdaqEdgeSource *source, int column);

#endif
