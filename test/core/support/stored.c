/* Writing graphs for the tests of the format and for its fuzzer. */
#include "stored.h"

#include <string.h>

#include "check.h"

static Stored
write_value(IdaqHost *host, const IdaqFormatHeader *header, const IdaqGraph *graph,
			const IdaqAdditions *additions)
{
	size_t size = idaq_format_size(header);
	Stored value = {IDAQ_NEW(host, uint8_t, size), size};

	idaq_format_write(host, header, graph, additions, value.bytes);
	return value;
}

Stored
store_with(IdaqHost *host, const IdaqGraph *graph, const IdaqAdditions *additions)
{
	IdaqFormatHeader header = {.width = graph->width,
							   .node_count = graph->node_count,
							   .arc_count = graph->arc_count,
							   .with_edge_ids = graph->edge_id != NULL,
							   .directed = true};

	for (int j = 0; j < graph->width; j++)
		header.name[j] = "cost";
	idaq_format_describe(&header, additions);
	return write_value(host, &header, graph, additions);
}

Stored
store_graph(IdaqHost *host, const IdaqGraph *graph)
{
	return store_with(host, graph, &(IdaqAdditions){0});
}

void
check_rewrite(IdaqHost *host, Stored value, const IdaqGraph *graph, const IdaqAdditions *additions)
{
	IdaqFormatHeader header = idaq_format_read_header(host, value.bytes, value.size);
	Stored again = write_value(host, &header, graph, additions);

	CHECK(again.size == value.size);
	memcpy(again.bytes + IDAQ_FORMAT_DIGEST_AT, value.bytes + IDAQ_FORMAT_DIGEST_AT,
		   IDAQ_FORMAT_DIGEST_SIZE);
	CHECK(memcmp(again.bytes, value.bytes, value.size) == 0);
	idaq_free(host, again.bytes);
}

void
check_stored(TestHost *host, void *context)
{
	const Stored *value = context;

	idaq_format_check(&host->core, value->bytes, value->size);
}
