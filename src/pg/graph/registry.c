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

IdaqSlot *
idaq_find_slot(IdaqRegistry *registry, const IdaqGraphLabel *label)
{
	for (IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (slot->state != IDAQ_SLOT_FREE &&
			memcmp(slot->label.key, label->key, sizeof(label->key)) == 0)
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

static bool
may_throw_out(const IdaqRegistry *registry, const IdaqSlot *slot)
{
	bool may = slot->state == IDAQ_SLOT_READY && slot->call_count == 0;

	for (int process = 0; may && !idaq_can_empty_segments() && process < MaxBackends; process++)
		may = !idaq_is_holder(registry, slot, process);
	return may;
}

IdaqSlot *
idaq_stalest_slot(IdaqRegistry *registry)
{
	IdaqSlot *stalest = NULL;

	for (IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (may_throw_out(registry, slot) && (stalest == NULL || slot->turn < stalest->turn))
			stalest = slot;
	return stalest;
}

uint64
idaq_bytes_held(const IdaqRegistry *registry, bool only_in_use)
{
	uint64 bytes = 0;

	for (const IdaqSlot *slot = registry->slot; slot < registry->slot + IDAQ_SHARED_SLOTS; slot++)
		if (!only_in_use || !may_throw_out(registry, slot))
			bytes += slot->size;
	return bytes;
}
