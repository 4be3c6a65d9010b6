/* The core's host in the benchmark: memory as a backend gives it, and limits on a run. */
#ifndef IDAQ_BENCH_HOST_HPP
#define IDAQ_BENCH_HOST_HPP

#include <stdexcept>
#include <unordered_set>

#include "core.hpp"

/* Thrown through the core when a run passes a limit; what() is "time" or "memory". */
struct Capped : std::runtime_error
{
	using std::runtime_error::runtime_error;
};

/* Whatever the core still holds is freed with the host, as with a memory context. */
struct Host : IdaqHost
{
	Host();
	Host(const Host &) = delete;
	Host &operator=(const Host &) = delete;
	~Host();

	std::unordered_set<void *> blocks;
	size_t held = 0;
	size_t peak = 0;
	size_t memory_limit = SIZE_MAX;
	double deadline_ms = INFINITY;
};

extern double now_ms();

#endif
