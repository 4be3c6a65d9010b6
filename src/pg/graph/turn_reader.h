/* Reads a table or a query of turn rules. docs/turns.md has its columns. */
#ifndef IDAQ_PG_TURN_READER_H
#define IDAQ_PG_TURN_READER_H

#include "core/graph/format.h"

/* A rule for each row, in order. The header gives the objectives. */
extern IdaqRules idaq_read_turns(IdaqHost *host, const char *turns, const IdaqFormatHeader *header);

/* "{1,2}", or "{1,2} via 7", for a message. */
extern char *idaq_rule_text(IdaqRule rule);

#endif
