/* A column that could be read in two ways is an error, and one that may be a slip a warning. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/edges/hinted_query.h"
#include "graph_value.h"
#include "turn_columns.h"

static Oid
column_type(const IdaqTurnColumns *turns, int column)
{
	return getBaseType(TupleDescAttr(turns->source->columns, column)->atttypid);
}

static void
reject_type(const IdaqTurnColumns *turns, int column, const char *wanted, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of the turns has type %s, which is not %s",
				   idaq_column_name(turns->source, column),
				   format_type_be(column_type(turns, column)), wanted),
			errhint("%s", hint));
}

static int
take_column(IdaqTurnColumns *turns, const char *name)
{
	int column = idaq_find_column(turns->source, name);

	if (column != IDAQ_NO_COLUMN)
		turns->used = bms_add_member(turns->used, column);
	return column;
}

static void
choose_path(IdaqTurnColumns *turns)
{
	turns->path = take_column(turns, "path");
	if (turns->path == IDAQ_NO_COLUMN)
		idaq_reject_missing_column(
			turns->source, "path",
			"Give the turns as a query, such as SELECT ARRAY[from_edge, to_edge] AS path FROM ...");

	Oid element = get_element_type(column_type(turns, turns->path));

	turns->element =
		(IdaqNumberColumn){.type = OidIsValid(element) ? getBaseType(element) : element,
						   .name = "path",
						   .noun = "turns"};
	if (turns->element.type != INT2OID && turns->element.type != INT4OID &&
		turns->element.type != INT8OID)
		reject_type(turns, turns->path, "an array of integers",
					"Give the turns as a query that casts it: path::bigint[] AS path.");
}

static void
select_too(StringInfo list, const IdaqTurnColumns *turns, int column)
{
	if (column != IDAQ_NO_COLUMN)
		appendStringInfo(list, ", %s", idaq_column_sql(turns->source, column));
}

/* Each reading keeps the columns that say where and how a rule holds. */
static void
reject_cost_column(const IdaqTurnColumns *turns, int cost)
{
	const char *from = turns->source->from_item;
	int first_penalty = turns->penalty[0].index;
	StringInfoData bans;
	StringInfoData penalties;

	initStringInfo(&bans);
	appendStringInfoString(&bans, idaq_column_sql(turns->source, turns->path));
	select_too(&bans, turns, turns->via.index);
	select_too(&bans, turns, turns->mandatory);
	initStringInfo(&penalties);
	appendStringInfoString(&penalties, bans.data);
	select_too(&penalties, turns, cost);
	if (first_penalty != IDAQ_NO_COLUMN)
		appendStringInfo(&penalties, " + %s", idaq_column_sql(turns->source, first_penalty));
	appendStringInfo(&penalties, " AS %s", quote_identifier(turns->objective_name[0]));
	for (int j = 1; j < turns->width; j++)
		select_too(&penalties, turns, turns->penalty[j].index);
	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("column \"cost\" of the turns is not an objective of the graph"),
		errhint(
			"To forbid the paths, give the turns as SELECT %s FROM %s AS t. To add the cost to an objective, give them as SELECT %s FROM %s AS t.",
			bans.data, from, penalties.data, from));
}

/* Tables of turns often keep the edges, nodes and ways that their paths were made from. */
static bool
may_be_a_penalty(const IdaqEdgeSource *source, int column)
{
	static const char *const key_words[] = {"edge", "node",   "from",  "via",
											"osm",  "source", "target"};
	const char *name = source->folded_name[column];
	bool is_key = idaq_looks_like_id(source, column) || strcmp(name, "id") == 0 ||
				  strcmp(name, "gid") == 0 || strcmp(name, "to") == 0 ||
				  strncmp(name, "to_", 3) == 0;

	if (strstr(name, "cost") != NULL || strstr(name, "penalty") != NULL ||
		strstr(name, "delay") != NULL)
		return true;
	for (size_t i = 0; i < lengthof(key_words); i++)
		is_key |= strstr(name, key_words[i]) != NULL;
	return !is_key && idaq_is_number_column(source, column);
}

/* A column such as OpenStreetMap's "restriction" tells bans from mandatory turns. */
static bool
may_be_mandatory(const IdaqEdgeSource *source, int column)
{
	const char *name = source->folded_name[column];
	Oid type = getBaseType(TupleDescAttr(source->columns, column)->atttypid);

	return type == BOOLOID || (!idaq_is_number_column(source, column) &&
							   (strstr(name, "mandat") != NULL ||
								strstr(name, "restriction") != NULL || strcmp(name, "type") == 0));
}

static bool
may_be_via(const IdaqEdgeSource *source, int column)
{
	const char *name = source->folded_name[column];
	bool is_node = strcmp(name, "node") == 0 || strcmp(name, "node_id") == 0 ||
				   (strstr(name, "via") != NULL && strstr(name, "way") == NULL &&
					strstr(name, "edge") == NULL);

	return is_node && idaq_is_number_column(source, column);
}

/* The name of the first unread column that passes a test, or NULL. */
static const char *
find_ignored(const IdaqTurnColumns *turns, bool (*test)(const IdaqEdgeSource *source, int column))
{
	const IdaqEdgeSource *source = turns->source;

	for (int column = 0; column < source->columns->natts; column++)
		if (!TupleDescAttr(source->columns, column)->attisdropped &&
			!bms_is_member(column, turns->used) && test(source, column))
			return idaq_column_name(source, column);
	return NULL;
}

static void
check_other_columns(const IdaqTurnColumns *turns)
{
	int cost = idaq_find_column(turns->source, "cost");
	const char *penalty = find_ignored(turns, may_be_a_penalty);
	const char *mandatory = find_ignored(turns, may_be_mandatory);
	const char *via = find_ignored(turns, may_be_via);

	if (cost != IDAQ_NO_COLUMN && !bms_is_member(cost, turns->used))
		reject_cost_column(turns, cost);
	if (penalty != NULL)
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("column \"%s\" of the turns is ignored, as it is not an objective of the graph",
				   penalty),
			turns->any_penalty
				? 0
				: errdetail("Without a column of penalties, each rule forbids its path."),
			errhint("Name it as an objective, such as \"%s\", or leave it out with a query.",
					turns->objective_name[0]));
	if (mandatory != NULL && turns->mandatory == IDAQ_NO_COLUMN)
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("column \"%s\" of the turns is ignored, and no rule is mandatory", mandatory),
			errhint(
				"If it marks the only way on, give it as a boolean named \"mandatory\". If not, leave it out with a query."));
	if (via != NULL && turns->via.index == IDAQ_NO_COLUMN)
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("column \"%s\" of the turns is ignored, so each rule holds wherever it fits",
				   via),
			errhint(
				"If it is the node between the first two edges, name it \"via\". If not, leave it out with a query."));
}

void
idaq_choose_turn_columns(IdaqTurnColumns *turns, const IdaqEdgeSource *source,
						 const IdaqFormatHeader *header)
{
	*turns = (IdaqTurnColumns){.source = source, .width = header->width};
	for (int j = 0; j < header->width; j++)
		turns->objective_name[j] = idaq_objective_name(header, j);
	choose_path(turns);
	turns->via = idaq_number_column(turns->source, take_column(turns, "via"), "bigint");
	turns->mandatory = take_column(turns, "mandatory");
	if (turns->mandatory != IDAQ_NO_COLUMN && column_type(turns, turns->mandatory) != BOOLOID)
		reject_type(turns, turns->mandatory, "boolean",
					"Give the turns as a query that turns it into true or false.");
	for (int j = 0; j < turns->width; j++)
	{
		turns->penalty[j] = idaq_number_column(
			turns->source, take_column(turns, turns->objective_name[j]), "float8");
		turns->any_penalty |= turns->penalty[j].index != IDAQ_NO_COLUMN;
	}
	check_other_columns(turns);
}
