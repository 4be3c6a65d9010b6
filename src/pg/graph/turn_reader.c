/* Reads each row of the turns as a rule. An error names the row. */
#include "postgres.h"

#include <math.h>

#include "utils/array.h"

#include "turn_columns.h"
#include "turn_reader.h"

typedef struct Reader
{
	IdaqHost *host;
	IdaqTurnColumns columns;
	IdaqRules rules;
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

static unsigned
row_number(const Reader *reader)
{
	return reader->rules.count + 1;
}

static uint32
read_path(const Reader *reader, const Datum *values, const bool *nulls, int64_t *edge)
{
	ArrayType *array =
		nulls[reader->columns.path] ? NULL : DatumGetArrayTypeP(values[reader->columns.path]);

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
		edge[i] = idaq_read_id(&reader->columns.element, &value, &is_null);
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

	if (reader->columns.via.index != IDAQ_NO_COLUMN && !nulls[reader->columns.via.index])
	{
		rule.flags |= IDAQ_RULE_HAS_VIA;
		rule.via = idaq_read_id(&reader->columns.via, values, nulls);
	}
	if (reader->columns.mandatory != IDAQ_NO_COLUMN && !nulls[reader->columns.mandatory] &&
		DatumGetBool(values[reader->columns.mandatory]))
		rule.flags |= IDAQ_RULE_MANDATORY;
	else if (!reader->columns.any_penalty)
		rule.flags |= IDAQ_RULE_FORBIDS;
	for (int j = 0; j < reader->columns.width; j++)
	{
		double value = reader->columns.penalty[j].index == IDAQ_NO_COLUMN
						   ? 0
						   : read_penalty(reader, &reader->columns.penalty[j], rule, values, nulls);

		if (isinf(value))
			rule.flags |= IDAQ_RULE_FORBIDS;
		else
			penalty[j] = value;
	}
	idaq_rules_add(reader->host, &reader->rules, rule, reader->columns.width);
}

IdaqRules
idaq_read_turns(IdaqHost *host, const char *turns, const IdaqFormatHeader *header)
{
	SPI_connect();

	IdaqEdgeSource source = idaq_open_row_source(turns, "turns");
	Reader reader = {.host = host};

	idaq_choose_turn_columns(&reader.columns, &source, header);
	idaq_scan_edge_source(&source, reader.columns.used, read_row, &reader);
	SPI_finish();
	return reader.rules;
}
