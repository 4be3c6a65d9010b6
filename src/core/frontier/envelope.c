/*
 * A new route cuts off the corners that it beats, which are connected, and leaves a new corner on
 * each edge between one of those and one that stands. This is the beneath-beyond method for convex
 * hulls, seen in the dual.
 *
 * The walls meet in one more corner, infinitely far below. It closes the polytope, is never cut,
 * and is not on the list.
 */
#include "envelope.h"

/* Well above the relative error of a corner's cost and of a dot product with its lambda. */
#define UNCERTAINTY 1e-14

static IdaqHost *
host_of(const IdaqEnvelope *envelope)
{
	return envelope->exact.meter->host;
}

IdaqEnvelope
idaq_envelope_empty(IdaqMeter *meter, int width)
{
	return (IdaqEnvelope){.width = width, .exact = {.meter = meter}};
}

void
idaq_envelope_free(IdaqEnvelope *envelope)
{
	idaq_arena_clear(host_of(envelope), &envelope->arena);
	idaq_free(host_of(envelope), envelope->totals);
	idaq_free(host_of(envelope), envelope->exact.limbs);
}

static IdaqTie
tie_at(const IdaqEnvelope *envelope, const IdaqCorner *corner)
{
	IdaqTie tie = {0};
	unsigned walls = 0;

	for (int i = 0; i < envelope->width; i++)
	{
		int32_t route = corner->side[i].route;

		if (route >= 0)
			tie.totals[tie.count++] = envelope->totals[route];
		else
			walls |= 1U << (-1 - route);
	}
	for (int j = 0, column = 0; j < envelope->width; j++)
		if (!(walls >> j & 1))
			tie.objective[column++] = j;
	return tie;
}

static bool
beats(IdaqEnvelope *envelope, const double *totals, const IdaqCorner *corner)
{
	double cost = idaq_dot(corner->lambda, totals, envelope->width);

	if (cost >= corner->cost * (1 + UNCERTAINTY))
		return false;
	if (cost < corner->cost * (1 - UNCERTAINTY))
		return true;

	IdaqTie tie = tie_at(envelope, corner);

	return idaq_tie_is_beaten(&envelope->exact, &tie, totals);
}

/* Has the lambda and the cost of the bottom corner, all zero, and no sides yet. */
static IdaqCorner *
allocate_corner(IdaqEnvelope *envelope)
{
	IdaqCorner *corner =
		idaq_arena_take(host_of(envelope), &envelope->arena,
						sizeof(IdaqCorner) + envelope->width * (sizeof(IdaqSide) + sizeof(double)));

	*corner = (IdaqCorner){.lambda = (double *) (corner->side + envelope->width)};
	for (int j = 0; j < envelope->width; j++)
		corner->lambda[j] = 0;
	return corner;
}

/* The corner where the newest route replaces one side of another. Its other sides lead nowhere. */
static IdaqCorner *
add_corner(IdaqEnvelope *envelope, const IdaqCorner *model, int replaced, IdaqCorner *across)
{
	IdaqCorner *corner = allocate_corner(envelope);

	for (int i = 0; i < envelope->width; i++)
		corner->side[i] = (IdaqSide){model->side[i].route, NULL};
	corner->side[replaced] = (IdaqSide){(int32_t) envelope->route_count - 1, across};

	IdaqTie tie = tie_at(envelope, corner);

	corner->cost = idaq_tie_solve(&envelope->exact, &tie, corner->lambda);
	*(envelope->last == NULL ? &envelope->first : &envelope->last->next) = corner;
	envelope->last = corner;
	return corner;
}

/* One route makes a simplex: a corner for each objective, and the bottom. */
static void
start(IdaqEnvelope *envelope)
{
	IdaqCorner *bottom = allocate_corner(envelope);

	for (int j = 0; j < envelope->width; j++)
		bottom->side[j].route = -1 - j;
	for (int j = 0; j < envelope->width; j++)
		bottom->side[j].across = add_corner(envelope, bottom, j, bottom);
	for (int j = 0; j < envelope->width; j++)
		for (int i = 0; i < envelope->width; i++)
			if (i != j)
				bottom->side[j].across->side[i].across = bottom->side[i].across;
}

/* Marks all that the newest route beats, given one, and chains them to it through next_cut. */
static void
cut_from(IdaqEnvelope *envelope, IdaqCorner *beaten)
{
	uint32_t route = envelope->route_count - 1;
	IdaqCorner *last = beaten;

	beaten->is_cut = true;
	beaten->tested_for = route;
	for (const IdaqCorner *cut = beaten; cut != NULL; cut = cut->next_cut)
	{
		for (int i = 0; i < envelope->width; i++)
		{
			IdaqCorner *neighbour = cut->side[i].across;

			if (neighbour->tested_for == route)
				continue;
			neighbour->tested_for = route;
			neighbour->is_cut = beats(envelope, envelope->totals[route], neighbour);
			if (neighbour->is_cut)
				last = last->next_cut = neighbour;
		}
		idaq_meter_steps(envelope->exact.meter, envelope->width);
	}
}

static IdaqSide *
side_towards(IdaqCorner *corner, const IdaqCorner *neighbour)
{
	IdaqSide *side = corner->side;

	while (side->across != neighbour)
		side++;
	return side;
}

/* Puts a new corner into each edge from a cut corner to a standing one. */
static void
split_edges(IdaqEnvelope *envelope, IdaqCorner *cut)
{
	for (int i = 0; i < envelope->width; i++)
	{
		IdaqCorner *standing = cut->side[i].across;

		if (!standing->is_cut)
		{
			cut->side[i].across = add_corner(envelope, cut, i, standing);
			side_towards(standing, cut)->across = cut->side[i].across;
		}
	}
}

/*
 * All but two sides of a cut corner meet in a polygon. Going round it, away from the side to leave
 * and through cut corners, ends at a new corner.
 */
static IdaqCorner *
walk_round(IdaqEnvelope *envelope, IdaqCorner *corner, int32_t to_leave, int32_t to_leave_next)
{
	for (;;)
	{
		const IdaqSide *side = corner->side;

		while (side->route != to_leave)
			side++;
		if (!side->across->is_cut)
			return side->across;
		to_leave = to_leave_next;
		to_leave_next = side_towards(side->across, corner)->route;
		corner = side->across;
		idaq_meter_steps(envelope->exact.meter, 1);
	}
}

/* Finds the neighbours, within the new facet, of the new corners next to a cut one. */
static void
join_new_corners(IdaqEnvelope *envelope, IdaqCorner *cut)
{
	for (int i = 0; i < envelope->width; i++)
	{
		IdaqCorner *corner = cut->side[i].across;

		for (int k = 0; k < envelope->width && !corner->is_cut; k++)
			if (k != i)
				corner->side[k].across =
					walk_round(envelope, cut, cut->side[k].route, cut->side[i].route);
	}
}

static IdaqCorner *
find_beaten(IdaqEnvelope *envelope, const double *totals, IdaqCorner *from)
{
	IDAQ_FOR_CORNERS(corner, envelope, from)
	{
		if (beats(envelope, totals, corner))
			return corner;
	}
	return NULL;
}

bool
idaq_envelope_add(IdaqEnvelope *envelope, const double *totals, IdaqCorner *from)
{
	IdaqHost *host = host_of(envelope);
	IdaqCorner *beaten = find_beaten(envelope, totals, from);

	if (beaten == NULL && envelope->route_count > 0)
		return false;
	if (envelope->route_count == IDAQ_MAX_COUNT)
		idaq_fail(host, IDAQ_TOO_LARGE, "A frontier can have at most 2147483647 routes.");

	envelope->totals =
		idaq_reserve(host, envelope->totals, envelope->route_count + 1, sizeof(double *));
	envelope->totals[envelope->route_count++] = totals;
	if (beaten == NULL)
	{
		start(envelope);
		return true;
	}
	cut_from(envelope, beaten);
	for (IdaqCorner *cut = beaten; cut != NULL; cut = cut->next_cut)
		split_edges(envelope, cut);
	for (IdaqCorner *cut = beaten; cut != NULL; cut = cut->next_cut)
		join_new_corners(envelope, cut);
	return true;
}
