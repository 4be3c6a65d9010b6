/*
 * Puts the scan in place of a function scan. The planner calls the function's support function, and
 * so loads the library, before it calls the hook, which is why no preloading is needed.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "parser/parse_relation.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"

#include "pg/functions/stream.h"
#include "pg/settings.h"
#include "scan.h"

static set_rel_pathlist_hook_type next_hook;

static const CustomScanMethods scan_methods = {.CustomName = IDAQ_SCAN_NAME,
											   .CreateCustomScanState = idaq_create_scan_state};

/* Members are attribute numbers less FirstLowInvalidHeapAttributeNumber. */
static Bitmapset *
columns_read(const RelOptInfo *rel, List *output, List *clauses)
{
	Bitmapset *columns = NULL;
	ListCell *cell;

	pull_varattnos((Node *) output, rel->relid, &columns);
	foreach (cell, clauses)
		pull_varattnos((Node *) lfirst_node(RestrictInfo, cell)->clause, rel->relid, &columns);
	return columns;
}

/* By now the relation may have another target than its path, and the plan may be given either. */
static List *
scan_target_list(RangeTblEntry *entry, const Path *path, List *clauses)
{
	const RelOptInfo *rel = path->parent;
	Bitmapset *read = columns_read(
		rel, list_concat_copy(path->pathtarget->exprs, rel->reltarget->exprs), clauses);
	List *list = NIL;
	List *columns;
	ListCell *cell;

	expandRTE(entry, (int) rel->relid, 0,
#if PG_VERSION_NUM >= 180000
			  VAR_RETURNING_DEFAULT,
#endif
			  -1, false, NULL, &columns);
	foreach (cell, columns)
		if (bms_is_member(lfirst_node(Var, cell)->varattno - FirstLowInvalidHeapAttributeNumber,
						  read))
			list = lappend(list, makeTargetEntry(lfirst(cell), (AttrNumber) (list_length(list) + 1),
												 NULL, false));
	return list;
}

static Plan *
plan_scan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *target_list, List *clauses,
		  List *children)
{
	RangeTblEntry *entry = planner_rt_fetch(rel->relid, root);
	CustomScan *scan = makeNode(CustomScan);

	(void) children;
	scan->scan.plan.targetlist = target_list;
	scan->scan.plan.qual = extract_actual_clauses(clauses, false);
	scan->flags = path->flags;
	scan->custom_exprs = list_make1(linitial_node(RangeTblFunction, entry->functions)->funcexpr);
	scan->custom_scan_tlist = scan_target_list(entry, &path->path, clauses);
	scan->methods = &scan_methods;
	return &scan->scan.plan;
}

static const CustomPathMethods path_methods = {.CustomName = IDAQ_SCAN_NAME,
											   .PlanCustomPath = plan_scan};

/* SECURITY DEFINER and SET clauses put another address in front, and so leave a call as it is. */
static bool
is_streamed(const RangeTblFunction *function)
{
	const FuncExpr *call = (const FuncExpr *) function->funcexpr;
	FmgrInfo info;

	if (!IsA(call, FuncExpr) || !OidIsValid(get_func_support(call->funcid)))
		return false;
	fmgr_info(call->funcid, &info);

	const IdaqStreamKind *kind = idaq_stream_kind_of(info.fn_addr);

	return kind != NULL && !info.fn_strict && function->funccolcount == kind->column_count;
}

/* A whole row is wanted by name, or to check it again after a concurrent update. */
static bool
reads_whole_rows(const RelOptInfo *rel)
{
	return bms_is_member(-FirstLowInvalidHeapAttributeNumber,
						 columns_read(rel, rel->reltarget->exprs, rel->baserestrictinfo));
}

/* The rows of the largest relation that the call's arguments read. */
static double
lateral_calls(const PlannerInfo *root, const RelOptInfo *rel)
{
	double calls = 1;

	for (int index = -1; (index = bms_next_member(rel->lateral_relids, index)) >= 0;)
		if (root->simple_rel_array[index] != NULL)
			calls = Max(calls, root->simple_rel_array[index]->rows);
	return calls;
}

/*
 * It keeps the function scan's order and cost, so that the rest of the plan stays as it was. A join
 * charges a function's cost of starting once, but a custom scan's at every rescan, and a few
 * hundred short searches would then start the JIT. So that cost is spread over the rescans.
 */
static Path *
scan_path_for(const Path *function_scan, double calls)
{
	CustomPath *path = makeNode(CustomPath);

	path->path = *function_scan;
	path->path.type = T_CustomPath;
	path->path.pathtype = T_CustomScan;
	path->path.startup_cost /= calls;
	path->path.total_cost -= function_scan->startup_cost - path->path.startup_cost;
	path->flags = CUSTOMPATH_SUPPORT_BACKWARD_SCAN;
#if PG_VERSION_NUM >= 150000
	path->flags |= CUSTOMPATH_SUPPORT_PROJECTION;
#endif
	path->methods = &path_methods;
	return &path->path;
}

static void
replace_function_scan(PlannerInfo *root, RelOptInfo *rel, Index index, RangeTblEntry *entry)
{
	ListCell *cell;

	if (next_hook != NULL)
		next_hook(root, rel, index, entry);
	if (!idaq_scan_enabled() || entry->rtekind != RTE_FUNCTION ||
		list_length(entry->functions) != 1 || root->rowMarks != NIL ||
		!is_streamed(linitial(entry->functions)) || reads_whole_rows(rel))
		return;
	foreach (cell, rel->pathlist)
		if (((Path *) lfirst(cell))->pathtype == T_FunctionScan)
			lfirst(cell) = scan_path_for(lfirst(cell), lateral_calls(root, rel));
}

void
idaq_install_scan(void)
{
	RegisterCustomScanMethods(&scan_methods);
	next_hook = set_rel_pathlist_hook;
	set_rel_pathlist_hook = replace_function_scan;
}
