/*
 * Every type, function and operator in these queries has its schema, so only the caller's own text
 * depends on the search path. The operators on geometry compare boxes: unlike the exact ones they
 * accept any value, which leaves it to check_shape to say what is wrong with one.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "drawn_edges.h"

#define NEAR_EDGES 8
#define LARGEST_BATCH 256

enum
{
	GEOMETRY_PLACE,
	SOURCE_PLACE,
	TARGET_PLACE,
	ID_PLACE,
	PLACE_COUNT
};

typedef struct Lookup
{
	const char *clauses; /* what follows FROM and the edges, whose alias is e */
	Oid type;            /* of $1, or InvalidOid */
	Datum value;
	bool by_id;      /* reads ids, and passes on edges without a line too */
	bool only_lines; /* any other shape is an error, and not passed over */
} Lookup;

static bool
has_type(const IdaqEdgeSource *source, int column, Oid type)
{
	const FormData_pg_attribute *attribute = TupleDescAttr(source->columns, column);

	return !attribute->attisdropped && getBaseType(attribute->atttypid) == type;
}

static int
find_geometry_column(const IdaqEdgeSource *source, Oid type)
{
	static const char *const usual_names[] = {"geom", "the_geom"};
	int found = IDAQ_NO_COLUMN;
	int count = 0;

	for (int column = 0; column < source->columns->natts; column++)
	{
		if (!has_type(source, column, type))
			continue;
		found = column;
		count++;
	}
	if (count == 1)
		return found;
	if (count == 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("edges have no geometry column"),
				errhint("A geography or text column counts only if a query casts it to geometry."));

	for (size_t i = 0; i < lengthof(usual_names); i++)
	{
		found = idaq_find_column(source, usual_names[i]);
		if (found != IDAQ_NO_COLUMN && has_type(source, found, type))
			return found;
	}
	ereport(
		ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
		errmsg("edges have %d geometry columns, and none is named \"geom\" or \"the_geom\"", count),
		errhint("Give the edges as a query that selects one of them."));
}

/* The same column at its place in a lookup's rows. */
static IdaqNumberColumn
number_column(const IdaqEdgeSource *source, int column, int place)
{
	IdaqNumberColumn number = idaq_number_column(source, column, "bigint");

	if (column != IDAQ_NO_COLUMN)
		number.index = place;
	return number;
}

static char *
column_sql(const IdaqNumberColumn *column)
{
	return psprintf("e.%s", quote_identifier(column->name));
}

static Portal
open_lookup(const IdaqDrawnEdges *edges, Lookup lookup)
{
	const IdaqNumberColumn *numbers[] = {&edges->source, &edges->target, &edges->id};
	int count = lookup.by_id ? 3 : 2;
	StringInfoData query;

	initStringInfo(&query);
	appendStringInfo(&query, "SELECT %s", edges->geometry);
	for (int i = 0; i < count; i++)
		appendStringInfo(&query, ", %s", column_sql(numbers[i]));
	appendStringInfo(&query, " FROM %s AS e %s", edges->from.from_item, lookup.clauses);

	Portal portal =
		SPI_cursor_open_with_args(NULL, query.data, OidIsValid(lookup.type), &lookup.type,
								  &lookup.value, NULL, true, CURSOR_OPT_NO_SCROLL);

	/* The caller's text is analysed anew for each lookup, and the values will be trusted. */
	for (int i = 0; i < count; i++)
		if (getBaseType(TupleDescAttr(portal->tupDesc, numbers[i]->index)->atttypid) !=
			numbers[i]->type)
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("columns of the edges changed during the call"));
	return portal;
}

static char *
edge_name(const IdaqDrawnEdge *edge, bool by_id)
{
	return by_id ? psprintf("edge %lld", (long long) edge->id)
				 : psprintf("the edge from %lld to %lld", (long long) edge->source,
							(long long) edge->target);
}

static void
check_shape(const IdaqDrawnEdges *edges, const IdaqDrawnEdge *edge, Lookup lookup)
{
	const IdaqShape *line = &edge->line;

	if (lookup.only_lines && line->kind != IDAQ_SHAPE_LINE && line->kind != IDAQ_SHAPE_EMPTY)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("geometry of %s is %s", edge_name(edge, lookup.by_id), line->description),
				errhint("Each edge needs one LineString. ST_LineMerge joins parts that touch, and "
						"ST_CurveToLine converts curves."));
	if (edges->any_line && line->kind == IDAQ_SHAPE_LINE && line->srid != edges->space.srid)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has SRID %d, but another has SRID %d", edge_name(edge, lookup.by_id),
					   line->srid, edges->space.srid),
				errhint("Bring all edges into one SRID with ST_Transform."));
}

static IdaqDrawnEdge
read_edge(const IdaqDrawnEdges *edges, HeapTuple row, TupleDesc row_type, Lookup lookup)
{
	Datum values[PLACE_COUNT];
	bool nulls[PLACE_COUNT];
	IdaqDrawnEdge edge = {.line = {.kind = IDAQ_SHAPE_EMPTY}};

	heap_deform_tuple(row, row_type, values, nulls);
	edge.source = idaq_read_id(&edges->source, values, nulls);
	edge.target = idaq_read_id(&edges->target, values, nulls);
	edge.id = lookup.by_id ? idaq_read_id(&edges->id, values, nulls) : 0;
	if (!nulls[GEOMETRY_PLACE])
		edge.line = idaq_read_shape(edges->space.postgis, values[GEOMETRY_PLACE]);
	check_shape(edges, &edge, lookup);
	return edge;
}

static void
run_lookup(const IdaqDrawnEdges *edges, Lookup lookup, IdaqDrawnEdgeCallback callback,
		   void *context)
{
	int level = idaq_forbid_writes();
	Portal portal = open_lookup(edges, lookup);
	MemoryContext row_context =
		AllocSetContextCreate(CurrentMemoryContext, "idaq drawn edge", ALLOCSET_DEFAULT_SIZES);
	bool go_on = true;

	/* Batches start small, as some callers want one row. */
	for (uint64 wanted = 1; go_on; wanted = Min(wanted * 16, LARGEST_BATCH))
	{
		SPI_cursor_fetch(portal, true, (long) wanted);

		SPITupleTable *batch = SPI_tuptable;
		MemoryContext outer_context = MemoryContextSwitchTo(row_context);

		for (uint64 i = 0; go_on && i < batch->numvals; i++)
		{
			IdaqDrawnEdge edge = read_edge(edges, batch->vals[i], batch->tupdesc, lookup);

			if (lookup.by_id || edge.line.kind == IDAQ_SHAPE_LINE)
				go_on = callback(context, &edge);
			MemoryContextReset(row_context);
		}
		MemoryContextSwitchTo(outer_context);
		go_on &= batch->numvals == wanted;
		SPI_freetuptable(batch);
	}
	MemoryContextDelete(row_context);
	SPI_cursor_close(portal);
	idaq_allow_writes(level);
}

static bool
note_srid(void *context, const IdaqDrawnEdge *edge)
{
	IdaqDrawnEdges *edges = context;

	edges->any_line = true;
	edges->space.srid = edge->line.srid;
	return false;
}

IdaqDrawnEdges *
idaq_open_drawn_edges(IdaqPostgis *postgis, Datum argument, bool with_ids)
{
	IdaqDrawnEdges *edges = palloc0(sizeof(IdaqDrawnEdges));
	const IdaqEdgeSource *from = &edges->from;

	edges->from = idaq_open_edge_source(TextDatumGetCString(argument));
	edges->source = number_column(from, idaq_require_column(from, "source"), SOURCE_PLACE);
	edges->target = number_column(from, idaq_require_column(from, "target"), TARGET_PLACE);
	edges->id =
		number_column(from, with_ids ? idaq_find_id_column(from, true) : IDAQ_NO_COLUMN, ID_PLACE);
	edges->geometry = psprintf(
		"e.%s::%s.geometry",
		quote_identifier(idaq_column_name(from, find_geometry_column(from, postgis->type))),
		postgis->schema);

	edges->space.postgis = postgis;
	run_lookup(edges, (Lookup){.clauses = ""}, note_srid, edges);
	/* A few odd shapes matter only to routes that use them, but nothing else is the wrong column.
	 */
	if (!edges->any_line)
		run_lookup(edges, (Lookup){.clauses = "", .only_lines = true}, note_srid, edges);
	edges->space = idaq_space(postgis, edges->space.srid);
	return edges;
}

void
idaq_edges_near(const IdaqDrawnEdges *edges, IdaqVertex place, IdaqDrawnEdgeCallback callback,
				void *context)
{
	const IdaqPostgis *postgis = edges->space.postgis;
	IdaqShape point = {
		.kind = IDAQ_SHAPE_POINT, .srid = edges->space.srid, .count = 1, .vertex = &place};
	Lookup lookup = {.clauses = psprintf("ORDER BY %s OPERATOR(%s.<#>) $1 LIMIT %d",
										 edges->geometry, postgis->schema, NEAR_EDGES),
					 .type = postgis->type,
					 .value = idaq_make_geometry(edges->space.postgis, &point)};

	run_lookup(edges, lookup, callback, context);
}

void
idaq_edges_within(const IdaqDrawnEdges *edges, IdaqVertex place, double radius,
				  IdaqDrawnEdgeCallback callback, void *context)
{
	const IdaqPostgis *postgis = edges->space.postgis;
	Lookup lookup = {.clauses =
						 psprintf("WHERE %s OPERATOR(%s.&&) $1", edges->geometry, postgis->schema),
					 .type = postgis->type,
					 .value = idaq_box_around(&edges->space, place, radius)};

	run_lookup(edges, lookup, callback, context);
}

void
idaq_edges_at_node(const IdaqDrawnEdges *edges, int64 node, IdaqDrawnEdgeCallback callback,
				   void *context)
{
	Lookup lookup = {
		.clauses = psprintf("WHERE %s OPERATOR(pg_catalog.=) $1 OR %s OPERATOR(pg_catalog.=) $1",
							column_sql(&edges->source), column_sql(&edges->target)),
		.type = INT8OID,
		.value = Int64GetDatum(node)};

	run_lookup(edges, lookup, callback, context);
}

/* A join, since without an index "= ANY (array)" may compare every edge with every id. */
void
idaq_edges_with_ids(const IdaqDrawnEdges *edges, const int64_t *id, uint32 count,
					IdaqDrawnEdgeCallback callback, void *context)
{
	Datum *elements = palloc_extended(count * sizeof(Datum), MCXT_ALLOC_HUGE);

	for (uint32 i = 0; i < count; i++)
		elements[i] = Int64GetDatum(id[i]);

	Lookup lookup = {
		.clauses = psprintf("WHERE %s OPERATOR(pg_catalog.=) ANY (SELECT pg_catalog.unnest($1))",
							column_sql(&edges->id)),
		.type = INT8ARRAYOID,
		.value = PointerGetDatum(construct_array(elements, (int) count, INT8OID, sizeof(int64),
												 FLOAT8PASSBYVAL, TYPALIGN_DOUBLE)),
		.by_id = true,
		.only_lines = true};

	pfree(elements);
	run_lookup(edges, lookup, callback, context);
}
