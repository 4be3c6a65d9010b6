/* What the answers should be, worked out without any of the core's search code. */
#ifndef TEST_ORACLE_H
#define TEST_ORACLE_H

#include "core/search/search.h"

extern double oracle_arc_cost(const IdaqGraph *graph, const double *lambda, uint32_t arc);

/* Bellman-Ford for each lambda: node_count costs per lambda, infinite where there is no path. */
extern double *oracle_costs(IdaqHost *host, const IdaqGraph *graph, const IdaqQuery *query,
							uint32_t source);

/*
 * Runs the query, and checks that each source gets each lambda once, that every node asked for has
 * the oracle's cost, and that tight arcs lead from it back to the source. Costs must match bit for
 * bit, except those of the published engine, which sums in another order.
 */
extern IdaqReport check_search(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query);

#endif
