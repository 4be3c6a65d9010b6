/* Turn rules become nodes, so that no engine needs to know of them. See graph.h. */
#ifndef IDAQ_TURNS_H
#define IDAQ_TURNS_H

#include "rules.h"

/*
 * The graph of states, whose paths are the routes that obey the rules and whose objectives include
 * the penalties. It refers to the streets, which must have edge ids, and to the rules.
 */
extern IdaqGraph *idaq_apply_rules(IdaqHost *host, const IdaqGraph *streets,
								   const IdaqRules *rules);

#endif
