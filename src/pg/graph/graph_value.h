/* An idaq_graph datum: the core's format in a varlena, sealed with a SHA-256 digest. */
#ifndef IDAQ_PG_GRAPH_VALUE_H
#define IDAQ_PG_GRAPH_VALUE_H

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "core/stored/content.h"
#include "pg/call.h"

/* The text form is twice as long, and must fit with the rest of its row in a 1 GB line of COPY. */
#define IDAQ_MAX_GRAPH_BYTES 500000000

/* How many bytes of a value to work on between two checks for interrupts. */
#define IDAQ_GRAPH_PIECE (1 << 20)

/* Room for a value of this size, if that is within the limit. The account may be NULL. */
extern bytea *idaq_new_graph_value(MemoryContext context, IdaqAccount *account, uint64 size);

/* Makes the call's result a sealed value. The header need not describe the additions yet. */
extern void idaq_return_graph(IdaqCall *call, IdaqFormatHeader header, const IdaqGraph *streets,
							  const IdaqAdditions *additions);

/* Checks the header, the size, the digest and the encoding of the names. */
extern IdaqFormatHeader idaq_check_seal(IdaqHost *host, const uint8 *bytes, size_t size);

/* The whole value in memory, charged to the call until it is released. */
extern struct varlena *idaq_fetch_graph(IdaqCall *call, Datum datum);
extern void idaq_release_graph(IdaqCall *call, Datum datum, struct varlena *value);

/* Checks a fetched value and reads its streets and additions. */
extern IdaqContent *idaq_read_sealed(IdaqHost *host, const struct varlena *value);

/* The streets and additions of a value, as the call's own to change. Nothing is derived yet. */
extern IdaqContent *idaq_read_graph(IdaqCall *call, Datum datum, IdaqFormatHeader *header);

/* So many bytes from an offset on, without fetching the rest of the value. */
extern const uint8 *idaq_fetch_part(Datum graph, uint64 offset, uint64 size);

/* Reads the header without fetching the rest of the value. */
extern IdaqFormatHeader idaq_peek_header(Datum graph);

/* Names are stored in UTF-8; this gives one in the database's encoding. */
extern char *idaq_objective_name(const IdaqFormatHeader *header, int objective);

#endif
