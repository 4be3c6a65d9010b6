/* Counts an engine's work, and polls the host as it mounts up. */
#ifndef IDAQ_METER_H
#define IDAQ_METER_H

#include "host.h"

/* Some tens of microseconds of work. */
#define IDAQ_STEPS_PER_POLL 4096

typedef struct IdaqCounters
{
	uint64_t developed;         /* times a node's or a path's arcs were followed */
	uint64_t scanned;           /* arcs followed */
	uint64_t adapted;           /* developments out of an adapted queue */
	uint64_t dominance_checks;  /* Is-Relevant, by Pareto dominance */
	uint64_t optimality_checks; /* Is-Relevant, against best_v */
} IdaqCounters;

typedef struct IdaqMeter
{
	IdaqHost *host;
	IdaqCounters counters;
	uint64_t unpolled;
} IdaqMeter;

IDAQ_ALWAYS_INLINE void
idaq_meter_steps(IdaqMeter *meter, uint64_t steps)
{
	meter->unpolled += steps;
	if (__builtin_expect(meter->unpolled >= IDAQ_STEPS_PER_POLL, 0))
	{
		meter->unpolled = 0;
		meter->host->poll(meter->host);
	}
}

IDAQ_ALWAYS_INLINE void
idaq_meter_developed(IdaqMeter *meter, uint64_t nodes, uint64_t arcs)
{
	meter->counters.developed += nodes;
	meter->counters.scanned += arcs;
	idaq_meter_steps(meter, nodes + arcs);
}

#endif
