/* The times that idaq_stats and EXPLAIN report. */
#ifndef IDAQ_PG_STOPWATCH_H
#define IDAQ_PG_STOPWATCH_H

#include "portability/instr_time.h"

static inline instr_time
idaq_now(void)
{
	instr_time now;

	INSTR_TIME_SET_CURRENT(now);
	return now;
}

static inline double
idaq_ms_since(instr_time start)
{
	instr_time lap = idaq_now();

	INSTR_TIME_SUBTRACT(lap, start);
	return INSTR_TIME_GET_MILLISEC(lap);
}

#endif
