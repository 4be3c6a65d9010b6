/* The numbers of a stored graph, which are little-endian and unaligned. For format*.c alone. */
#ifndef IDAQ_FORMAT_NUMBERS_H
#define IDAQ_FORMAT_NUMBERS_H

#include <string.h>

#include "core/base/host.h"

/* Any pattern from this one up is infinite, not a number, or has a sign. */
#define INFINITY_BITS UINT64_C(0x7FF0000000000000)

/* Copies one number between the machine's byte order and the format's, in either direction. */
IDAQ_ALWAYS_INLINE void
copy_number(void *to, const void *from, size_t size)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	memcpy(to, from, size);
#else
	for (size_t i = 0; i < size; i++)
		((uint8_t *) to)[i] = ((const uint8_t *) from)[size - 1 - i];
#endif
}

IDAQ_ALWAYS_INLINE void
copy_numbers(IdaqHost *host, void *to, const void *from, size_t count, size_t size)
{
	for (size_t i = 0; i < count; i++)
	{
		copy_number((uint8_t *) to + i * size, (const uint8_t *) from + i * size, size);
		idaq_poll_step(host, i);
	}
}

static inline uint32_t
get32(const uint8_t *bytes)
{
	uint32_t number;

	copy_number(&number, bytes, sizeof(number));
	return number;
}

static inline uint64_t
get64(const uint8_t *bytes)
{
	uint64_t number;

	copy_number(&number, bytes, sizeof(number));
	return number;
}

static inline void
put32(uint8_t *bytes, uint32_t number)
{
	copy_number(bytes, &number, sizeof(number));
}

static inline void
put64(uint8_t *bytes, uint64_t number)
{
	copy_number(bytes, &number, sizeof(number));
}

static inline void
require(IdaqHost *host, bool condition, const char *fault)
{
	if (!condition)
		idaq_fail(host, IDAQ_DAMAGED_GRAPH, fault);
}

/* Requires each of some doubles to be finite and not negative. */
static inline void
require_costs(IdaqHost *host, const uint8_t *bytes, size_t count, const char *fault)
{
	for (size_t i = 0; i < count; i++)
	{
		require(host, get64(bytes + 8 * i) < INFINITY_BITS, fault);
		idaq_poll_step(host, i);
	}
}

#endif
