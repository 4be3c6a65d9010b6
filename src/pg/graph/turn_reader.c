/* A row that could be read in two ways is an error, and a column that may be a slip a warning. */
#include "postgres.h"

#include <math.h>

#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/edges/numbers.h"
#include "graph_value.h"
#include "turn_reader.h"

typedef struct Reader
{
	IdaqHost *host;
	const IdaqEdgeSource *source;
	IdaqRules rules;
	int width;
	const char *objective_name[IDAQ_MAX_OBJECTIVES];

	int path;
	IdaqNumberColumn element; /* of the path, as a column of its own */
	IdaqNumberColumn via;     /* this and the rest may be absent */
	int mandatory;
	IdaqNumberColumn penalty[IDAQ_MAX_OBJECTIVES];
	bool any_penalty;
	Bitmapset *columns;
} Reader;

char *
idaq_rule_text(IdaqRule rule)
{
	StringInfoData text;

	initStringInfo(&text);
	for (uint32 i = 0; i < rule.edge_count; i++)
		appendStringInfo(&text, "%c%lld", i == 0 ? '{' : ',', (long long) rule.edge[i]);
	appendStringInfoChar(&text, '}');
	if (rule.flags & IDAQ_RULE_HAS_VIA)
		appendStringInfo(&text, " via %lld", (long long) rule.via);
	return text.data;
}

static Oid
column_type(const Reader *reader, int column)
{
	return getBaseType(TupleDescAttr(reader->source->columns, column)->atttypid);
}

static void
reject_type(const Reader *reader, int column, const char *wanted, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of the turns has type %s, which is not %s",
				   idaq_column_name(reader->source, column),
				   format_type_be(column_type(reader, column)), wanted),
			errhint("%s", hint));
}

static int
take_column(Reader *reader, const char *name)
{
	int column = idaq_find_column(reader->source, name);

	if (column != IDAQ_NO_COLUMN)
		reader->columns = bms_add_member(reader->columns, column);
	return column;
}

static void
choose_path(Reader *reader)
{
	reader->path = take_column(reader, "path");
	if (reader->path == IDAQ_NO_COLUMN)
		idaq_reject_missing_column(
			reader->source, "path",
			"Give the turns as a query, such as SELECT ARRAY[from_edge, to_edge] AS path FROM ...");

	Oid element = get_element_type(column_type(reader, reader->path));

	reader->element =
		(IdaqNumberColumn){.type = OidIsValid(element) ? getBaseType(element) : element,
						   .name = "path",
						   .noun = "turns"};
	if (reader->element.type != INT2OID && reader->element.type != INT4OID &&
		reader->element.type != INT8OID)
		reject_type(reader, reader->path, "an array of integers",
					"Give the turns as a query that casts it: path::bigint[] AS path.");
}

static void
reject_cost_column(const Reader *reader)
{
	const char *from = reader->source->from_item;

	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("column \"cost\" of the turns is not an objective of the graph"),
		errhint(
			"To forbid the paths, give the turns as SELECT path FROM %s AS t. To add the cost to an objective, give them as SELECT path, cost AS %s FROM %s AS t.",
			from, quote_identifier(reader->objective_name[0]), from));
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

	for (size_t i = 0; i < lengthof(key_words); i++)
		is_key |= strstr(name, key_words[i]) != NULL;
	return !is_key && idaq_is_number_column(source, column);
}

static void
check_other_columns(const Reader *reader)
{
	const IdaqEdgeSource *source = reader->source;
	int cost = idaq_find_column(source, "cost");

	if (cost != IDAQ_NO_COLUMN && !bms_is_member(cost, reader->columns))
		reject_cost_column(reader);
	for (int column = 0; column < source->columns->natts; column++)
	{
		if (bms_is_member(column, reader->columns) || !may_be_a_penalty(source, column))
			continue;
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("column \"%s\" of the turns is ignored, as it is not an objective of the graph",
				   idaq_column_name(source, column)),
			reader->any_penalty
				? 0
				: errdetail("Without a column of penalties, each rule forbids its path."),
			errhint("Name it as an objective, such as \"%s\", or leave it out with a query.",
					reader->objective_name[0]));
		return;
	}
}

static void
choose_columns(Reader *reader)
{
	choose_path(reader);
	reader->via = idaq_number_column(reader->source, take_column(reader, "via"), "bigint");
	reader->mandatory = take_column(reader, "mandatory");
	if (reader->mandatory != IDAQ_NO_COLUMN && column_type(reader, reader->mandatory) != BOOLOID)
		reject_type(reader, reader->mandatory, "boolean",
					"Give the turns as a query that turns it into true or false.");
	for (int j = 0; j < reader->width; j++)
	{
		reader->penalty[j] = idaq_number_column(
			reader->source, take_column(reader, reader->objective_name[j]), "float8");
		reader->any_penalty |= reader->penalty[j].index != IDAQ_NO_COLUMN;
	}
	check_other_columns(reader);
}

static unsigned
row_number(const Reader *reader)
{
	return reader->rules.count + 1;
}

static uint32
read_path(const Reader *reader, const Datum *values, const bool *nulls, int64_t *edge)
{
	ArrayType *array = nulls[reader->path] ? NULL : DatumGetArrayTypeP(values[reader->path]);

	if (array == NULL || array_contains_nulls(array))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("path in row %u of the turns %s", row_number(reader),
					   array == NULL ? "is null" : "contains a null"));

	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));

	if (ARR_NDIM(array) > 1)
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("path in row %u of the turns is not a one-dimensional array",
					   row_number(reader)));
	if (count < 2)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("path in row %u of the turns has fewer than two edges", row_number(reader)),
				errhint("To close a single edge, give it a negative cost among the edges."));
	if (count > IDAQ_MAX_RULE_EDGES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("path in row %u of the turns has %d edges, which exceeds the limit of %d",
					   row_number(reader), count, IDAQ_MAX_RULE_EDGES));

	ArrayIterator elements = array_create_iterator(array, 0, NULL);
	Datum value;
	bool is_null;

	for (int i = 0; array_iterate(elements, &value, &is_null); i++)
		edge[i] = idaq_read_id(&reader->element, &value, &is_null);
	return count;
}

/* Infinite if it forbids the path. Adding zero turns a negative zero into a plain one. */
static double
read_penalty(const Reader *reader, const IdaqNumberColumn *column, IdaqRule rule,
			 const Datum *values, const bool *nulls)
{
	bool is_null = nulls[column->index];
	bool mandatory = rule.flags & IDAQ_RULE_MANDATORY;
	double penalty = is_null ? 0 : idaq_read_double(column, values[column->index]);

	if (isnan(penalty) || (is_null && !mandatory))
		ereport(ERROR,
				errcode(is_null ? ERRCODE_NULL_VALUE_NOT_ALLOWED : ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("column \"%s\" is %s in row %u of the turns", column->name,
					   is_null ? "null" : "NaN", row_number(reader)),
				errdetail("Its path is %s.", idaq_rule_text(rule)),
				errhint("Write 0 for no penalty, or a negative value to forbid the path."));
	if (mandatory && (penalty < 0 || isinf(penalty)))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("row %u of the turns is mandatory, but its column \"%s\" forbids it",
					   row_number(reader), column->name),
				errdetail("Its path is %s.", idaq_rule_text(rule)));
	return penalty < 0 ? INFINITY : penalty + 0.0;
}

static void
read_row(void *context, const Datum *values, const bool *nulls)
{
	Reader *reader = context;
	int64_t edge[IDAQ_MAX_RULE_EDGES];
	double penalty[IDAQ_MAX_OBJECTIVES] = {0};
	IdaqRule rule = {
		.edge_count = read_path(reader, values, nulls, edge), .edge = edge, .penalty = penalty};

	if (reader->via.index != IDAQ_NO_COLUMN && !nulls[reader->via.index])
	{
		rule.flags |= IDAQ_RULE_HAS_VIA;
		rule.via = idaq_read_id(&reader->via, values, nulls);
	}
	if (reader->mandatory != IDAQ_NO_COLUMN && !nulls[reader->mandatory] &&
		DatumGetBool(values[reader->mandatory]))
		rule.flags |= IDAQ_RULE_MANDATORY;
	else if (!reader->any_penalty)
		rule.flags |= IDAQ_RULE_FORBIDS;
	for (int j = 0; j < reader->width; j++)
	{
		double value = reader->penalty[j].index == IDAQ_NO_COLUMN
						   ? 0
						   : read_penalty(reader, &reader->penalty[j], rule, values, nulls);

		if (isinf(value))
			rule.flags |= IDAQ_RULE_FORBIDS;
		else
			penalty[j] = value;
	}
	idaq_rules_add(reader->host, &reader->rules, rule, reader->width);
}

IdaqRules
idaq_read_turns(IdaqHost *host, const char *turns, const IdaqFormatHeader *header)
{
	SPI_connect();

	IdaqEdgeSource source = idaq_open_row_source(turns, "turns");
	Reader reader = {.host = host, .source = &source, .width = header->width};

	for (int j = 0; j < header->width; j++)
		reader.objective_name[j] = idaq_objective_name(header, j);
	choose_columns(&reader);
	idaq_scan_edge_source(&source, reader.columns, read_row, &reader);
	SPI_finish();
	return reader.rules;
}
