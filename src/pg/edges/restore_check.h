/* Warns when a materialized view reads edges that a restore would not find. */
#ifndef IDAQ_PG_RESTORE_CHECK_H
#define IDAQ_PG_RESTORE_CHECK_H

/*
 * Does nothing unless a materialized view is being filled. relation is the one that edges names,
 * with or without its schema, or InvalidOid if edges is one valid SELECT.
 */
extern void idaq_check_restorable(const char *edges, const char *noun, Oid relation,
								  bool with_schema);

#endif
