/*
 * Turns a block's routes from shortcuts into arcs. A shortcut is taken apart once for all the lanes
 * that share it, and breadth first, so that the cache misses of many overlap. Each different route
 * is then read off the tree of pieces that this leaves.
 */
#include "query.h"

#include <string.h>

#include "loops.h"

#define PIECES_AHEAD 8

/* A shortcut, for some lanes of the weights. */
typedef struct Piece
{
	uint32_t shortcut;
	uint32_t content; /* an arc with IDAQ_IS_ARC, or the first of its two halves */
	uint32_t other;   /* the piece for those of its lanes that go another way */
	uint32_t lanes;
} Piece;

typedef struct Unpacking
{
	IdaqHost *host;
	const IdaqClimb *search;
	Piece *piece;
	size_t count;
	size_t capacity;
	uint8_t alike[IDAQ_LANES]; /* for each lane, those that it has not parted from */
} Unpacking;

static void
reserve_pieces(Unpacking *unpacking, size_t more)
{
	if (unpacking->count + more <= unpacking->capacity)
		return;
	if (unpacking->count + more > IDAQ_MAX_COUNT)
		idaq_fail(unpacking->host, IDAQ_TOO_LARGE, "A route is too long to unpack.");
	unpacking->capacity = 2 * unpacking->count + more + 2048;
	unpacking->piece =
		idaq_reserve(unpacking->host, unpacking->piece, unpacking->capacity, sizeof(Piece));
}

static void
part_lanes(Unpacking *unpacking, unsigned lanes)
{
	for (int lane = 0; lane < IDAQ_LANES; lane++)
		unpacking->alike[lane] &= lanes >> lane & 1 ? lanes : ~lanes;
}

/* Adds a shortcut to the front of a lane's route, which is kept backwards, as pieces, for now. */
static void
add_shortcut(Unpacking *unpacking, IdaqIdMap *known, uint32_t shortcut, int lane, IdaqPath *route)
{
	uint32_t number = idaq_id_map_add(unpacking->host, known, shortcut);

	if (number == unpacking->count)
	{
		reserve_pieces(unpacking, 1);
		unpacking->piece[unpacking->count++] = (Piece){.shortcut = shortcut};
	}
	unpacking->piece[number].lanes |= 1U << lane;
	route->arcs =
		idaq_reserve(unpacking->host, route->arcs, (size_t) route->arc_count + 1, sizeof(uint32_t));
	route->arcs[route->arc_count++] = number;
	idaq_poll_step(unpacking->host, route->arc_count);
}

static double
cost_above(const IdaqAncestors *above, uint32_t rank, int lane)
{
	size_t slot = above->slot[rank];

	return slot == IDAQ_NONE ? INFINITY : above->cost[slot * IDAQ_LANES + lane];
}

/* The descent keeps no predecessors, so its links are found by repeating its sums. */
static void
follow_shortcuts(Unpacking *unpacking, IdaqIdMap *known, int lane, uint32_t node, IdaqPath *route)
{
	const IdaqClimb *search = unpacking->search;
	const IdaqHierarchy *hierarchy = search->hierarchy;
	const IdaqAncestors *above = &search->above_source;
	const double *down =
		search->group->weights.cost + (size_t) hierarchy->link_count * IDAQ_LANES + lane;
	uint32_t rank = hierarchy->rank[node];
	double cost;

	route->arc_count = 0;
	while ((cost = cost_above(&search->above_targets, rank, lane)) < cost_above(above, rank, lane))
	{
		size_t link = hierarchy->first_up[rank];

		while (link + 1 < hierarchy->first_up[rank + 1] &&
			   cost_above(&search->above_targets, hierarchy->upper[link], lane) +
					   down[link * IDAQ_LANES] >
				   cost)
			link++;
		add_shortcut(unpacking, known, hierarchy->link_count + (uint32_t) link, lane, route);
		rank = hierarchy->upper[link];
	}
	for (size_t slot = above->slot[rank];
		 (slot = search->came_from[slot * IDAQ_LANES + lane]) != IDAQ_NONE;
		 rank = above->rank[slot])
		add_shortcut(unpacking, known, idaq_find_link(hierarchy, above->rank[slot], rank), lane,
					 route);
}

static inline const uint32_t *
vias_of(const IdaqClimb *search, uint32_t shortcut)
{
	return search->group->weights.via + (size_t) shortcut * IDAQ_LANES;
}

static inline void
add_piece(Unpacking *unpacking, uint32_t shortcut, unsigned lanes)
{
	__builtin_prefetch(vias_of(unpacking->search, shortcut));
	unpacking->piece[unpacking->count++] = (Piece){.shortcut = shortcut, .lanes = lanes};
}

static inline void
take_apart(Unpacking *unpacking, Piece *piece)
{
	const IdaqHierarchy *hierarchy = unpacking->search->hierarchy;
	const uint32_t *vias = vias_of(unpacking->search, piece->shortcut);
	uint32_t via = vias[__builtin_ctz(piece->lanes)];
	unsigned others = 0;

#pragma GCC unroll 8
	for (int lane = 0; lane < IDAQ_LANES; lane++)
		others |= (unsigned) (vias[lane] != via) << lane;
	others &= piece->lanes;
	if (others != 0)
	{
		piece->lanes &= ~others;
		piece->other = (uint32_t) unpacking->count;
		part_lanes(unpacking, piece->lanes);
		add_piece(unpacking, piece->shortcut, others);
	}
	piece->content = via & IDAQ_IS_ARC ? via : (uint32_t) unpacking->count;
	if (via & IDAQ_IS_ARC)
	{
		__builtin_prefetch(idaq_arc_values(unpacking->search->graph, via & ~IDAQ_IS_ARC));
		return;
	}

	bool goes_up = piece->shortcut < hierarchy->link_count;
	uint32_t top =
		hierarchy->upper[goes_up ? piece->shortcut : piece->shortcut - hierarchy->link_count];
	uint32_t to_top = via + 1;

	while (hierarchy->upper[to_top] != top)
		to_top++;
	add_piece(unpacking, hierarchy->link_count + (goes_up ? via : to_top), piece->lanes);
	add_piece(unpacking, goes_up ? to_top : via, piece->lanes);
}

static void
take_all_apart(Unpacking *unpacking)
{
	const IdaqClimb *search = unpacking->search;

	for (size_t i = 0; i < unpacking->count; i++)
		part_lanes(unpacking, unpacking->piece[i].lanes);
	for (size_t i = 0; i < unpacking->count; i++)
	{
		if (i + PIECES_AHEAD < unpacking->count)
		{
			const Piece *coming = &unpacking->piece[i + PIECES_AHEAD];
			uint32_t via = vias_of(search, coming->shortcut)[__builtin_ctz(coming->lanes)];

			__builtin_prefetch(search->hierarchy->upper + (via & IDAQ_IS_ARC ? 0 : via));
		}
		reserve_pieces(unpacking, 3);
		take_apart(unpacking, &unpacking->piece[i]);
		idaq_poll_step(unpacking->host, i);
	}
}

/* Replaces a route's pieces with its arcs. The pieces still to be read wait on a stack. */
static void
read_arcs(const Unpacking *unpacking, int lane, IdaqPath *route, uint32_t *stack)
{
	size_t depth = route->arc_count;
	uint32_t count = 0;

	if (depth == 0)
		return;
	memcpy(stack, route->arcs, depth * sizeof(uint32_t));
	route->arcs = idaq_reserve(unpacking->host, route->arcs, unpacking->count, sizeof(uint32_t));
	while (depth > 0)
	{
		for (const Piece *piece = &unpacking->piece[stack[--depth]];;
			 piece = &unpacking->piece[piece->content])
		{
			while (!(piece->lanes >> lane & 1))
				piece = &unpacking->piece[piece->other];
			if (piece->content & IDAQ_IS_ARC)
			{
				route->arcs[count] = piece->content & ~IDAQ_IS_ARC;
				break;
			}
			stack[depth++] = piece->content + 1;
		}
		idaq_poll_step(unpacking->host, count++);
	}
	route->arc_count = count;
}

/* The first of the trees' lanes that has this one's route. */
static int
first_alike(const Unpacking *unpacking, const uint32_t *node, int place)
{
	const uint8_t *lane = unpacking->search->group->lane;
	int first = 0;

	while (node[first] != node[place] || !(unpacking->alike[lane[place]] >> lane[first] & 1))
		first++;
	return first;
}

void
idaq_unpack_lanes(IdaqHost *host, const IdaqTrees *trees, const uint32_t *node, IdaqTraced *traced)
{
	const IdaqClimb *search = trees->workspace;
	const IdaqLaneGroup *group = search->group;
	Unpacking unpacking = {.host = host, .search = search, .piece = traced->scratch};
	IdaqIdMap known = {0};

	memset(unpacking.alike, 0xFF, sizeof(unpacking.alike));
	for (int place = 0; place < group->count; place++)
		if (node[place] != IDAQ_NONE)
			follow_shortcuts(&unpacking, &known, group->lane[place], node[place],
							 &traced->path[place]);
	idaq_id_map_free(host, &known);
	take_all_apart(&unpacking);
	traced->scratch = unpacking.piece;

	/* A route climbs and descends at most the tree's height, and so does taking a shortcut apart.
	 */
	uint32_t *stack = IDAQ_NEW(host, uint32_t, 3 * (size_t) search->hierarchy->height);

	for (int place = 0; place < group->count; place++)
	{
		IdaqPath *route = &traced->path[place];

		if (node[place] == IDAQ_NONE ||
			(traced->first_alike[place] = first_alike(&unpacking, node, place)) < place)
			continue;
		read_arcs(&unpacking, group->lane[place], route, stack);
		idaq_cut_free_loops(host, search->graph,
							idaq_plan_lambda(search->plan, group->lambda_index[place]),
							idaq_trees_cost(trees, place, node[place]), route);
		idaq_path_sum(host, search->graph, route);
	}
	idaq_free(host, stack);
}
