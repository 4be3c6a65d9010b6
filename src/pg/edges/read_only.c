/*
 * Keeps the edges from writing, by PostgreSQL's own variable: from 16 on, the setting behind it
 * cannot be saved and restored. A subtransaction's abort puts the variable back, but a
 * transaction's does not, and ROLLBACK AND CHAIN would hand it on to the next one.
 */
#include "postgres.h"

#include "access/xact.h"

#include "edge_source.h"

/* The nesting level of the transaction that was made read-only here, or 0. */
static int forbidden_at = 0;

static void
end_transaction(XactEvent event, void *context)
{
	(void) context;
	if (event == XACT_EVENT_ABORT && forbidden_at > 0)
		idaq_allow_writes(0);
}

static void
end_subtransaction(SubXactEvent event, SubTransactionId own, SubTransactionId parent, void *context)
{
	(void) own;
	(void) parent;
	(void) context;
	if (event == SUBXACT_EVENT_ABORT_SUB && forbidden_at >= GetCurrentTransactionNestLevel())
		forbidden_at = 0;
}

int
idaq_forbid_writes(void)
{
	static bool registered = false;
	bool was_read_only = XactReadOnly;

	if (!registered)
	{
		RegisterXactCallback(end_transaction, NULL);
		RegisterSubXactCallback(end_subtransaction, NULL);
		registered = true;
	}
	if (!was_read_only)
		forbidden_at = GetCurrentTransactionNestLevel();
	XactReadOnly = true;
	return was_read_only;
}

void
idaq_allow_writes(int level)
{
	XactReadOnly = level != 0;
	if (!XactReadOnly)
		forbidden_at = 0;
}
