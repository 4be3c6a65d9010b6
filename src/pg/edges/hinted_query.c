/* Names are quoted and the string's delimiter occurs nowhere in it, so any table's hint is valid.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "hinted_query.h"

const char *
idaq_column_sql(const IdaqEdgeSource *source, int column)
{
	return quote_identifier(idaq_column_name(source, column));
}

static bool
can_select(const IdaqEdgeSource *source, int column)
{
	if (TupleDescAttr(source->columns, column)->attisdropped)
		return false;
	for (int other = 0; other < source->columns->natts; other++)
		if (other != column &&
			strcmp(idaq_column_name(source, other), idaq_column_name(source, column)) == 0)
			return false;
	return idaq_may_read_column(source, column);
}

IdaqHintedQuery
idaq_hinted_query(const IdaqEdgeSource *source)
{
	IdaqHintedQuery query = {source, palloc0(source->columns->natts * sizeof(char *)), NIL};

	for (int column = 0; column < source->columns->natts; column++)
		if (can_select(source, column))
			query.item[column] = idaq_column_sql(source, column);
	return query;
}

static char *
select_item(const char *sql, const char *name)
{
	const char *alias = quote_identifier(name);

	return strcmp(sql, alias) == 0 ? pstrdup(sql) : psprintf("%s AS %s", sql, alias);
}

void
idaq_hinted_query_set(IdaqHintedQuery *query, int column, const char *sql, const char *name)
{
	query->item[column] = select_item(sql, name);
}

void
idaq_hinted_query_add(IdaqHintedQuery *query, const char *sql, const char *name)
{
	query->added = lappend(query->added, select_item(sql, name));
}

char *
idaq_hinted_query_text(const IdaqHintedQuery *query)
{
	const IdaqEdgeSource *source = query->source;
	const char *delimiter = "$$";
	StringInfoData text;
	ListCell *cell;

	initStringInfo(&text);
	for (int column = 0; column < source->columns->natts; column++)
		if (query->item[column] != NULL)
			appendStringInfo(&text, "%s%s", text.len > 0 ? ", " : "SELECT ", query->item[column]);
	foreach (cell, query->added)
		appendStringInfo(&text, ", %s", (char *) lfirst(cell));
	appendStringInfo(&text, " FROM %s%s", source->from_item, source->plan != NULL ? " AS e" : "");

	for (int i = 1; strstr(text.data, delimiter) != NULL; i++)
		delimiter = psprintf("$q%d$", i);
	return psprintf("%s%s%s", delimiter, text.data, delimiter);
}
