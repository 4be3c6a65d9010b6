/* Runs a plan's tasks, on threads if it can, and delivers their trees on the caller's thread. */
#ifndef IDAQ_CREW_H
#define IDAQ_CREW_H

#include "engine.h"

typedef struct IdaqCrew IdaqCrew;

/* Uses one thread per workspace, the caller's among them, or fewer if the system refuses some. */
extern IdaqCrew *idaq_crew_start(IdaqHost *host, const IdaqEngine *engine, const IdaqPlan *plan,
								 void **workspaces, int workspace_count, IdaqSink *sink);

/* As idaq_search_step and idaq_search_collect. */
extern bool idaq_crew_step(IdaqCrew *crew);
extern void idaq_crew_collect(IdaqCrew *crew);

/* Fills in the report's threads and counters. Returns whether every task was done. */
extern bool idaq_crew_end(IdaqCrew *crew, IdaqReport *report);

#endif
