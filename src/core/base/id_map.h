/* Numbers arbitrary 64-bit ids 0, 1, 2... in the order they are first seen. */
#ifndef IDAQ_ID_MAP_H
#define IDAQ_ID_MAP_H

#include "host.h"

/* No node, no arc, no slot. Every byte is 0xFF, so a fill can write it. */
#define IDAQ_NONE UINT32_MAX

/* The most nodes, and the most arcs, that a graph may have. */
#define IDAQ_MAX_COUNT ((uint32_t) INT32_MAX)

/* All zeros is an empty map. */
typedef struct IdaqIdMap
{
	uint32_t count;
	int64_t *id; /* by number */

	uint32_t *bucket; /* open addressing: a number, or IDAQ_NONE */
	size_t bucket_count;
	uint64_t seed;
} IdaqIdMap;

/* Returns the id's number, giving it the next one if it is new. */
extern uint32_t idaq_id_map_add(IdaqHost *host, IdaqIdMap *map, int64_t id);

/* Returns the id's number, or IDAQ_NONE. */
extern uint32_t idaq_id_map_find(const IdaqIdMap *map, int64_t id);

extern void idaq_id_map_free(IdaqHost *host, IdaqIdMap *map);

/* The finaliser of MurmurHash3: every input bit affects every output bit. */
static inline uint64_t
idaq_mix(uint64_t bits)
{
	bits = (bits ^ (bits >> 33)) * UINT64_C(0xff51afd7ed558ccd);
	bits = (bits ^ (bits >> 33)) * UINT64_C(0xc4ceb9fe1a85ec53);
	return bits ^ (bits >> 33);
}

#endif
