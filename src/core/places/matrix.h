/* The costs between many places. */
#ifndef IDAQ_MATRIX_H
#define IDAQ_MATRIX_H

#include "places.h"

typedef struct IdaqMatrix
{
	const IdaqPlace *origin;
	uint32_t origin_count;
	const IdaqPlace *destination;
	uint32_t destination_count;

	/* Called for each origin in order, with a cost per destination and lambda; infinite for none.
	 */
	void (*report)(void *context, uint32_t origin, const double *costs);
	void *context;
} IdaqMatrix;

/* There is a place on either side. The query gives the lambdas and the settings, but no ends. */
extern void idaq_find_matrix(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query,
							 const IdaqMatrix *matrix);

#endif
