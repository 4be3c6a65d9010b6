/* Runs a plan's tasks, on threads if it can, and delivers their trees on the caller's thread. */
#ifndef IDAQ_CREW_H
#define IDAQ_CREW_H

#include "engine.h"

/*
 * Uses one thread per workspace, the caller's among them, or fewer if the system refuses some.
 * Fills in the report's threads and counters.
 */
extern void idaq_crew_run(IdaqHost *host, const IdaqEngine *engine, const IdaqPlan *plan,
						  void **workspaces, int workspace_count, IdaqSink *sink,
						  IdaqReport *report);

#endif
