/*
 * Eight lambdas side by side, and the instruction sets that can work on them.
 *
 * An engine writes its inner loops once, in a kernel_body.h, and compiles them after each of the
 * lanes_<set>.h. Those define Vector, a vector of doubles, Lanes, which holds PARTS of them, and
 * two operations that each return a mask of lanes:
 *
 *	lanes_below(a, b)	where a is less than b
 *	improve(cost, predecessor_arc, candidate, arc)	the same, storing candidate and arc there
 *
 * KERNEL_FUNCTION and KERNEL_INLINE carry the target attribute, if any, and KERNEL(engine) names
 *the table of loops that IDAQ_KERNEL_FOR picks.
 */
#ifndef IDAQ_LANES_H
#define IDAQ_LANES_H

#include "host.h"

/* Eight costs fill a cache line. */
#define IDAQ_LANES 8

typedef enum IdaqInstructions
{
	IDAQ_PORTABLE,
	IDAQ_AVX2
} IdaqInstructions;

static inline IdaqInstructions
idaq_choose_instructions(bool portable)
{
#ifdef __x86_64__
	if (!portable && __builtin_cpu_supports("avx2"))
		return IDAQ_AVX2;
#endif
	(void) portable;
	return IDAQ_PORTABLE;
}

#ifdef __x86_64__
#define IDAQ_DECLARE_KERNELS(type, engine) extern const type engine##_portable, engine##_avx2
#define IDAQ_KERNEL_FOR(engine, instructions)                                                      \
	((instructions) == IDAQ_AVX2 ? &engine##_avx2 : &engine##_portable)
#else
#define IDAQ_DECLARE_KERNELS(type, engine) extern const type engine##_portable
#define IDAQ_KERNEL_FOR(engine, instructions) (&engine##_portable)
#endif

static inline const char *
idaq_instructions_name(IdaqInstructions instructions)
{
	return instructions == IDAQ_AVX2 ? "avx2" : "portable";
}

#endif
