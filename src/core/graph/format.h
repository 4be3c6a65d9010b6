/*
 * A graph as a string of bytes, the same on every architecture. docs/graph-format.md has the
 * layout. Values of every released version must stay readable.
 *
 * Nothing here trusts the bytes: whatever passes is a graph that is safe to search. The digest is
 * the caller's to write and to check.
 */
#ifndef IDAQ_FORMAT_H
#define IDAQ_FORMAT_H

#include "graph.h"

#define IDAQ_FORMAT_VERSION 1

#define IDAQ_FORMAT_DIGEST_AT 8
#define IDAQ_FORMAT_DIGEST_SIZE 32
#define IDAQ_FORMAT_DIGESTED_FROM (IDAQ_FORMAT_DIGEST_AT + IDAQ_FORMAT_DIGEST_SIZE)

#define IDAQ_FORMAT_NAMES_AT 60
#define IDAQ_FORMAT_NAME_SIZE 256 /* the most for one name, with its closing zero */

/* This many bytes always hold the whole header. */
#define IDAQ_FORMAT_MAX_HEADER (IDAQ_FORMAT_NAMES_AT + IDAQ_MAX_OBJECTIVES * IDAQ_FORMAT_NAME_SIZE)

typedef struct IdaqFormatHeader
{
	uint32_t version;
	int width;
	uint32_t node_count;
	uint32_t arc_count;
	bool with_edge_ids;
	bool directed;
	const char *name[IDAQ_MAX_OBJECTIVES]; /* of the objectives */
} IdaqFormatHeader;

/* The size of the whole value. */
extern uint64_t idaq_format_size(const IdaqFormatHeader *header);

/* Fills idaq_format_size bytes, leaving the digest zero. The header must describe the graph. */
extern void idaq_format_write(IdaqHost *host, const IdaqFormatHeader *header,
							  const IdaqGraph *graph, uint8_t *bytes);

/* Needs only the start of a value. The names point into it. */
extern IdaqFormatHeader idaq_format_read_header(IdaqHost *host, const uint8_t *bytes, size_t size);

/* Fails unless this is the size that the header implies. */
extern void idaq_format_check_size(IdaqHost *host, const IdaqFormatHeader *header, size_t size);

/* Fails unless idaq_format_read would succeed, but takes memory for the node ids only. */
extern void idaq_format_check(IdaqHost *host, const uint8_t *bytes, size_t size);

extern IdaqGraph *idaq_format_read(IdaqHost *host, const uint8_t *bytes, size_t size);

#endif
