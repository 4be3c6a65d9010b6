/* A numeric goes by way of its digits, so that an id is exact and an error can name the column. */
#include "postgres.h"

#include <float.h>
#include <math.h>

#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"

#include "numbers.h"

static Oid
base_type(const IdaqEdgeSource *source, int column)
{
	const FormData_pg_attribute *attribute = TupleDescAttr(source->columns, column);

	return attribute->attisdropped ? InvalidOid : getBaseType(attribute->atttypid);
}

bool
idaq_is_number_column(const IdaqEdgeSource *source, int column)
{
	Oid type = base_type(source, column);

	return type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
		   type == FLOAT8OID || type == NUMERICOID;
}

bool
idaq_is_text_column(const IdaqEdgeSource *source, int column)
{
	Oid type = base_type(source, column);

	return type == TEXTOID || type == VARCHAROID || type == BPCHAROID;
}

char *
idaq_cast_example(const char *name, const char *type)
{
	return psprintf("%s::%s AS %s", quote_identifier(name), type, quote_identifier(name));
}

IdaqNumberColumn
idaq_number_column(const IdaqEdgeSource *source, int column, const char *wanted_type)
{
	if (column == IDAQ_NO_COLUMN)
		return (IdaqNumberColumn){.index = IDAQ_NO_COLUMN};

	const char *name = idaq_column_name(source, column);

	if (!idaq_is_number_column(source, column))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of the %s has type %s, which is not a number type", name,
					   source->noun,
					   format_type_be(TupleDescAttr(source->columns, column)->atttypid)),
				idaq_is_text_column(source, column)
					? errhint("Give the %s as a query that casts it: %s.", source->noun,
							  idaq_cast_example(name, wanted_type))
					: errhint("Give the %s as a query that turns it into a number.", source->noun));
	return (IdaqNumberColumn){column, base_type(source, column), name, source->noun};
}

static char *
numeric_digits(Datum value)
{
	return DatumGetCString(DirectFunctionCall1(numeric_out, value));
}

static void
check_id(const IdaqNumberColumn *column, Datum value, bool whole, bool in_range)
{
	if (whole && in_range)
		return;

	char *text = column->type == NUMERICOID ? numeric_digits(value)
											: float8out_internal(idaq_read_double(column, value));

	if (!whole)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("column \"%s\" of the %s contains %s, which is not a whole number",
					   column->name, column->noun, text));
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("column \"%s\" of the %s contains %s, which is out of range for type bigint",
				   column->name, column->noun, text));
}

int64
idaq_convert_id(const IdaqNumberColumn *column, Datum value)
{
	if (column->type != NUMERICOID)
	{
		double number = idaq_read_double(column, value);

		check_id(column, value, number == floor(number), FLOAT8_FITS_IN_INT64(number));
		return (int64) number;
	}

	char *digits = numeric_digits(value);
	char *rest;

	errno = 0;

	int64 id = strtoll(digits, &rest, 10);

	check_id(column, value, rest[strspn(rest, ".0")] == '\0', errno == 0);
	pfree(digits);
	return id;
}

double
idaq_convert_numeric(const IdaqNumberColumn *column, Datum value)
{
	char *digits = numeric_digits(value);

	errno = 0;

	double number = strtod(digits, NULL);

	if (errno == ERANGE && number == INFINITY)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("column \"%s\" of the %s contains a value that is out of range for type "
					   "double precision",
					   column->name, column->noun));

	/* A negative value closes an edge, however near to zero it is. */
	if (number == 0 && digits[0] == '-')
		number = -DBL_MIN;
	pfree(digits);
	return number;
}
