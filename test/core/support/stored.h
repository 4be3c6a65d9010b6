/* Graphs in the stored format, without a digest. */
#ifndef TEST_STORED_H
#define TEST_STORED_H

#include "core/graph/format.h"
#include "test_host.h"

typedef struct Stored
{
	uint8_t *bytes;
	size_t size;
} Stored;

/* Every objective is named "cost". */
extern Stored store_graph(IdaqHost *host, const IdaqGraph *graph);
extern Stored store_with(IdaqHost *host, const IdaqGraph *graph, const IdaqAdditions *additions);

/* Checks that the graph read from the value is written as that value again, the digest aside. */
extern void check_rewrite(IdaqHost *host, Stored value, const IdaqGraph *graph,
						  const IdaqAdditions *additions);

/* idaq_format_check on a Stored, as work for test_host_try. */
extern void check_stored(TestHost *host, void *context);

#endif
