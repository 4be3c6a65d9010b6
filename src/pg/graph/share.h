/* This backend's hold on one graph in shared memory. */
#ifndef IDAQ_PG_SHARE_H
#define IDAQ_PG_SHARE_H

#include "registry.h"

/* All zeros holds nothing. It must not move while it holds something. */
typedef struct IdaqShare
{
	IdaqSlot *slot;
	uint64 generation;
	bool is_claim; /* the graph is this backend's to unpack, and others wait for it */
	dsm_segment *segment;
	int call_count;
} IdaqShare;

/* What a backend may do about a graph that is not shared yet. */
typedef enum IdaqClaim
{
	IDAQ_NO_CLAIM,
	IDAQ_MODEST_CLAIM, /* throws out no graph that was used lately */
	IDAQ_FULL_CLAIM
} IdaqClaim;

/*
 * Returns the graph's image and begins a use of it, after waiting if another backend is unpacking
 * it. If there is none it returns NULL, and tries to make the share a claim, if it may. The
 * caller must then take no lock that a waiting backend could hold.
 */
extern const void *idaq_join_share(IdaqShare *share, const IdaqGraphLabel *label, IdaqClaim claim);

/* For a claim: memory for the image, or NULL. Publishing it then begins a use. */
extern void *idaq_make_room(IdaqShare *share, uint64 size, IdaqClaim claim);
extern void idaq_publish_share(IdaqShare *share);

/* Returns false if the graph has been thrown out, and its image must not be read again. */
extern bool idaq_begin_use(IdaqShare *share);

/* Neither raises an error, and both accept a share that holds nothing. */
extern void idaq_end_use(IdaqShare *share);
extern void idaq_drop_share(IdaqShare *share);

#endif
