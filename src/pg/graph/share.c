/* Whatever a backend has counted in the registry is taken back when its mapping goes. */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/ipc.h"
#include "utils/timestamp.h"

#include "pg/call.h"
#include "pg/settings.h"
#include "segments.h"
#include "share.h"

/* A backend that has waited so long for another unpacks the graph itself. */
#define LONGEST_WAIT_MS 60000

/* So does one that has seen so many claims come to nothing. */
#define MOST_CLAIMS_AWAITED 2

/* A modest claim leaves a graph alone until it has been idle for so long. */
#define LATELY_MS 60000

/* A segment within the main shared memory is not aligned to a cache line. */
#define IMAGE_ALIGNMENT 64

static void *
image_of(const IdaqShare *share)
{
	return (void *) TYPEALIGN(IMAGE_ALIGNMENT, dsm_segment_address(share->segment));
}

static void
release_slot(IdaqShare *share)
{
	if (share->slot == NULL)
		return;

	IdaqRegistry *registry = idaq_registry();

	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);
	if (share->is_claim)
		idaq_free_slot(registry, share->slot);
	else if (share->slot->generation == share->generation)
	{
		share->slot->call_count -= share->call_count;
		idaq_set_holder(registry, share->slot, false);
	}
	LWLockRelease(&registry->lock);
	if (share->is_claim)
		ConditionVariableBroadcast(&registry->claim_ended);
	*share = (IdaqShare){.segment = share->segment};
}

static void
on_detach(dsm_segment *segment, Datum argument)
{
	IdaqShare *share = (IdaqShare *) DatumGetPointer(argument);

	(void) segment;
	if (proc_exit_inprogress)
		idaq_stop_all_threads();
	release_slot(share);
	share->segment = NULL;
}

static bool
keep_segment(IdaqShare *share, dsm_segment *segment)
{
	share->segment = segment;
	if (segment != NULL)
		on_dsm_detach(segment, on_detach, PointerGetDatum(share));
	return segment != NULL;
}

void
idaq_drop_share(IdaqShare *share)
{
	release_slot(share);
	if (share->segment != NULL)
		dsm_detach(share->segment);
	share->segment = NULL;
}

static void
count_use(IdaqRegistry *registry, IdaqShare *share)
{
	share->call_count++;
	share->slot->call_count++;
	share->slot->turn = ++registry->turn;
	share->slot->last_used = GetCurrentStatementStartTimestamp();
}

static void
take_slot(IdaqRegistry *registry, IdaqShare *share, IdaqSlot *slot)
{
	*share = (IdaqShare){
		.slot = slot, .generation = slot->generation, .is_claim = slot->state == IDAQ_SLOT_CLAIMED};
	idaq_set_holder(registry, slot, true);
}

static TimestampTz
idle_since(IdaqClaim claim)
{
	return claim == IDAQ_FULL_CLAIM
			   ? DT_NOEND
			   : TimestampTzPlusMilliseconds(GetCurrentStatementStartTimestamp(), -LATELY_MS);
}

/* Whether the setting and the system have room once all graphs idle since then are thrown out. */
static bool
would_fit(const IdaqRegistry *registry, uint64 size, TimestampTz since)
{
	uint64 kept = idaq_bytes_held(registry, since);

	return kept + size <= idaq_shared_memory_limit() &&
		   idaq_system_has_room(size, idaq_bytes_held(registry, DT_NOBEGIN) - kept);
}

/* Returns false for no slot. The lock is let go while the graph's memory is freed. */
static bool
throw_out(IdaqRegistry *registry, IdaqSlot *slot)
{
	if (slot == NULL)
		return false;

	dsm_handle handle = slot->handle;

	idaq_free_slot(registry, slot);
	HOLD_INTERRUPTS();
	LWLockRelease(&registry->lock);
	idaq_discard_segment(handle);
	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);
	RESUME_INTERRUPTS();
	return true;
}

static IdaqSlot *
find_free_slot(IdaqRegistry *registry)
{
	for (IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (slot->state == IDAQ_SLOT_FREE)
			return slot;
	return NULL;
}

/* Takes the graph's slot if it is ready, or claims one. Returns another's claim if there is one. */
static IdaqSlot *
look_for_graph(IdaqRegistry *registry, IdaqShare *share, const IdaqGraphLabel *label,
			   IdaqClaim claim)
{
	uint64 known_size = idaq_refused_size(registry, label);
	bool may_claim = claim != IDAQ_NO_CLAIM &&
					 (known_size == 0 || would_fit(registry, known_size, idle_since(claim)));
	IdaqSlot *slot;

	while ((slot = idaq_find_slot(registry, label)) == NULL && may_claim &&
		   find_free_slot(registry) == NULL)
		may_claim = throw_out(registry, idaq_stalest_slot(registry, idle_since(claim)));
	if (slot != NULL && slot->state == IDAQ_SLOT_CLAIMED)
		return slot;
	if (slot != NULL)
	{
		take_slot(registry, share, slot);
		count_use(registry, share);
	}
	else if (may_claim)
	{
		slot = find_free_slot(registry);
		slot->state = IDAQ_SLOT_CLAIMED;
		slot->label = *label;
		take_slot(registry, share, slot);
	}
	return NULL;
}

/* A segment that cannot be mapped may have lost its file, and is best made anew. */
static void
give_up_segment(IdaqRegistry *registry, IdaqShare *share)
{
	IdaqShare held = *share;

	idaq_drop_share(share);
	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);
	if (held.slot->generation == held.generation &&
		idaq_may_throw_out(registry, held.slot, DT_NOEND))
		throw_out(registry, held.slot);
	LWLockRelease(&registry->lock);
}

const void *
idaq_join_share(IdaqShare *share, const IdaqGraphLabel *label, IdaqClaim claim)
{
	IdaqRegistry *registry = idaq_shared_memory_limit() > 0 ? idaq_registry() : NULL;
	TimestampTz deadline = TimestampTzPlusMilliseconds(GetCurrentTimestamp(), LONGEST_WAIT_MS);
	IdaqShare awaited = {0};
	int claims_seen = 0;

	while (registry != NULL)
	{
		LWLockAcquire(&registry->lock, LW_EXCLUSIVE);

		IdaqSlot *claimed = look_for_graph(registry, share, label, claim);
		uint64 generation = claimed != NULL ? claimed->generation : 0;

		LWLockRelease(&registry->lock);
		claims_seen += claimed != awaited.slot || generation != awaited.generation;
		awaited = (IdaqShare){.slot = claimed, .generation = generation};

		long wait_ms = TimestampDifferenceMilliseconds(GetCurrentTimestamp(), deadline);

		if (claimed == NULL || claims_seen > MOST_CLAIMS_AWAITED || wait_ms <= 0)
			break;
		ConditionVariableTimedSleep(&registry->claim_ended, wait_ms, PG_WAIT_EXTENSION);
	}
	ConditionVariableCancelSleep();
	if (share->slot == NULL || share->is_claim)
		return NULL;
	if (keep_segment(share, idaq_attach_segment(share->slot->handle)))
		return image_of(share);
	give_up_segment(registry, share);
	return NULL;
}

/* Throws nothing out unless that makes enough room. */
static bool
set_room_aside(IdaqRegistry *registry, IdaqSlot *slot, uint64 size, TimestampTz since)
{
	while (!would_fit(registry, size, DT_NOBEGIN))
		if (!would_fit(registry, size, since) ||
			!throw_out(registry, idaq_stalest_slot(registry, since)))
			return false;
	slot->size = size;
	return true;
}

void *
idaq_make_room(IdaqShare *share, uint64 size, IdaqClaim claim)
{
	IdaqRegistry *registry = idaq_registry();

	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);

	bool has_room = set_room_aside(registry, share->slot, size, idle_since(claim));

	/* Or each waiting backend would claim it in turn, only to learn the same. */
	if (!has_room)
		idaq_note_refusal(registry, &share->slot->label, size);
	LWLockRelease(&registry->lock);
	return has_room && keep_segment(share, idaq_create_segment(size + IMAGE_ALIGNMENT))
			   ? image_of(share)
			   : NULL;
}

void
idaq_publish_share(IdaqShare *share)
{
	IdaqRegistry *registry = idaq_registry();

	dsm_pin_segment(share->segment);
	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);
	share->slot->handle = dsm_segment_handle(share->segment);
	share->slot->state = IDAQ_SLOT_READY;
	share->is_claim = false;
	count_use(registry, share);
	LWLockRelease(&registry->lock);
	ConditionVariableBroadcast(&registry->claim_ended);
}

bool
idaq_begin_use(IdaqShare *share)
{
	IdaqRegistry *registry = idaq_registry();

	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);

	bool is_there = share->slot->generation == share->generation;

	if (is_there)
		count_use(registry, share);
	LWLockRelease(&registry->lock);
	return is_there;
}

void
idaq_end_use(IdaqShare *share)
{
	if (share->slot == NULL)
		return;

	IdaqRegistry *registry = idaq_registry();

	LWLockAcquire(&registry->lock, LW_EXCLUSIVE);
	share->slot->call_count--;
	share->call_count--;
	LWLockRelease(&registry->lock);
}
