/*
 * The server's table of shared graphs. Its lock guards every field, and no error is raised and
 * no other backend waited for while it is held.
 *
 * A slot is claimed by the backend that will unpack its graph, and becomes ready when the segment
 * is complete. A ready graph that no call is using may be thrown out, even if backends still have
 * it mapped: they learn of that from the generation, before they read it again.
 */
#ifndef IDAQ_PG_REGISTRY_H
#define IDAQ_PG_REGISTRY_H

#include "datatype/timestamp.h"
#include "storage/condition_variable.h"
#include "storage/dsm.h"
#include "storage/lwlock.h"

#include "core/graph/format.h"

#define IDAQ_SHARED_SLOTS 32

typedef enum IdaqSlotState
{
	IDAQ_SLOT_FREE,
	IDAQ_SLOT_CLAIMED,
	IDAQ_SLOT_READY
} IdaqSlotState;

/* What a graph is known by, and what the view says of it. */
typedef struct IdaqGraphLabel
{
	uint8 key[IDAQ_FORMAT_DIGESTED_FROM]; /* the value's version and digest */
	uint32 node_count;
	uint32 arc_count;
	bool has_turns;
	bool prepared;
} IdaqGraphLabel;

typedef struct IdaqSlot
{
	IdaqSlotState state;
	uint64 generation; /* changes whenever the slot becomes free */
	IdaqGraphLabel label;
	uint64 size; /* 0 until room is set aside for it */
	dsm_handle handle;
	int call_count;
	uint64 turn; /* of its latest use, among all uses */
	TimestampTz last_used;
} IdaqSlot;

typedef struct IdaqRegistry
{
	LWLock lock;
	int tranche;
	ConditionVariable claim_ended;
	uint64 turn;
	IdaqSlot slot[IDAQ_SHARED_SLOTS];
	uint32 holders[]; /* by process number: a bit for each slot that it has claimed or mapped */
} IdaqRegistry;

/* NULL if the server has no room for one. */
extern IdaqRegistry *idaq_registry(void);

/* The rest needs the lock, exclusively for a change. */

extern IdaqSlot *idaq_find_slot(IdaqRegistry *registry, const IdaqGraphLabel *label);
extern void idaq_set_holder(IdaqRegistry *registry, const IdaqSlot *slot, bool holds);
extern bool idaq_is_holder(const IdaqRegistry *registry, const IdaqSlot *slot, int process);
extern void idaq_free_slot(IdaqRegistry *registry, IdaqSlot *slot);

/* The ready slot that was used longest ago of those that may be thrown out, or NULL. */
extern IdaqSlot *idaq_stalest_slot(IdaqRegistry *registry);

/* The bytes of all graphs, or of those that may not be thrown out. */
extern uint64 idaq_bytes_held(const IdaqRegistry *registry, bool only_in_use);

#endif
