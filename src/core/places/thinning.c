/*
 * Choosing few routes that serve all lambdas is set cover. A greedy choice gives a first answer,
 * and a search with a budget then looks for smaller ones. For some dozens of routes it runs to its
 * end, so the answer is the smallest.
 */
#include "tour.h"

#include "core/search/path.h"

#define WORK_BUDGET 20000000
#define MOST_ROUTES_SEARCHED 32

typedef struct Cover
{
	IdaqMeter meter;
	uint32_t route_count;
	uint32_t lambda_count;
	size_t words;           /* in a set of lambdas */
	uint64_t *serves;       /* such a set for each route */
	uint32_t *server_count; /* by lambda */
	uint64_t *open;         /* a set for each depth: the lambdas that are not served yet */
	uint32_t *best;
	uint32_t best_count;
	uint32_t trial[MOST_ROUTES_SEARCHED];
	uint64_t work;
} Cover;

static bool
has(const uint64_t *set, uint32_t lambda)
{
	return set[lambda / 64] >> (lambda % 64) & 1;
}

static uint64_t *
served_by(const Cover *cover, uint32_t route)
{
	return cover->serves + route * cover->words;
}

static double
cost_of(const IdaqTour *tour, uint32_t route, const IdaqQuery *query, uint32_t lambda, int width)
{
	return idaq_dot(idaq_query_lambda(query, lambda, width), tour->route[route].totals, width);
}

static void
open_all(Cover *cover)
{
	for (uint32_t i = 0; i < cover->lambda_count; i++)
		cover->open[i / 64] |= UINT64_C(1) << (i % 64);
}

static void
choose_greedily(Cover *cover)
{
	for (open_all(cover);;)
	{
		uint32_t best = IDAQ_NONE;
		uint32_t best_gain = 0;

		for (uint32_t route = 0; route < cover->route_count; route++)
		{
			uint32_t gain = 0;

			for (size_t word = 0; word < cover->words; word++)
				gain += __builtin_popcountll(cover->open[word] & served_by(cover, route)[word]);
			best = gain > best_gain ? route : best;
			best_gain = gain > best_gain ? gain : best_gain;
			idaq_meter_steps(&cover->meter, cover->words);
		}
		if (best == IDAQ_NONE)
			return;
		for (size_t word = 0; word < cover->words; word++)
			cover->open[word] &= ~served_by(cover, best)[word];
		cover->best[cover->best_count++] = best;
	}
}

/* The open lambda that the fewest routes serve, or IDAQ_NONE. */
static uint32_t
choosiest_lambda(Cover *cover, const uint64_t *open)
{
	uint32_t found = IDAQ_NONE;

	for (uint32_t i = 0; i < cover->lambda_count; i++)
		if (has(open, i) &&
			(found == IDAQ_NONE || cover->server_count[i] < cover->server_count[found]))
			found = i;
	cover->work += cover->lambda_count;
	idaq_meter_steps(&cover->meter, cover->lambda_count);
	return found;
}

/* The depth is at most MOST_ROUTES_SEARCHED. */
static void
search_smaller(Cover *cover, uint32_t depth) /* NOLINT(misc-no-recursion) */
{
	uint64_t *open = cover->open + depth * cover->words;
	uint32_t lambda = choosiest_lambda(cover, open);

	if (lambda == IDAQ_NONE)
	{
		cover->best_count = depth;
		for (uint32_t i = 0; i < depth; i++)
			cover->best[i] = cover->trial[i];
		return;
	}
	for (uint32_t route = 0;
		 route < cover->route_count && depth + 1 < cover->best_count && cover->work++ < WORK_BUDGET;
		 route++)
	{
		if (!has(served_by(cover, route), lambda))
			continue;
		cover->trial[depth] = route;
		for (size_t word = 0; word < cover->words; word++)
			open[cover->words + word] = open[word] & ~served_by(cover, route)[word];
		search_smaller(cover, depth + 1);
	}
}

/* Drops each chosen route whose lambdas all have another. */
static void
drop_spare_routes(Cover *cover)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < cover->lambda_count; i++)
	{
		cover->server_count[i] = 0;
		for (uint32_t at = 0; at < cover->best_count; at++)
			cover->server_count[i] += has(served_by(cover, cover->best[at]), i);
		idaq_meter_steps(&cover->meter, cover->best_count);
	}
	for (uint32_t at = 0; at < cover->best_count; at++)
	{
		const uint64_t *served = served_by(cover, cover->best[at]);
		bool needed = false;

		for (uint32_t i = 0; i < cover->lambda_count; i++)
			needed |= has(served, i) && cover->server_count[i] == 1;
		for (uint32_t i = 0; !needed && i < cover->lambda_count; i++)
			cover->server_count[i] -= has(served, i);
		if (needed)
			cover->best[kept++] = cover->best[at];
		idaq_meter_steps(&cover->meter, cover->lambda_count);
	}
	cover->best_count = kept;
}

static void
keep_best(Cover *cover, IdaqTour *tour, const IdaqQuery *query, int width)
{
	IdaqHost *host = cover->meter.host;
	IdaqTourRoute *kept = IDAQ_NEW(host, IdaqTourRoute, cover->best_count);
	IdaqIdMap numbers = {0};

	for (uint32_t i = 0; i < cover->lambda_count; i++)
	{
		uint32_t cheapest = cover->best[0];

		for (uint32_t at = 1; at < cover->best_count; at++)
			if (cost_of(tour, cover->best[at], query, i, width) <
				cost_of(tour, cheapest, query, i, width))
				cheapest = cover->best[at];
		tour->route_of[i] = idaq_id_map_add(host, &numbers, cheapest);
		kept[tour->route_of[i]] = tour->route[cheapest];
		idaq_meter_steps(&cover->meter, cover->best_count);
	}
	idaq_free(host, tour->route);
	tour->route = kept;
	tour->route_count = numbers.count;
	idaq_id_map_free(host, &numbers);
}

void
idaq_thin_tour(IdaqHost *host, IdaqTour *tour, const IdaqQuery *query, int width, double tolerance)
{
	Cover cover = {.meter = {.host = host},
				   .route_count = tour->route_count,
				   .lambda_count = query->lambda_count,
				   .words = (query->lambda_count + 63) / 64};

	cover.serves = idaq_allocate_filled(host, tour->route_count, cover.words * sizeof(uint64_t), 0);
	cover.server_count = IDAQ_NEW_ZEROED(host, uint32_t, query->lambda_count);
	cover.open = IDAQ_NEW_ZEROED(host, uint64_t, (MOST_ROUTES_SEARCHED + 1) * cover.words);
	cover.best = IDAQ_NEW(host, uint32_t, tour->route_count);
	for (uint32_t i = 0; i < query->lambda_count; i++)
	{
		double most = cost_of(tour, tour->route_of[i], query, i, width) * (1 + tolerance) *
					  (1 + IDAQ_ROUNDING);

		for (uint32_t route = 0; route < tour->route_count; route++)
		{
			bool serves = cost_of(tour, route, query, i, width) <= most;

			served_by(&cover, route)[i / 64] |= (uint64_t) serves << (i % 64);
			cover.server_count[i] += serves;
		}
		idaq_meter_steps(&cover.meter, tour->route_count);
	}
	choose_greedily(&cover);
	open_all(&cover);
	if (cover.best_count <= MOST_ROUTES_SEARCHED)
		search_smaller(&cover, 0);
	drop_spare_routes(&cover);
	keep_best(&cover, tour, query, width);
	idaq_free(host, cover.serves);
	idaq_free(host, cover.server_count);
	idaq_free(host, cover.open);
	idaq_free(host, cover.best);
}
