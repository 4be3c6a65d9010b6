/* Reads the edges into a graph. */
#ifndef IDAQ_PG_EDGE_READER_H
#define IDAQ_PG_EDGE_READER_H

#include "edge_columns.h"

extern IdaqGraph *idaq_read_edges(IdaqHost *host, const IdaqEdgeSource *source,
								  const IdaqEdgeColumns *columns, bool directed);

#endif
