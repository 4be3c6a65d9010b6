/*
 * Drops the routes that a finished envelope can do without.
 *
 * A route's cell is the set of lambdas for which it is the best known. Without the route its
 * neighbours share the cell out, and only the corners that this makes need checking. Most routes
 * are spared that work by a clear lead in the middle of their cell.
 */
#include "frontier.h"

typedef struct Pruning
{
	IdaqFrontier *frontier;
	int width;
	double scale[IDAQ_MAX_FRONTIER_OBJECTIVES]; /* each objective's largest total */

	/* The corners of route r's cell are corner[first[r]] up to corner[first[r + 1]]. */
	size_t *first;
	const IdaqCorner **corner;

	/* The routes around the one in question, which comes first. */
	uint32_t *around;
	uint32_t around_count;
	uint32_t *seen_from; /* by route: the last route that it was around */
} Pruning;

static const double *
totals_of(const Pruning *pruning, uint32_t route)
{
	return pruning->frontier->route[route]->path.totals;
}

/* A counting sort of the corners by route, each under all of its routes. */
static void
list_cells(Pruning *pruning)
{
	IdaqHost *host = pruning->frontier->meter.host;
	const IdaqEnvelope *envelope = &pruning->frontier->envelope;
	size_t *first = IDAQ_NEW_ZEROED(host, size_t, (size_t) envelope->route_count + 1);

	IDAQ_FOR_CORNERS(corner, envelope, envelope->first)
	{
		for (int i = 0; i < pruning->width; i++)
			if (corner->side[i].route >= 0)
				first[corner->side[i].route]++;
	}
	for (uint32_t route = 0; route < envelope->route_count; route++)
		first[route + 1] += first[route];

	pruning->first = first;
	pruning->corner = IDAQ_NEW(host, const IdaqCorner *, first[envelope->route_count]);
	IDAQ_FOR_CORNERS(corner, envelope, envelope->first)
	{
		for (int i = 0; i < pruning->width; i++)
			if (corner->side[i].route >= 0)
				pruning->corner[--first[corner->side[i].route]] = corner;
	}
}

static void
find_scales(Pruning *pruning)
{
	double largest = 0;

	for (uint32_t route = 0; route < pruning->frontier->envelope.route_count; route++)
	{
		for (int j = 0; j < pruning->width; j++)
		{
			pruning->scale[j] = fmax(pruning->scale[j], totals_of(pruning, route)[j]);
			largest = fmax(largest, pruning->scale[j]);
		}
		idaq_meter_steps(&pruning->frontier->meter, 1);
	}
	for (int j = 0; j < pruning->width; j++)
		if (pruning->scale[j] == 0)
			pruning->scale[j] = largest > 0 ? largest : 1;
}

static void
add_neighbours(Pruning *pruning, uint32_t route)
{
	for (size_t at = pruning->first[route]; at < pruning->first[route + 1]; at++)
	{
		for (int i = 0; i < pruning->width; i++)
		{
			int32_t neighbour = pruning->corner[at]->side[i].route;

			if (neighbour >= 0 && pruning->seen_from[neighbour] != pruning->around[0])
			{
				pruning->seen_from[neighbour] = pruning->around[0];
				pruning->around[pruning->around_count++] = neighbour;
			}
		}
		idaq_meter_steps(&pruning->frontier->meter, pruning->width);
	}
}

/* Lists the route and its neighbours, which include those of any dropped neighbour. */
static void
look_around(Pruning *pruning, uint32_t route)
{
	uint32_t kept = 1;

	pruning->around[0] = pruning->seen_from[route] = route;
	pruning->around_count = 1;
	add_neighbours(pruning, route);
	for (uint32_t i = 1; i < pruning->around_count; i++)
	{
		if (pruning->frontier->route[pruning->around[i]]->is_dropped)
			add_neighbours(pruning, pruning->around[i]);
		else
			pruning->around[kept++] = pruning->around[i];
	}
	pruning->around_count = kept;
}

/* Sets lambda to the middle of the route's cell, and returns whether it clearly leads there. */
static bool
leads_in_the_middle(const Pruning *pruning, uint32_t route, double *lambda)
{
	int width = pruning->width;

	for (size_t at = pruning->first[route]; at < pruning->first[route + 1]; at++)
	{
		const double *corner = pruning->corner[at]->lambda;
		double length = idaq_dot(corner, pruning->scale, width);

		for (int j = 0; j < width; j++)
			lambda[j] += corner[j] / length;
	}

	double allowed = idaq_dot(lambda, totals_of(pruning, route), width) * pruning->frontier->factor;
	bool leads = true;

	/* Only totals at the ends of the range of a double can spoil the weights. */
	for (int j = 0; j < width; j++)
		leads &= lambda[j] > 0 && lambda[j] < 0x1p1000;
	for (uint32_t i = 1; i < pruning->around_count && leads; i++)
		leads = allowed < idaq_dot(lambda, totals_of(pruning, pruning->around[i]), width);
	return leads;
}

/* Sets lambda near the corner where the route leads the others most, if that is clearly. */
static bool
leads_at_a_corner(const Pruning *pruning, const IdaqEnvelope *others, const double *totals,
				  double *lambda)
{
	const IdaqCorner *best = NULL;
	double best_ratio = 1 / pruning->frontier->factor;

	IDAQ_FOR_CORNERS(corner, others, others->first)
	{
		double cost = idaq_dot(corner->lambda, totals, pruning->width);

		if (corner->cost > 0 && cost / corner->cost < best_ratio)
		{
			best = corner;
			best_ratio = cost / corner->cost;
		}
	}
	if (best == NULL)
		return false;
	idaq_copy_values(lambda, best->lambda, pruning->width);
	idaq_frontier_nudge(pruning->frontier, lambda, totals, best->cost * (1 - best_ratio) / 2);
	return true;
}

/* Whether, within the route's cell, the others would be too far from the true optimum. */
static bool
leaves_a_gap(IdaqFrontier *frontier, const IdaqEnvelope *others, const double *totals)
{
	IdaqCorner *corner = idaq_envelope_standing(others, others->first);

	while (corner != NULL)
	{
		frontier->question_count = 0;
		for (; corner != NULL && frontier->question_count < IDAQ_MAX_QUESTIONS;
			 corner = idaq_envelope_standing(others, corner->next))
			if (idaq_dot(corner->lambda, totals, others->width) < corner->cost)
				idaq_frontier_pose_corner(frontier, corner);
		idaq_frontier_ask(frontier);
		for (uint32_t i = 0; i < frontier->question_count; i++)
			if (frontier->question[i].is_beaten)
				return true;
	}
	return false;
}

/* If the frontier is exact and needs the route, lambda becomes one at which it alone is best. */
static bool
is_needed(Pruning *pruning, uint32_t route, double *lambda)
{
	IdaqFrontier *frontier = pruning->frontier;
	const double *totals = totals_of(pruning, route);

	if (pruning->first[route] == pruning->first[route + 1])
		return false;
	look_around(pruning, route);
	if (leads_in_the_middle(pruning, route, lambda))
		return true;
	if (pruning->around_count == 1)
	{
		idaq_copy_values(lambda, frontier->route[route]->lambda, pruning->width);
		return true;
	}

	IdaqEnvelope others = idaq_envelope_empty(&frontier->meter, pruning->width);

	for (uint32_t i = 1; i < pruning->around_count; i++)
		idaq_envelope_add(&others, totals_of(pruning, pruning->around[i]), others.first);

	bool needed = leads_at_a_corner(pruning, &others, totals, lambda) ||
				  (!frontier->is_exact && leaves_a_gap(frontier, &others, totals));

	idaq_envelope_free(&others);
	return needed;
}

void
idaq_frontier_prune(IdaqFrontier *frontier)
{
	IdaqHost *host = frontier->meter.host;
	uint32_t count = frontier->envelope.route_count;
	Pruning pruning = {.frontier = frontier, .width = frontier->graph->width};

	pruning.around = IDAQ_NEW(host, uint32_t, count);
	pruning.seen_from = idaq_allocate_filled(host, count, sizeof(uint32_t), 0xFF);
	list_cells(&pruning);
	find_scales(&pruning);

	for (uint32_t number = 0; number < count; number++)
	{
		IdaqFrontierRoute *route = frontier->route[number];
		double lambda[IDAQ_MAX_FRONTIER_OBJECTIVES] = {0};

		route->is_dropped = !is_needed(&pruning, number, lambda);

		/* With a tolerance, the best known route in a cell need not be the best there is. */
		if (frontier->is_exact && !route->is_dropped)
			idaq_copy_values(route->lambda, lambda, pruning.width);
		idaq_meter_steps(&frontier->meter, pruning.around_count);
	}
	idaq_free(host, pruning.first);
	idaq_free(host, pruning.corner);
	idaq_free(host, pruning.around);
	idaq_free(host, pruning.seen_from);
}
