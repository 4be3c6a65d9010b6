/* The arrays start on a huge page's boundary, and the slab reaches to the end of their last one. */
#include "slab.h"

#define HUGE_PAGE ((size_t) 2 << 20)
#define SMALLEST_SLAB (4 * HUGE_PAGE)

static void *
allocate(IdaqHost *host, size_t size)
{
	IdaqSlab *slab = (IdaqSlab *) host;

	if (size >= (size_t) (slab->end - slab->next))
		return slab->owner->allocate(slab->owner, size);
	slab->next += size;
	return slab->next - size;
}

static void
release(IdaqHost *host, void *memory, size_t size)
{
	IdaqSlab *slab = (IdaqSlab *) host;

	if ((uintptr_t) memory < (uintptr_t) slab->memory ||
		(uintptr_t) memory >= (uintptr_t) slab->end)
		slab->owner->release(slab->owner, memory, size);
}

static void
forward_poll(IdaqHost *host)
{
	IdaqHost *owner = ((IdaqSlab *) host)->owner;

	owner->poll(owner);
}

static void
forward_failure(IdaqHost *host, IdaqFailure failure, const char *detail)
{
	idaq_fail(((IdaqSlab *) host)->owner, failure, detail);
}

IdaqHost *
idaq_slab_open(IdaqHost *owner, IdaqSlab *slab, uint64_t expected_size)
{
	*slab = (IdaqSlab){.host = {.allocate = allocate,
								.release = release,
								.poll = forward_poll,
								.fail = forward_failure},
					   .owner = owner};
	if (expected_size < SMALLEST_SLAB || expected_size > SIZE_MAX / 2)
		return owner;

	size_t pages = (expected_size + HUGE_PAGE - 1) / HUGE_PAGE;

	slab->memory = idaq_allocate(owner, pages + 1, HUGE_PAGE);
	slab->next = slab->memory + -(uintptr_t) slab->memory % HUGE_PAGE;
	slab->end = slab->next + pages * HUGE_PAGE;
	return &slab->host;
}

void
idaq_slab_close(IdaqSlab *slab)
{
	idaq_free(slab->owner, slab->memory);
}
