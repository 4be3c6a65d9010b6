/*
 * Runs the scan. As in a function scan, the function is called when the first row is asked for,
 * and again only after a parameter of its arguments has changed.
 *
 * Rows are kept from the start only where the executor says that it may want them again. If it asks
 * without notice, the search runs once more on the network as it was loaded, and they are kept
 * then.
 */
#include "postgres.h"

#include "catalog/objectaccess.h"
#include "catalog/pg_proc.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "pgstat.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "scan_state.h"

static void
check_privilege(Oid function)
{
#if PG_VERSION_NUM >= 160000
	AclResult result = object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
#else
	AclResult result = pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
#endif

	if (result != ACLCHECK_OK)
		aclcheck_error(result, OBJECT_FUNCTION, get_func_name(function));
	InvokeFunctionExecuteHook(function);
}

static bool
note_parameters(Node *node, void *context) /* NOLINT(misc-no-recursion) */
{
	IdaqScanState *scan = context;

	if (node == NULL)
		return false;
	if (IsA(node, Param) && ((Param *) node)->paramkind == PARAM_EXEC)
		scan->parameters = bms_add_member(scan->parameters, ((Param *) node)->paramid);
	if (IsA(node, SubPlan))
	{
		const Plan *plan =
			exec_subplan_get_plan(scan->base.ss.ps.state->es_plannedstmt, (SubPlan *) node);

		scan->parameters = bms_add_members(scan->parameters, plan->extParam);
	}
	return expression_tree_walker(node, note_parameters, context);
}

static void
prepare_function(IdaqScanState *scan)
{
	FuncExpr *function = scan->function;
	FmgrInfo *info = palloc(sizeof(FmgrInfo));
	int argument_count = list_length(function->args);

	check_privilege(function->funcid);
	fmgr_info(function->funcid, info);
	fmgr_info_set_expr((Node *) function, info);
	scan->kind = idaq_stream_kind_of(info->fn_addr);
	if (scan->kind == NULL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("function %s has changed since the query was planned",
					   get_func_name(function->funcid)));
	scan->fcinfo = palloc0(SizeForFunctionCallInfo(argument_count));
	InitFunctionCallInfoData(*scan->fcinfo, info, argument_count, function->inputcollid, NULL,
							 NULL);
	scan->arguments = ExecInitExprList(function->args, &scan->base.ss.ps);
	note_parameters((Node *) function->args, scan);
}

static void
begin_scan(CustomScanState *node, EState *estate, int flags)
{
	IdaqScanState *scan = (IdaqScanState *) node;
	const CustomScan *plan = (CustomScan *) node->ss.ps.plan;
	ListCell *cell;

	scan->function = linitial_node(FuncExpr, plan->custom_exprs);
	prepare_function(scan);
	foreach (cell, plan->custom_scan_tlist)
	{
		int column = castNode(Var, lfirst_node(TargetEntry, cell)->expr)->varattno - 1;

		scan->with_ordinality = column == scan->kind->column_count;
		if (scan->with_ordinality)
			break;
		scan->column[scan->column_count++] = column;
		scan->wanted |= 1U << column;
	}
	scan->may_go_back = (flags & EXEC_FLAG_BACKWARD) != 0;
	scan->must_spool = (flags & (EXEC_FLAG_BACKWARD | EXEC_FLAG_REWIND)) != 0;
	scan->spooled = ExecInitExtraTupleSlot(estate, node->ss.ss_ScanTupleSlot->tts_tupleDescriptor,
										   &TTSOpsMinimalTuple);
	scan->call_context =
		AllocSetContextCreate(estate->es_query_cxt, "idaq scan", ALLOCSET_DEFAULT_SIZES);
}

static void
start_rows(IdaqScanState *scan, bool spooling)
{
	scan->batch_size = scan->next_row = 0;
	scan->ordinality = 0;
	scan->exhausted = false;
	if (!spooling)
		return;

	MemoryContext outer_context = MemoryContextSwitchTo(scan->base.ss.ps.state->es_query_cxt);

	scan->spool = tuplestore_begin_heap(scan->may_go_back, false, work_mem);
	MemoryContextSwitchTo(outer_context);
}

static void
call_function(IdaqScanState *scan)
{
	MemoryContext outer_context = MemoryContextSwitchTo(scan->call_context);
	NullableDatum *argument = scan->fcinfo->args;
	PgStat_FunctionCallUsage usage;
	ListCell *cell;

	foreach (cell, scan->arguments)
	{
		argument->value =
			ExecEvalExpr(lfirst(cell), scan->base.ss.ps.ps_ExprContext, &argument->isnull);
		argument++;
	}
	pgstat_init_function_usage(scan->fcinfo, &usage);
	scan->stream = idaq_open_stream(idaq_begin_call(scan->fcinfo), scan->kind, scan->wanted);
	pgstat_end_function_usage(&usage, true);
	MemoryContextSwitchTo(outer_context);

	/* Threads finish their blocks in any order, so a second search could number rows otherwise. */
	start_rows(scan, scan->must_spool ||
						 (scan->with_ordinality && scan->stream->request.query.threads > 1));
}

static void
take_batch(IdaqScanState *scan)
{
	PgStat_FunctionCallUsage usage;

	scan->next_row = scan->batch_size = 0;
	pgstat_init_function_usage(scan->fcinfo, &usage);
	scan->batch_size = idaq_next_batch(scan->stream);
	pgstat_end_function_usage(&usage, false);
	scan->exhausted = scan->batch_size == 0;
}

/* The slot stays empty after the last row. */
static inline TupleTableSlot *
next_from_stream(IdaqScanState *scan)
{
	TupleTableSlot *slot = ExecClearTuple(scan->base.ss.ss_ScanTupleSlot);

	if (unlikely(scan->next_row == scan->batch_size))
	{
		take_batch(scan);
		if (scan->exhausted)
			return slot;
	}

	const IdaqRow *row = &scan->stream->row[scan->next_row++];

	for (int i = 0; i < scan->column_count; i++)
	{
		slot->tts_values[i] = row->value[scan->column[i]];
		slot->tts_isnull[i] = row->is_null[scan->column[i]];
	}
	if (scan->with_ordinality)
	{
		/* Where a bigint is passed by reference, it goes with the batch. */
		MemoryContext outer_context = MemoryContextSwitchTo(scan->stream->call->row_context);

		slot->tts_values[scan->column_count] = Int64GetDatum(++scan->ordinality);
		slot->tts_isnull[scan->column_count] = false;
		MemoryContextSwitchTo(outer_context);
	}
	return ExecStoreVirtualTuple(slot);
}

static TupleTableSlot *
next_from_spool(IdaqScanState *scan)
{
	TupleTableSlot *slot = ExecClearTuple(scan->base.ss.ss_ScanTupleSlot);
	bool forward = ScanDirectionIsForward(scan->base.ss.ps.state->es_direction);
	bool at_end = tuplestore_ateof(scan->spool);

	CHECK_FOR_INTERRUPTS();
	/* From its end the spool steps back to the row that was returned last, unless none was. */
	if (!forward && at_end && !scan->exhausted && !tuplestore_advance(scan->spool, false))
		return slot;
	if (!(forward && at_end) && tuplestore_gettupleslot(scan->spool, forward, false, scan->spooled))
	{
		int count = slot->tts_tupleDescriptor->natts;

		slot_getallattrs(scan->spooled);
		memcpy(slot->tts_values, scan->spooled->tts_values, count * sizeof(Datum));
		memcpy(slot->tts_isnull, scan->spooled->tts_isnull, count * sizeof(bool));
		return ExecStoreVirtualTuple(slot);
	}
	if (forward && !scan->exhausted && !TTS_EMPTY(next_from_stream(scan)))
		tuplestore_puttupleslot(scan->spool, slot);
	return slot;
}

static inline TupleTableSlot *
next_row(IdaqScanState *scan)
{
	if (unlikely(scan->stream == NULL))
		call_function(scan);
	return unlikely(scan->spool != NULL) ? next_from_spool(scan) : next_from_stream(scan);
}

/*
 * ExecScan will not do. While a row is checked again after a concurrent update, it takes a scan
 * without a relation for a join that was pushed down, even in a subquery that must simply run.
 */
static TupleTableSlot *
run_scan(CustomScanState *node)
{
	PlanState *state = &node->ss.ps;
	ExprContext *context = state->ps_ExprContext;

	if (state->qual == NULL && state->ps_ProjInfo == NULL)
		return next_row((IdaqScanState *) node);
	for (;;)
	{
		CHECK_FOR_INTERRUPTS();
		ResetExprContext(context);

		TupleTableSlot *slot = next_row((IdaqScanState *) node);

		if (TTS_EMPTY(slot))
			return NULL;
		context->ecxt_scantuple = slot;
		if (ExecQual(state->qual, context))
			return state->ps_ProjInfo != NULL ? ExecProject(state->ps_ProjInfo) : slot;
		InstrCountFiltered1(node, 1);
	}
}

static void
end_scan(CustomScanState *node)
{
	IdaqScanState *scan = (IdaqScanState *) node;

	ExecClearTuple(node->ss.ss_ScanTupleSlot);
	ExecClearTuple(scan->spooled);
	if (scan->spool != NULL)
		tuplestore_end(scan->spool);
	scan->spool = NULL;
	if (scan->stream == NULL)
		return;

	IdaqStream *stream = scan->stream;

	scan->facts = idaq_scan_facts(scan);
	scan->stream = NULL;
	idaq_stop_stream(stream);
	idaq_end_call(stream->call, true);
	MemoryContextReset(scan->call_context);
}

static void
rescan(CustomScanState *node)
{
	IdaqScanState *scan = (IdaqScanState *) node;

	ExecClearTuple(node->ss.ss_ScanTupleSlot);
	if (scan->stream == NULL)
		return;
	if (bms_overlap(node->ss.ps.chgParam, scan->parameters))
		end_scan(node);
	else if (scan->spool != NULL)
		tuplestore_rescan(scan->spool);
	else
	{
		idaq_rewind_stream(scan->stream);
		start_rows(scan, true);
	}
}

static const CustomExecMethods run_methods = {.CustomName = IDAQ_SCAN_NAME,
											  .BeginCustomScan = begin_scan,
											  .ExecCustomScan = run_scan,
											  .EndCustomScan = end_scan,
											  .ReScanCustomScan = rescan,
											  .ExplainCustomScan = idaq_explain_scan};

Node *
idaq_create_scan_state(CustomScan *plan)
{
	IdaqScanState *scan = (IdaqScanState *) newNode(sizeof(IdaqScanState), T_CustomScanState);

	scan->base.flags = plan->flags;
	scan->base.methods = &run_methods;
	return (Node *) scan;
}
