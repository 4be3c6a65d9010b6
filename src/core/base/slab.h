/*
 * A host that cuts many arrays from one allocation.
 *
 * Taken one by one, arrays of a megabyte or two are too small for huge pages, and their page
 * faults then cost as much as a search for a few lambdas.
 */
#ifndef IDAQ_SLAB_H
#define IDAQ_SLAB_H

#include "host.h"

typedef struct IdaqSlab
{
	IdaqHost host;
	IdaqHost *owner;
	char *memory;
	char *next;
	char *end;
} IdaqSlab;

/*
 * Returns the host to take and free the arrays with, which is the owner itself if they are small.
 * What does not fit the expected size comes from the owner too.
 */
extern IdaqHost *idaq_slab_open(IdaqHost *owner, IdaqSlab *slab, uint64_t expected_size);

/* Follows the freeing of the arrays. */
extern void idaq_slab_close(IdaqSlab *slab);

#endif
