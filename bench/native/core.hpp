/* The core's C headers, made readable to C++. */
#ifndef IDAQ_BENCH_CORE_HPP
#define IDAQ_BENCH_CORE_HPP

#include <cfloat>
#include <cmath>

#define restrict __restrict
#undef _Noreturn
#define _Noreturn __attribute__((noreturn)) /* NOLINT(bugprone-reserved-identifier) */

extern "C"
{
#include "core/search/bounds.h"
#include "core/graph/builder.h"
#include "core/search/tradeoffs.h"
}

#endif
