/* For trees that start at several nodes: at which of them the way to each node starts. */
#ifndef IDAQ_TREE_ROOTS_H
#define IDAQ_TREE_ROOTS_H

#include "trees.h"

typedef struct IdaqTreeRoots IdaqTreeRoots;

extern IdaqTreeRoots *idaq_tree_roots_create(IdaqHost *host, const IdaqGraph *graph);
extern void idaq_tree_roots_free(IdaqTreeRoots *roots);

/* Turns to other trees, in time proportional to their size. */
extern void idaq_tree_roots_start(IdaqTreeRoots *roots, const IdaqTrees *trees);

/* A touched node's root in each lane that has reached it. */
extern const uint32_t *idaq_tree_roots_at(IdaqTreeRoots *roots, uint32_t node);

#endif
