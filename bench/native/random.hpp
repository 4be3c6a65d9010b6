/* Seeded numbers that are the same with every standard library. */
#ifndef IDAQ_BENCH_RANDOM_HPP
#define IDAQ_BENCH_RANDOM_HPP

#include <cstdint>
#include <random>

struct Random
{
	std::mt19937_64 bits;

	explicit Random(uint64_t seed) : bits(seed)
	{
	}

	double uniform(double low = 0, double high = 1)
	{
		return low + (high - low) * static_cast<double>(bits() >> 11) * 0x1p-53;
	}
};

#endif
