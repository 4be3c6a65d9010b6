/* Aligned, sized allocations on top of the host's callbacks. */
#include "host.h"

#include <stdlib.h>
#include <string.h>

#define CACHE_LINE 64
#define BYTES_PER_POLL ((size_t) 1 << 20)

/* Stands just before each array. */
typedef struct Header
{
	void *memory;
	size_t size; /* of the array alone */
} Header;

#define OVERHEAD (sizeof(Header) + CACHE_LINE - 1)

static Header *
header_of(void *array)
{
	return (Header *) array - 1;
}

/* The part of a large fill or copy to do before the next poll. */
static size_t
next_piece(IdaqHost *host, size_t done, size_t size)
{
	if (done > 0)
		host->poll(host);
	return size - done < BYTES_PER_POLL ? size - done : BYTES_PER_POLL;
}

void *
idaq_allocate(IdaqHost *host, size_t count, size_t item_size)
{
	size_t size;

	if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 4)
		idaq_fail(host, IDAQ_TOO_LARGE, "An array would not fit in the address space.");

	char *memory = host->allocate(host, size + OVERHEAD);
	char *array = memory + OVERHEAD - ((uintptr_t) memory + OVERHEAD) % CACHE_LINE;

	*header_of(array) = (Header){memory, size};
	return array;
}

void
idaq_fill_bytes(IdaqHost *host, void *to, int byte, size_t size)
{
	for (size_t done = 0; done < size; done += BYTES_PER_POLL)
		memset((char *) to + done, byte, next_piece(host, done, size));
}

void *
idaq_allocate_filled(IdaqHost *host, size_t count, size_t item_size, int byte)
{
	void *array = idaq_allocate(host, count, item_size);

	idaq_fill_bytes(host, array, byte, count * item_size);
	return array;
}

void
idaq_copy_bytes(IdaqHost *host, void *to, const void *from, size_t size)
{
	for (size_t done = 0; done < size; done += BYTES_PER_POLL)
		memcpy((char *) to + done, (const char *) from + done, next_piece(host, done, size));
}

void *
idaq_duplicate(IdaqHost *host, const void *items, size_t count, size_t item_size)
{
	if (items == NULL)
		return NULL;

	void *copy = idaq_allocate(host, count, item_size);

	idaq_copy_bytes(host, copy, items, count * item_size);
	return copy;
}

void *
idaq_reserve(IdaqHost *host, void *array, size_t count, size_t item_size)
{
	size_t size = array == NULL ? 0 : header_of(array)->size;
	size_t capacity = size / item_size;

	if (array != NULL && count <= capacity)
		return array;

	char *larger = idaq_allocate(host, count > 2 * capacity ? count : 2 * capacity, item_size);

	idaq_copy_bytes(host, larger, array, size);
	idaq_free(host, array);
	return larger;
}

void
idaq_free(IdaqHost *host, void *array)
{
	if (array != NULL)
		host->release(host, header_of(array)->memory, header_of(array)->size + OVERHEAD);
}

_Noreturn void
idaq_fail(IdaqHost *host, IdaqFailure failure, const char *detail)
{
	host->fail(host, failure, detail);
	abort();
}
