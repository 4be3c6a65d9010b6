/* Everything is allocated from the given host, and goes when that is reset. */
#include "cases.h"

#include <string.h>

#include "check.h"
#include "core/graph/builder.h"

static double
random_value(uint64_t *random, ValueStyle style, int objective)
{
	switch (style)
	{
		case SMALL_INTEGERS:
			return random_below(random, 4);
		case MOSTLY_ZERO:
			return random_below(random, 5) == 0;
		case TENTHS:
			return random_below(random, 4) * 0.1;
		case SKEWED:
			return pow(random_unit(random), 6);
		case MIXED_SCALES:
			return random_below(random, 3) * 0.7 * pow(10, (objective * 3 % 5 - 2) * 10);
		default:
			return random_unit(random);
	}
}

void
random_values(uint64_t *random, ValueStyle style, int width, double *values)
{
	for (int j = 0; j < width; j++)
		values[j] = random_value(random, style, j);
}

IdaqGraph *
random_graph(IdaqHost *host, uint64_t *random, uint32_t most_nodes, int width, ValueStyle style)
{
	uint32_t nodes = 1 + random_below(random, most_nodes);
	uint32_t edges = 1 + random_below(random, 4 * nodes);
	IdaqBuilder *builder = idaq_builder_create(host, width, random_below(random, 4) != 0, true);
	double values[2][IDAQ_MAX_OBJECTIVES];

	for (uint32_t edge = 0; edge < edges; edge++)
	{
		int64_t source = random_below(random, nodes);
		int64_t target = random_below(random, nodes);
		const double *backward[] = {NULL, values[0], values[1]};
		bool open = random_below(random, 10) != 0;

		random_values(random, style, width, values[0]);
		random_values(random, style, width, values[1]);
		idaq_builder_add(builder, edge, source, target, open ? values[0] : NULL,
						 backward[random_below(random, 3)]);
	}
	return idaq_builder_finish(builder);
}

IdaqGraph *
random_grid(IdaqHost *host, uint64_t *random, uint32_t side, int width, ValueStyle style)
{
	IdaqBuilder *builder = idaq_builder_create(host, width, false, true);
	double values[IDAQ_MAX_OBJECTIVES];

	for (int64_t node = 0; node < (int64_t) side * side; node++)
	{
		random_values(random, style, width, values);
		if (node % side + 1 < side)
			idaq_builder_add(builder, 2 * node, node, node + 1, values, NULL);
		random_values(random, style, width, values);
		if (node / side + 1 < side)
			idaq_builder_add(builder, 2 * node + 1, node, node + side, values, NULL);
	}
	return idaq_builder_finish(builder);
}

double *
random_lambdas(IdaqHost *host, uint64_t *random, uint32_t count, int width)
{
	static const ValueStyle styles[] = {SMALL_INTEGERS, MOSTLY_ZERO, TENTHS, UNIFORM, SKEWED};
	ValueStyle style = styles[random_below(random, lengthof(styles))];
	double *lambdas = idaq_allocate(host, count, width * sizeof(double));

	for (size_t i = 0; i < count; i++)
	{
		double *lambda = lambdas + i * width;

		random_values(random, style, width, lambda);
		lambda[random_below(random, width)] += 1;
		if (i > 0 && random_below(random, 8) == 0)
			memcpy(lambda, lambda - width, width * sizeof(double));
	}
	return lambdas;
}

IdaqQuery
query_for(const double *lambdas, uint32_t count)
{
	static const uint32_t first_node = 0;

	return (IdaqQuery){.lambdas = lambdas,
					   .lambda_count = count,
					   .sources = {.count = 1, .node = &first_node},
					   .max_cost = INFINITY};
}

Case
random_case(IdaqHost *host, uint64_t *random)
{
	int width = 1 + (int) random_below(random, random_below(random, 4) == 0 ? 32 : 5);
	uint32_t count = 1 + random_below(random, random_below(random, 4) == 0 ? 40 : 18);
	Case made = {.style = (ValueStyle) random_below(random, VALUE_STYLE_COUNT)};

	if (random_below(random, 16) == 0)
		made.graph = random_grid(host, random, 8 + random_below(random, 14), width, made.style);
	else
		made.graph =
			random_graph(host, random, random_below(random, 8) == 0 ? 200 : 24, width, made.style);
	made.query = query_for(random_lambdas(host, random, count, width), count);
	made.query.sources.node = random_nodes(host, random, made.graph, 1, &made.query.sources.count);
	return made;
}

uint32_t *
random_nodes(IdaqHost *host, uint64_t *random, const IdaqGraph *graph, uint32_t most,
			 uint32_t *count)
{
	uint32_t *nodes = IDAQ_NEW(host, uint32_t, most);
	IdaqIdMap drawn = {0};

	for (uint32_t left = 1 + random_below(random, most); left > 0; left--)
	{
		uint32_t node = random_below(random, graph->node_count);

		nodes[idaq_id_map_add(host, &drawn, node)] = node;
	}
	*count = drawn.count;
	idaq_id_map_free(host, &drawn);
	return nodes;
}

IdaqQuery
with_variant(IdaqQuery query, int variant)
{
	static const char *const names[] = {"dijkstra", "idaq", "idaq_vector"};

	query.engine = idaq_engine_named(names[variant < 3 ? variant : 1 + (variant < 5)]);
	query.widest_kernel = (IdaqInstructions) (variant < 3        ? IDAQ_AVX512
											  : variant % 2 == 1 ? IDAQ_PORTABLE
																 : IDAQ_AVX2);
	query.as_if_large = test_seed % 4 != 0;
	CHECK(query.engine != NULL);
	return query;
}

bool
is_published(const IdaqQuery *query)
{
	return query->engine == idaq_engine_named("idaq");
}
