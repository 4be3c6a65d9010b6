/* The way into the engines: a query goes in, and its trees come out through a sink. */
#ifndef IDAQ_SEARCH_H
#define IDAQ_SEARCH_H

#include "core/base/meter.h"
#include "trees.h"

#define IDAQ_MAX_LAMBDAS 100000
#define IDAQ_MAX_THREADS 64

typedef struct IdaqEngine IdaqEngine;
typedef struct IdaqBounds IdaqBounds;

typedef struct IdaqQuery
{
	const double *lambdas; /* lambda_count rows of W weights: finite, not negative */
	uint32_t lambda_count;
	const uint32_t *sources;
	uint32_t source_count;
	const uint32_t *targets; /* distinct; NULL asks for every node */
	uint32_t target_count;
	double max_cost; /* INFINITY for none */

	const IdaqEngine *engine; /* NULL chooses one */
	const IdaqBounds *bounds; /* optional, towards the only target; only its trees' path is final */
	bool portable;            /* use no CPU-specific kernel */
	int threads;              /* up to IDAQ_MAX_THREADS; 0 counts as 1 */
} IdaqQuery;

/*
 * Both callbacks run on the caller's thread. A source's trees come in any order, and sources
 * finish in the query's order. With threads, several sources may be under way at once; each of
 * those has its own desk, a number below query->threads, for the sink to keep its notes by.
 */
typedef struct IdaqSink IdaqSink;

struct IdaqSink
{
	void (*take)(IdaqSink *sink, int desk, const IdaqTrees *trees);
	void (*finish)(IdaqSink *sink, int desk, uint32_t source); /* may be NULL */
};

typedef struct IdaqReport
{
	const char *engine;
	const char *kernel;
	int threads;
	IdaqCounters counters;
} IdaqReport;

/*
 * A graph and the working memory of its searches. A search clears only what the one before it
 * touched, so keeping a searcher makes short searches cheap on a large graph. After an error it
 * must be thrown away.
 */
typedef struct IdaqSearcher IdaqSearcher;

extern IdaqSearcher *idaq_searcher_create(IdaqHost *host, const IdaqGraph *graph);
extern void idaq_searcher_free(IdaqSearcher *searcher);
extern const IdaqGraph *idaq_searcher_graph(const IdaqSearcher *searcher);

/* Frees the working memory that no running search uses. A host may call this when it runs short. */
extern void idaq_searcher_shed(IdaqSearcher *searcher);

/* A searcher of the reversed graph, made on first use and freed with this one. */
extern IdaqSearcher *idaq_searcher_backward(IdaqSearcher *searcher);

/* Returns NULL for an unknown name. */
extern const IdaqEngine *idaq_engine_named(const char *name);

/* host gives the memory needed for this query only, and may be the searcher's own. */
extern IdaqReport idaq_search(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query,
							  IdaqSink *sink);

#endif
