/* The keys of the edges: the columns that hold each edge's two ends and its id. */
#ifndef IDAQ_PG_EDGE_KEYS_H
#define IDAQ_PG_EDGE_KEYS_H

#include "edge_source.h"

/* Each returns a number column, or raises an error whose hint shows a query that has one. */
extern int idaq_find_source_column(const IdaqEdgeSource *source);
extern int idaq_find_target_column(const IdaqEdgeSource *source);

/* The same if required. Otherwise it may return a column of any type, or IDAQ_NO_COLUMN. */
extern int idaq_find_id_column(const IdaqEdgeSource *source, bool required);

/* Whether the column's name says that it identifies something, and so measures nothing. */
extern bool idaq_looks_like_id(const IdaqEdgeSource *source, int column);

#endif
