/* Searches between ends of several entries, against Bellman-Ford. */
#ifndef TEST_ENDS_ORACLE_H
#define TEST_ENDS_ORACLE_H

#include "property.h"

/* Lowers each node's cost until no arc can. */
extern void oracle_relax(const IdaqGraph *graph, const double *lambda, double *cost);

/* Each has one to three entries, which may share a node. Half the lists have values. */
extern IdaqEnds random_ends(IdaqHost *host, uint64_t *random, const IdaqGraph *graph,
							ValueStyle style, uint32_t count);

/*
 * Runs a query that has targets, and checks every cost. Unless it reads costs only, each route must
 * be a path from an entry of its source, without a repeated node, whose totals give that cost.
 */
extern IdaqReport check_ends(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query);

#endif
