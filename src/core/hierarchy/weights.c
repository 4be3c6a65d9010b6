/* Customization, a block of lambdas at a time, and the lambdas whose weights are kept. */
#include "kernel.h"

#include <string.h>

IdaqWeights
idaq_customize(IdaqHost *host, const IdaqGraph *graph, const IdaqHierarchy *hierarchy,
			   const double *lambdas, uint32_t count, bool with_via, IdaqInstructions instructions)
{
	_Alignas(64) double lanes[IDAQ_MAX_OBJECTIVES][IDAQ_LANES];
	size_t entries = idaq_block_entries(hierarchy);
	uint32_t block_count = idaq_blocks_for(count);
	IdaqMeter meter = {.host = host};
	IdaqWeights weights = {.cost = idaq_allocate(host, block_count, entries * sizeof(double))};

	if (with_via)
		weights.via = idaq_allocate(host, block_count, entries * sizeof(uint32_t));
	for (uint32_t block = 0; block < block_count; block++)
	{
		for (size_t lane = 0; lane < IDAQ_LANES; lane++)
		{
			size_t index = (size_t) block * IDAQ_LANES + lane;

			for (int j = 0; j < graph->width; j++)
				lanes[j][lane] = lambdas[(index < count ? index : count - 1) * graph->width + j];
		}
		IDAQ_KERNEL_FOR(idaq_hierarchy, instructions)
			->customize(&meter, graph, hierarchy, lanes[0],
						idaq_weights_block(hierarchy, weights, block));
	}
	return weights;
}

/* Adding zero turns a negative zero into a plain one. */
static int64_t
hash_of(const double *lambda, int width)
{
	uint64_t hash = 0;

	for (int j = 0; j < width; j++)
	{
		double weight = lambda[j] + 0.0;
		uint64_t bits;

		memcpy(&bits, &weight, sizeof(bits));
		hash = idaq_mix(hash + 1) ^ bits;
	}
	return (int64_t) hash;
}

/* Of two lambdas with one hash, the second stays unprepared, which only makes it slower. */
void
idaq_prepare_lambdas(IdaqHost *host, const IdaqGraph *graph, IdaqHierarchy *hierarchy,
					 const double *lambdas, uint32_t count, IdaqInstructions instructions)
{
	size_t width = graph->width;

	hierarchy->lambdas = idaq_allocate(host, count, width * sizeof(double));
	for (size_t i = 0; i < count; i++)
	{
		size_t known = hierarchy->prepared.count;

		if (idaq_id_map_add(host, &hierarchy->prepared,
							hash_of(lambdas + i * width, graph->width)) == known)
			idaq_copy_values(hierarchy->lambdas + known * width, lambdas + i * width, graph->width);
		idaq_poll_step(host, i);
	}
	hierarchy->weights = idaq_customize(host, graph, hierarchy, hierarchy->lambdas,
										hierarchy->prepared.count, true, instructions);
}

uint32_t
idaq_find_prepared(const IdaqHierarchy *hierarchy, const double *lambda, int width)
{
	uint32_t number = idaq_id_map_find(&hierarchy->prepared, hash_of(lambda, width));

	for (int j = 0; number != IDAQ_NONE && j < width; j++)
		if (hierarchy->lambdas[(size_t) number * width + j] != lambda[j])
			return IDAQ_NONE;
	return number;
}
