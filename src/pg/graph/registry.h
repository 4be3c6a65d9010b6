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
#define IDAQ_REFUSALS_KEPT 8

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

/* A graph that found no room. Its size is known only once it has been unpacked. */
typedef struct IdaqRefusal
{
	IdaqGraphLabel label;
	uint64 size;
} IdaqRefusal;

typedef struct IdaqRegistry
{
	LWLock lock;
	int tranche;
	ConditionVariable claim_ended;
	uint64 turn;
	IdaqSlot slot[IDAQ_SHARED_SLOTS];
	IdaqRefusal refusal[IDAQ_REFUSALS_KEPT];
	uint32 refusal_count; /* of all there have been */
	uint32 holders[];     /* by process number: a bit for each slot that it has claimed or mapped */
} IdaqRegistry;

/* NULL if the server has no room for one. */
extern IdaqRegistry *idaq_registry(void);

/* The rest needs the lock, exclusively for a change. */

extern IdaqSlot *idaq_find_slot(IdaqRegistry *registry, const IdaqGraphLabel *label);
extern void idaq_set_holder(IdaqRegistry *registry, const IdaqSlot *slot, bool holds);
extern bool idaq_is_holder(const IdaqRegistry *registry, const IdaqSlot *slot, int process);
extern void idaq_free_slot(IdaqRegistry *registry, IdaqSlot *slot);

/* The size is 0 for a graph that has not been refused lately. */
extern void idaq_note_refusal(IdaqRegistry *registry, const IdaqGraphLabel *label, uint64 size);
extern uint64 idaq_refused_size(const IdaqRegistry *registry, const IdaqGraphLabel *label);

/* A graph may be thrown out if it is not in use, and its last use began before idle_since. */
extern bool idaq_may_throw_out(const IdaqRegistry *registry, const IdaqSlot *slot,
							   TimestampTz idle_since);

/* The slot that was used longest ago of those that may be thrown out, or NULL. */
extern IdaqSlot *idaq_stalest_slot(IdaqRegistry *registry, TimestampTz idle_since);

/* The bytes of the graphs that may not be thrown out: with DT_NOBEGIN, of all. */
extern uint64 idaq_bytes_held(const IdaqRegistry *registry, TimestampTz idle_since);

#endif
