/*
 * The frontier, by refining weight space.
 *
 * The optimal cost is concave in lambda, and the envelope of the known routes is linear between
 * its corners. So if the envelope is within some factor of the optimum at every corner, it is so
 * everywhere. Each corner is put to the engine once, unless a new route cuts it off before.
 */
#include "frontier.h"

#include <string.h>

/* A tolerance below this cannot be told from rounding, and gets the exact frontier. */
#define LEAST_TOLERANCE 1e-9

/* The part of the tolerance that is spent on moving a route's lambda inwards. */
#define NUDGE_SHARE 0.5

static IdaqFrontierRoute *
copy_answer(IdaqFrontier *frontier, const IdaqQuestion *question)
{
	size_t size = question->answer.arc_count * sizeof(uint32_t);
	IdaqFrontierRoute *route =
		idaq_arena_take(frontier->meter.host, &frontier->arena, sizeof(IdaqFrontierRoute) + size);

	*route = (IdaqFrontierRoute){.path = question->answer};
	route->path.arcs = (uint32_t *) (route + 1);
	if (size > 0)
		memcpy(route->path.arcs, question->answer.arcs, size);
	idaq_copy_values(route->lambda, question->lambda, frontier->graph->width);
	return route;
}

/* Adds an answer to the envelope, which it must beat at the given corner unless it is the first. */
static void
keep_answer(IdaqFrontier *frontier, const IdaqQuestion *question, IdaqCorner *beaten)
{
	uint32_t number = frontier->envelope.route_count;

	frontier->route = idaq_reserve(frontier->meter.host, frontier->route, (size_t) number + 1,
								   sizeof(IdaqFrontierRoute *));
	frontier->route[number] = copy_answer(frontier, question);
	idaq_envelope_add(&frontier->envelope, frontier->route[number]->path.totals, beaten);
}

static double
cost_of_answer(const IdaqFrontier *frontier, const IdaqQuestion *question, const double *lambda)
{
	return idaq_dot(lambda, question->answer.totals, frontier->graph->width);
}

/*
 * A route found at a corner may owe that to a tie or a zero weight. An exact frontier drops such
 * routes in the end. With a tolerance their betters might never be found, so each beaten question
 * is asked again from a little further inside, where the answer still beats the corner.
 */
static void
ask_again_from_inside(IdaqFrontier *frontier)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < frontier->question_count; i++)
	{
		IdaqQuestion question = frontier->question[i];

		if (!question.is_beaten)
			continue;

		double cost = cost_of_answer(frontier, &question, question.lambda);
		double base = cost > 0 ? cost : fmin(question.to_beat, 1);

		idaq_frontier_nudge(frontier, question.lambda, question.answer.totals,
							base * fmin(frontier->factor - 1, 1) * NUDGE_SHARE);
		question.to_beat = INFINITY;
		frontier->question[i] = frontier->question[count];
		frontier->question[count++] = question;
	}
	frontier->question_count = count;
	idaq_frontier_ask(frontier);
}

/* Returns false if there is no route at all. */
static bool
find_first_route(IdaqFrontier *frontier)
{
	double lambda[IDAQ_MAX_FRONTIER_OBJECTIVES] = {0};

	idaq_frontier_nudge(frontier, lambda, frontier->graph->value_sum, 1);
	idaq_frontier_pose(frontier, lambda, INFINITY);
	idaq_frontier_ask(frontier);
	if (!frontier->question[0].is_beaten)
		return false;
	if (!frontier->is_exact)
		ask_again_from_inside(frontier);
	keep_answer(frontier, &frontier->question[0], NULL);
	return true;
}

/* Asks about the next corners after the given one, or from the first; returns the last it saw. */
static IdaqCorner *
ask_about_corners(IdaqFrontier *frontier, IdaqCorner *after)
{
	IdaqEnvelope *envelope = &frontier->envelope;
	IdaqCorner *last = envelope->last;

	frontier->question_count = 0;
	IDAQ_FOR_CORNERS(corner, envelope, after == NULL ? envelope->first : after->next)
	{
		if (corner->cost > 0)
			idaq_frontier_pose_corner(frontier, corner);
		if (frontier->question_count == IDAQ_MAX_QUESTIONS)
		{
			last = corner;
			break;
		}
	}
	idaq_frontier_ask(frontier);
	if (!frontier->is_exact)
		ask_again_from_inside(frontier);
	return last;
}

/* The beaten question whose answer does best against its corner, or NULL. */
static IdaqQuestion *
best_answered(IdaqFrontier *frontier)
{
	IdaqQuestion *best = NULL;
	double best_ratio = INFINITY;

	for (uint32_t i = 0; i < frontier->question_count; i++)
	{
		IdaqQuestion *question = &frontier->question[i];

		if (!question->is_beaten)
			continue;

		const IdaqCorner *corner = question->corner;
		double ratio = cost_of_answer(frontier, question, corner->lambda) / corner->cost;

		if (best == NULL || ratio < best_ratio)
		{
			best = question;
			best_ratio = ratio;
		}
	}
	idaq_meter_steps(&frontier->meter, frontier->question_count);
	return best;
}

/* A corner, from the given one on, that an answer beats by more than the factor; or NULL. */
static IdaqCorner *
find_beaten(IdaqFrontier *frontier, const IdaqQuestion *question, IdaqCorner *from)
{
	IDAQ_FOR_CORNERS(corner, &frontier->envelope, from)
	{
		if (cost_of_answer(frontier, question, corner->lambda) * frontier->factor < corner->cost)
			return corner;
	}
	return NULL;
}

/* Best first, as that leaves the least for the others to do. */
static void
keep_answers(IdaqFrontier *frontier)
{
	const IdaqCorner *last_old = frontier->envelope.last;
	IdaqQuestion *question;

	while ((question = best_answered(frontier)) != NULL)
	{
		IdaqCorner *beaten = question->corner;

		/* Another answer got there first, but this one may save asking at the corners it left. */
		if (beaten->is_cut)
			beaten = find_beaten(frontier, question, last_old->next);
		if (beaten != NULL)
			keep_answer(frontier, question, beaten);
		question->is_beaten = false;
	}
}

static void
scale_to_sum_one(double *lambda, int width)
{
	double sum = 0;

	for (int j = 0; j < width; j++)
		sum += lambda[j];
	for (int j = 0; j < width; j++)
		lambda[j] /= sum;
}

static void
report_routes(IdaqFrontier *frontier)
{
	IdaqHost *host = frontier->meter.host;
	IdaqRanked *ranked = IDAQ_NEW(host, IdaqRanked, frontier->envelope.route_count);
	size_t count = 0;

	for (uint32_t i = 0; i < frontier->envelope.route_count; i++)
	{
		IdaqFrontierRoute *route = frontier->route[i];

		scale_to_sum_one(route->lambda, frontier->graph->width);
		if (!route->is_dropped)
			ranked[count++] = (IdaqRanked){route->path.totals, route};
		idaq_poll_step(host, i);
	}
	idaq_sort_by_totals(host, ranked, count, frontier->graph->width);
	for (size_t i = 0; i < count; i++)
	{
		const IdaqFrontierRoute *route = ranked[i].route;

		frontier->trip->report(frontier->trip->context, &route->path, route->lambda);
	}
	idaq_free(host, ranked);
}

void
idaq_find_frontier(IdaqHost *host, IdaqSearcher *searcher, const IdaqTrip *trip, double tolerance)
{
	IdaqFrontier frontier = {.meter = {.host = host},
							 .searcher = searcher,
							 .graph = idaq_searcher_graph(searcher),
							 .trip = trip,
							 .is_exact = tolerance < LEAST_TOLERANCE};

	frontier.factor = 1 + (frontier.is_exact ? IDAQ_ROUNDING : tolerance);
	frontier.envelope = idaq_envelope_empty(&frontier.meter, frontier.graph->width);
	if (find_first_route(&frontier))
	{
		for (IdaqCorner *asked = NULL; asked != frontier.envelope.last;)
		{
			asked = ask_about_corners(&frontier, asked);
			keep_answers(&frontier);
		}
		idaq_frontier_prune(&frontier);
		report_routes(&frontier);
	}
	idaq_frontier_free_questions(&frontier);
	idaq_envelope_free(&frontier.envelope);
	idaq_arena_clear(host, &frontier.arena);
	idaq_free(host, frontier.route);
}
