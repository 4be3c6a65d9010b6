/* Random inputs that favour what goes wrong: ties, zeros, odd shapes and extreme scales. */
#ifndef TEST_CASES_H
#define TEST_CASES_H

#include "core/search/search.h"
#include "random.h"

typedef enum ValueStyle
{
	SMALL_INTEGERS, /* 0 to 3: ties, zero-cost cycles, exact sums */
	MOSTLY_ZERO,
	TENTHS, /* ties but for rounding */
	UNIFORM,
	SKEWED,       /* u^6, so that each objective has a very different tree */
	MIXED_SCALES, /* objectives from 1e-20 to 1e20 */
	VALUE_STYLE_COUNT
} ValueStyle;

typedef struct Case
{
	IdaqGraph *graph;
	ValueStyle style;
	IdaqQuery query; /* one source, every node, no engine chosen */
} Case;

extern void random_values(uint64_t *random, ValueStyle style, int width, double *values);

/* With parallel arcs, self-loops, one-way arcs and unreachable parts. Edge ids are distinct. */
extern IdaqGraph *random_graph(IdaqHost *host, uint64_t *random, uint32_t most_nodes, int width,
							   ValueStyle style);

/* Two-way streets; node 0 is a corner. */
extern IdaqGraph *random_grid(IdaqHost *host, uint64_t *random, uint32_t side, int width,
							  ValueStyle style);

/* With zero weights, repeats and opposed vectors. */
extern double *random_lambdas(IdaqHost *host, uint64_t *random, uint32_t count, int width);

/* A query for every node from node 0. */
extern IdaqQuery query_for(const double *lambdas, uint32_t count);

/* Mostly small; now and then a grid that spans several windows of the first pass. */
extern Case random_case(IdaqHost *host, uint64_t *random);

/* A few distinct nodes. */
extern uint32_t *random_nodes(IdaqHost *host, uint64_t *random, const IdaqGraph *graph,
							  uint32_t most, uint32_t *count);

/* Every engine, then the vector engine and the published one with each narrower kernel. */
#define FIRST_VECTOR_VARIANT 2
#define VECTOR_VARIANT_COUNT 3
#define VARIANT_COUNT 7
extern IdaqQuery with_variant(IdaqQuery query, int variant);
extern bool is_published(const IdaqQuery *query);

#endif
