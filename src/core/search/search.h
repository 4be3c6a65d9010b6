/* The way into the engines: a query goes in, and its trees come out through a sink. */
#ifndef IDAQ_SEARCH_H
#define IDAQ_SEARCH_H

#include "core/base/lanes.h"
#include "core/base/meter.h"
#include "core/graph/reach.h"
#include "ends.h"

#define IDAQ_MAX_THREADS 64

typedef struct IdaqEngine IdaqEngine;
typedef struct IdaqBounds IdaqBounds;

/* What a sink reads. One that keeps to the targets lets a prepared graph use its hierarchy. */
typedef enum IdaqReading
{
	IDAQ_READS_TREES,
	IDAQ_READS_TARGET_COSTS,
	IDAQ_READS_TARGET_PATHS /* by idaq_trace_lanes */
} IdaqReading;

typedef struct IdaqQuery
{
	const double *lambdas; /* lambda_count rows of W weights: finite, not negative */
	uint32_t lambda_count;
	IdaqEnds sources;
	IdaqEnds targets; /* all zeros asks for every node */
	double max_cost;  /* INFINITY for none */

	const IdaqEngine *engine; /* NULL chooses one */
	const IdaqBounds
		*bounds; /* optional, from plain sources to one target, whose path alone is final */
	IdaqInstructions widest_kernel;
	IdaqReading reading;
	bool as_if_large; /* lets tests reach on small graphs what runs on large ones */
	int threads;      /* up to IDAQ_MAX_THREADS; 0 counts as 1 */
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
	void (*finish)(IdaqSink *sink, int desk,
				   uint32_t source); /* its place in the query; may be NULL */

	/* If set, a step ends with the first take, whose trees stay valid until the next step. */
	bool keeps_trees;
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

/* Found on first use, too. */
extern const IdaqComponents *idaq_searcher_components(IdaqSearcher *searcher);

/* Returns NULL for an unknown name. */
extern const IdaqEngine *idaq_engine_named(const char *name);

static inline const double *
idaq_query_lambda(const IdaqQuery *query, uint32_t index, int width)
{
	return query->lambdas + (size_t) index * width;
}

static inline bool
idaq_has_targets(const IdaqQuery *query)
{
	return query->targets.node != NULL;
}

/* The cheapest way to one of the query's targets in a lane. */
static inline IdaqArrival
idaq_query_arrival(const IdaqQuery *query, int width, const IdaqTrees *trees, int lane,
				   uint32_t target)
{
	return idaq_arrival(trees, lane, idaq_query_lambda(query, trees->lambda_index[lane], width),
						width, &query->targets, target);
}

/* host gives the memory needed for this query only, and may be the searcher's own. */
extern IdaqReport idaq_search(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query,
							  IdaqSink *sink);

/* The same a step at a time, for a caller who pauses. Threads work on during a pause. */
typedef struct IdaqSearch IdaqSearch;

extern IdaqSearch *idaq_search_begin(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query,
									 IdaqSink *sink);

/* Searches a block or waits for one, and delivers what is ready. Returns false when all is done. */
extern bool idaq_search_step(IdaqSearch *search);

/* Delivers what other threads have ready, without searching or waiting. */
extern void idaq_search_collect(IdaqSearch *search);

/* What is known of it from the start: the engine and the kernel. */
extern IdaqReport idaq_search_report(const IdaqSearch *search);

/* May come before the last step. The searcher stays fit for further searches. */
extern IdaqReport idaq_search_end(IdaqSearch *search);

#endif
