/*
 * Write a tie as a matrix, a row per route: its totals, then a 1. By Cramer's rule the weights and
 * the cost are, but for their signs, the minors that each leave out one column; and none of them
 * is negative.
 *
 * Doubles are integers times a power of two, so each column is scaled to integers. The minors are
 * expanded row by row in two's complement, wide enough for the largest, which takes only one
 * operation: adding a long integer times a matrix entry.
 */
#include "envelope_exact.h"

#include <assert.h>
#include <float.h>
#include <limits.h>
#include <string.h>

#define MAX_SIDE (IDAQ_MAX_FRONTIER_OBJECTIVES + 1)
#define LIMB_BITS 32

/* Holds the sign, and the carries of adding MAX_SIDE! products. */
#define SPARE_BITS 24

/* Solutions stay within 2 to the plus or minus this, so that a dot product keeps its precision. */
#define MAX_EXPONENT 960

/* mantissa * 2^exponent */
typedef struct Entry
{
	uint64_t mantissa;
	int exponent;
} Entry;

typedef struct Matrix
{
	int column_count;
	Entry entry[MAX_SIDE][MAX_SIDE]; /* no exponent is negative */
	int unit[MAX_SIDE];              /* a column's entries count in units of 2 to this power */
	int limb_count;
	uint32_t *minors; /* by set of columns, over as many of the first rows */
} Matrix;

static Entry
entry_of(double value)
{
	int exponent;
	uint64_t mantissa = (uint64_t) (frexp(value, &exponent) * 0x1p53);
	int zeros = mantissa == 0 ? 0 : __builtin_ctzll(mantissa);

	return (Entry){mantissa >> zeros, exponent - DBL_MANT_DIG + zeros};
}

/* Chooses the column's unit and returns the bits of its largest entry. */
static int
scale_column(Matrix *matrix, int row_count, int column)
{
	int lowest = INT_MAX;
	int highest = INT_MIN;

	for (int row = 0; row < row_count; row++)
	{
		Entry entry = matrix->entry[row][column];

		if (entry.mantissa == 0)
			continue;

		int top = entry.exponent + 64 - __builtin_clzll(entry.mantissa);

		lowest = entry.exponent < lowest ? entry.exponent : lowest;
		highest = top > highest ? top : highest;
	}
	if (lowest == INT_MAX)
		lowest = highest = 0;
	for (int row = 0; row < row_count; row++)
		matrix->entry[row][column].exponent -= lowest;
	matrix->unit[column] = lowest;
	return highest - lowest;
}

static uint32_t *
minor_of(const Matrix *matrix, unsigned columns)
{
	return matrix->minors + (size_t) columns * matrix->limb_count;
}

static void
negate(uint32_t *number, int limb_count)
{
	uint64_t carry = 1;

	for (int i = 0; i < limb_count; i++)
	{
		carry += (uint32_t) ~number[i];
		number[i] = (uint32_t) carry;
		carry >>= LIMB_BITS;
	}
}

static bool
is_negative(const uint32_t *number, int limb_count)
{
	return number[limb_count - 1] >> (LIMB_BITS - 1);
}

/* sum += number * entry */
static void
add_product(uint32_t *restrict sum, const uint32_t *restrict number, Entry entry, int limb_count)
{
	if (entry.mantissa == 0)
		return;

	int shift = entry.exponent % LIMB_BITS;
	uint64_t digit = (uint32_t) (entry.mantissa << shift);
	uint64_t rest = entry.mantissa >> (LIMB_BITS - shift);

	for (int first = entry.exponent / LIMB_BITS; digit != 0 || rest != 0; first++)
	{
		uint64_t carry = 0;

		for (int i = first; i < limb_count; i++)
		{
			carry += sum[i] + digit * number[i - first];
			sum[i] = (uint32_t) carry;
			carry >>= LIMB_BITS;
		}
		digit = (uint32_t) rest;
		rest >>= LIMB_BITS;
	}
}

/* Laplace expansion along the last row, up to a sign that all minors of this size share. */
static void
expand_minor(const Matrix *matrix, unsigned columns)
{
	const Entry *row = matrix->entry[__builtin_popcount(columns) - 1];
	uint32_t *minor = minor_of(matrix, columns);

	for (unsigned left = columns; left != 0; left &= left - 1)
	{
		int column = __builtin_ctz(left);

		negate(minor, matrix->limb_count);
		add_product(minor, minor_of(matrix, columns ^ (1U << column)), row[column],
					matrix->limb_count);
	}
}

/* Computes the minors of the tie's rows. The rival's totals, if any, become one more row. */
static void
expand(IdaqExact *exact, const IdaqTie *tie, const double *rival, Matrix *matrix)
{
	assert(tie->count >= 1 && tie->count < MAX_SIDE);

	int row_count = tie->count + (rival != NULL);
	size_t set_count = (size_t) 2 << tie->count;
	int bits = SPARE_BITS;

	matrix->column_count = tie->count + 1;
	for (int row = 0; row < row_count; row++)
	{
		const double *totals = row < tie->count ? tie->totals[row] : rival;

		for (int column = 0; column < tie->count; column++)
			matrix->entry[row][column] = entry_of(totals[tie->objective[column]]);
		matrix->entry[row][tie->count] = (Entry){1, 0};
	}
	for (int column = 0; column < matrix->column_count; column++)
		bits += scale_column(matrix, row_count, column);

	matrix->limb_count = bits / LIMB_BITS + 1;
	matrix->minors = exact->limbs = idaq_reserve(exact->meter->host, exact->limbs,
												 set_count * matrix->limb_count, sizeof(uint32_t));
	memset(matrix->minors, 0, set_count * matrix->limb_count * sizeof(uint32_t));
	matrix->minors[0] = 1;
	for (unsigned columns = 1; columns < set_count - 1; columns++)
		expand_minor(matrix, columns);
	idaq_meter_steps(exact->meter, set_count * matrix->limb_count);
}

/* A column's weight, or for the last column the cost, as an integer. */
static const uint32_t *
solution_for(const Matrix *matrix, int column)
{
	uint32_t *minor = minor_of(matrix, ((1U << matrix->column_count) - 1) ^ (1U << column));

	if (is_negative(minor, matrix->limb_count))
		negate(minor, matrix->limb_count);
	return minor;
}

/* Like frexp, for a long integer that is not negative. */
static double
leading_fraction(const uint32_t *number, int limb_count, int *exponent)
{
	int end = limb_count;
	double leading = 0;

	while (end > 0 && number[end - 1] == 0)
		end--;

	int first = end > 3 ? end - 3 : 0;

	for (int i = end - 1; i >= first; i--)
		leading = leading * 0x1p32 + number[i];
	leading = frexp(leading, exponent);
	*exponent += first * LIMB_BITS;
	return leading;
}

double
idaq_tie_solve(IdaqExact *exact, const IdaqTie *tie, double *lambda)
{
	Matrix matrix = {0};
	double fraction[MAX_SIDE] = {0};
	int exponent[MAX_SIDE] = {0};
	int lowest = INT_MAX / 2;
	int highest = INT_MIN / 2;

	expand(exact, tie, NULL, &matrix);
	for (int column = 0; column <= tie->count; column++)
	{
		fraction[column] =
			leading_fraction(solution_for(&matrix, column), matrix.limb_count, &exponent[column]);
		exponent[column] -= matrix.unit[column];
		if (fraction[column] != 0 && exponent[column] < lowest)
			lowest = exponent[column];
		if (fraction[column] != 0 && exponent[column] > highest)
			highest = exponent[column];
	}
	if (highest - lowest > 2 * MAX_EXPONENT)
		idaq_fail(exact->meter->host, IDAQ_TOO_LARGE,
				  "The totals differ so much in size that no lambda can balance them.");

	int middle = (lowest + highest) / 2;

	for (int column = 0; column < tie->count; column++)
		lambda[tie->objective[column]] = ldexp(fraction[column], exponent[column] - middle);
	return ldexp(fraction[tie->count], exponent[tie->count] - middle);
}

bool
idaq_tie_is_beaten(IdaqExact *exact, const IdaqTie *tie, const double *totals)
{
	Matrix matrix = {0};

	expand(exact, tie, totals, &matrix);

	/* The minor of all columns is still zero, and takes the rival's cost less the tie's. */
	uint32_t *difference = minor_of(&matrix, (1U << matrix.column_count) - 1);

	add_product(difference, solution_for(&matrix, tie->count), (Entry){1, 0}, matrix.limb_count);
	negate(difference, matrix.limb_count);
	for (int column = 0; column < tie->count; column++)
		add_product(difference, solution_for(&matrix, column), matrix.entry[tie->count][column],
					matrix.limb_count);
	return is_negative(difference, matrix.limb_count);
}
