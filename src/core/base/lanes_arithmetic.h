/* Sums on eight lanes, for any vector length. Each lanes_<set>.h ends by including this. */

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define FOR_EACH_PART(p) _Pragma("GCC unroll 4") for (int p = 0; p < PARTS; p++)

KERNEL_INLINE Lanes
load_lanes(const double *from)
{
	Lanes lanes;

	FOR_EACH_PART(p)
	lanes.part[p] = ((const Vector *) from)[p];
	return lanes;
}

/* Each lane's dot product with the values, summed in the order of idaq_dot. */
KERNEL_INLINE Lanes
dot(const Lanes *lambda, const double *values, int width)
{
	Lanes sum;

	FOR_EACH_PART(p)
	sum.part[p] = lambda[0].part[p] * values[0];
#pragma GCC unroll 6
	for (int j = 1; j < width; j++)
	{
		FOR_EACH_PART(p)
		sum.part[p] += lambda[j].part[p] * values[j];
	}
	return sum;
}

KERNEL_INLINE void
store_lanes(double *to, Lanes lanes)
{
	FOR_EACH_PART(p)
	((Vector *) to)[p] = lanes.part[p];
}

KERNEL_INLINE Lanes
add_lanes(Lanes a, Lanes b)
{
	FOR_EACH_PART(p)
	a.part[p] += b.part[p];
	return a;
}

KERNEL_INLINE Lanes
least_lanes(Lanes a, Lanes b)
{
	FOR_EACH_PART(p)
	a.part[p] = least_of(a.part[p], b.part[p]);
	return a;
}

KERNEL_INLINE Lanes
add_dot(Lanes start, const Lanes *lambda, const double *values, int width)
{
	return add_lanes(dot(lambda, values, width), start);
}
