/*
 * A scan node for the searches that stream their rows. A function in FROM must store all its rows
 * first; this takes its place in the plan, and must do whatever that function scan would have done.
 *
 * Its plan has the call as its only custom expression, so that PostgreSQL records the dependency on
 * the function and finds the parameters, and a Var for each column that is read as its scan tuple.
 */
#ifndef IDAQ_PG_SCAN_H
#define IDAQ_PG_SCAN_H

#include "nodes/extensible.h"

#define IDAQ_SCAN_NAME "idaq"

extern void idaq_install_scan(void);

extern Node *idaq_create_scan_state(CustomScan *plan);

#endif
