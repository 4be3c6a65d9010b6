/*
 * A path of the published engine, in the forms that its parts and the kernels share.
 *
 * A path is kept as its last arc and its totals. It needs no link to the path it extends, so
 * Is-Relevant may remove a developed path from Q_v without harm.
 */
#ifndef IDAQ_LABEL_H
#define IDAQ_LABEL_H

#include "core/base/host.h"

typedef struct IdaqPathEnd
{
	uint32_t node;
	uint32_t arc;
} IdaqPathEnd;

typedef struct IdaqLabel
{
	struct IdaqLabel *next; /* in Q_v, while that is a list */
	uint32_t node;
	uint32_t arc;
	uint32_t best_for; /* how many entries of best_v it holds */
	bool queued;       /* neither developed nor removed */
	double totals[];
} IdaqLabel;

typedef struct IdaqQueued
{
	IdaqLabel *path;
	uint8_t lanes; /* of the current row, where it was found to beat the developed paths */
} IdaqQueued;

#endif
