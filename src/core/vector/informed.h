/* Whether a block should use the query's lower bounds, which lead to its only target. */
#ifndef IDAQ_INFORMED_H
#define IDAQ_INFORMED_H

#include "block.h"
#include "core/search/engine.h"

/*
 * Follows the sample, and uses the block's arrays as scratch. If it returns true, each slot has its
 * bounds_place, and totals are those of a route to the target.
 */
extern bool idaq_bounds_pay(IdaqMeter *meter, IdaqBlock *block, const IdaqTask *task,
							double *totals);

#endif
