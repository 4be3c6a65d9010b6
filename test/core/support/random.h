/* Seeded random numbers, the same on every platform. Any uint64_t is a state. */
#ifndef TEST_RANDOM_H
#define TEST_RANDOM_H

#include "core/base/id_map.h"

static inline uint64_t
random_bits(uint64_t *state)
{
	*state += UINT64_C(0x9e3779b97f4a7c15);
	return idaq_mix(*state);
}

static inline uint32_t
random_below(uint64_t *state, uint32_t end)
{
	return (uint32_t) (random_bits(state) % end);
}

/* In [0, 1). */
static inline double
random_unit(uint64_t *state)
{
	return (double) (random_bits(state) >> 11) * 0x1p-53;
}

#endif
