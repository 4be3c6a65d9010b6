/* Finding the registry, and the questions and changes that are made under its lock. */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/proc.h"

#include "registry.h"
#include "segments.h"

/* A library of another release may be at work in the same server, and lays its graphs out
 * otherwise. */
#define REGISTRY_NAME "idaq 0.2.0 shared graphs"

static void
initialize(void *memory)
{
	IdaqRegistry *registry = memory;

	registry->tranche = LWLockNewTrancheId();
	LWLockInitialize(&registry->lock, registry->tranche);
	ConditionVariableInit(&registry->claim_ended);
}

IdaqRegistry *
idaq_registry(void)
{
	static IdaqRegistry *registry;

	if (registry != NULL || !IsUnderPostmaster)
		return registry;
	registry = idaq_named_shared_struct(
		REGISTRY_NAME, sizeof(IdaqRegistry) + MaxBackends * sizeof(uint32), initialize);
	if (registry != NULL)
		LWLockRegisterTranche(registry->tranche, "IdaqSharedGraphs");
	return registry;
}

static bool
is_same_graph(const IdaqGraphLabel *one, const IdaqGraphLabel *other)
{
	return memcmp(one->key, other->key, sizeof(one->key)) == 0;
}

IdaqSlot *
idaq_find_slot(IdaqRegistry *registry, const IdaqGraphLabel *label)
{
	for (IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (slot->state != IDAQ_SLOT_FREE && is_same_graph(&slot->label, label))
			return slot;
	return NULL;
}

static uint32
bit_of(const IdaqRegistry *registry, const IdaqSlot *slot)
{
	return (uint32) 1 << (slot - registry->slot);
}

void
idaq_set_holder(IdaqRegistry *registry, const IdaqSlot *slot, bool holds)
{
	uint32 *held = &registry->holders[MyProc - ProcGlobal->allProcs];

	*held = holds ? *held | bit_of(registry, slot) : *held & ~bit_of(registry, slot);
}

bool
idaq_is_holder(const IdaqRegistry *registry, const IdaqSlot *slot, int process)
{
	return (registry->holders[process] & bit_of(registry, slot)) != 0;
}

void
idaq_free_slot(IdaqRegistry *registry, IdaqSlot *slot)
{
	*slot = (IdaqSlot){.generation = slot->generation + 1};
	for (int process = 0; process < MaxBackends; process++)
		registry->holders[process] &= ~bit_of(registry, slot);
}

void
idaq_note_refusal(IdaqRegistry *registry, const IdaqGraphLabel *label, uint64 size)
{
	registry->refusal[registry->refusal_count++ % IDAQ_REFUSALS_KEPT] = (IdaqRefusal){*label, size};
}

uint64
idaq_refused_size(const IdaqRegistry *registry, const IdaqGraphLabel *label)
{
	for (int i = 0; i < IDAQ_REFUSALS_KEPT; i++)
		if (is_same_graph(&registry->refusal[i].label, label))
			return registry->refusal[i].size;
	return 0;
}

bool
idaq_may_throw_out(const IdaqRegistry *registry, const IdaqSlot *slot, TimestampTz idle_since)
{
	bool may =
		slot->state == IDAQ_SLOT_READY && slot->call_count == 0 && slot->last_used < idle_since;

	for (int process = 0; may && !idaq_can_empty_segments() && process < MaxBackends; process++)
		may = !idaq_is_holder(registry, slot, process);
	return may;
}

IdaqSlot *
idaq_stalest_slot(IdaqRegistry *registry, TimestampTz idle_since)
{
	IdaqSlot *stalest = NULL;

	for (IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (idaq_may_throw_out(registry, slot, idle_since) &&
			(stalest == NULL || slot->turn < stalest->turn))
			stalest = slot;
	return stalest;
}

uint64
idaq_bytes_held(const IdaqRegistry *registry, TimestampTz idle_since)
{
	uint64 bytes = 0;

	for (const IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (!idaq_may_throw_out(registry, slot, idle_since))
			bytes += slot->size;
	return bytes;
}
