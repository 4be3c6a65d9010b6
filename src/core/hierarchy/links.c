/*
 * The links that an order leads to. A node is linked to all that lie on the way up the elimination
 * tree from one of its lower neighbours to itself, so those ways are walked twice: to count, which
 * also finds the tree, and to fill in.
 */
#include "hierarchy.h"

typedef struct Elimination
{
	IdaqHost *host;
	uint32_t node_count;
	uint32_t *rank;
	uint32_t *first_lower; /* by rank, into lower */
	uint32_t *lower;       /* each node's lower neighbours in the graph */
	uint32_t *parent;
	uint32_t *visitor;  /* the latest node whose walks passed here */
	uint32_t *first_up; /* while counting, the count of rank r is at r + 1 */
} Elimination;

static void
list_lower_neighbours(Elimination *elimination, const IdaqGraph *graph)
{
	IdaqHost *host = elimination->host;
	const uint32_t *rank = elimination->rank;

	elimination->first_lower = IDAQ_NEW_ZEROED(host, uint32_t, (size_t) graph->node_count + 1);
	elimination->lower = IDAQ_NEW(host, uint32_t, graph->arc_count);
	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		uint32_t a = rank[graph->tail[arc]];
		uint32_t b = rank[graph->head[arc]];

		elimination->first_lower[(a > b ? a : b) + 1]++;
		idaq_poll_step(host, arc);
	}
	idaq_graph_place_nodes(host, elimination->first_lower, graph->node_count);
	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		uint32_t a = rank[graph->tail[arc]];
		uint32_t b = rank[graph->head[arc]];

		elimination->lower[elimination->first_lower[(a > b ? a : b) + 1]++] = a > b ? b : a;
		idaq_poll_step(host, arc);
	}
}

static Elimination
begin_elimination(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order)
{
	size_t count = graph->node_count;
	Elimination elimination = {.host = host, .node_count = graph->node_count};

	elimination.rank = IDAQ_NEW(host, uint32_t, count);
	elimination.parent = idaq_allocate_filled(host, count, sizeof(uint32_t), 0xFF);
	elimination.visitor = IDAQ_NEW(host, uint32_t, count);
	elimination.first_up = IDAQ_NEW_ZEROED(host, uint32_t, count + 1);
	for (uint32_t rank = 0; rank < count; rank++)
	{
		elimination.rank[order[rank]] = rank;
		idaq_poll_step(host, rank);
	}
	list_lower_neighbours(&elimination, graph);
	return elimination;
}

static void
end_elimination(Elimination *elimination)
{
	idaq_free(elimination->host, elimination->rank);
	idaq_free(elimination->host, elimination->first_lower);
	idaq_free(elimination->host, elimination->lower);
	idaq_free(elimination->host, elimination->parent);
	idaq_free(elimination->host, elimination->visitor);
	idaq_free(elimination->host, elimination->first_up);
}

/* Counts each node's links, or with upper writes them to the places that first_up holds. */
static IdaqFill
walk_links(Elimination *elimination, uint64_t most_links, uint32_t *upper)
{
	IdaqFill fill = {0};
	uint32_t *visitor = elimination->visitor;
	uint32_t *parent = elimination->parent;

	for (uint32_t rank = 0; rank < elimination->node_count && fill.link_count <= most_links; rank++)
	{
		visitor[rank] = rank;
		for (uint32_t i = elimination->first_lower[rank]; i < elimination->first_lower[rank + 1];
			 i++)
		{
			for (uint32_t node = elimination->lower[i]; visitor[node] != rank; node = parent[node])
			{
				uint32_t place = elimination->first_up[node + 1]++;

				visitor[node] = rank;
				if (parent[node] == IDAQ_NONE)
					parent[node] = rank;
				if (upper != NULL)
					upper[place] = rank;
				fill.triangle_count += place;
				idaq_poll_step(elimination->host, fill.link_count++);
			}
			idaq_poll_step(elimination->host, i);
		}
		idaq_poll_step(elimination->host, rank);
	}
	return fill;
}

IdaqFill
idaq_count_fill(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order, uint64_t most_links)
{
	Elimination elimination = begin_elimination(host, graph, order);
	IdaqFill fill = walk_links(&elimination, most_links, NULL);

	end_elimination(&elimination);
	return fill;
}

uint64_t
idaq_hierarchy_size(const IdaqGraph *graph, uint64_t link_count, uint32_t lambda_count)
{
	uint64_t per_block = 2 * IDAQ_LANES * (sizeof(double) + sizeof(uint32_t));

	return sizeof(uint32_t) * (2 * (uint64_t) graph->node_count + graph->arc_count) +
		   link_count * (sizeof(uint32_t) + per_block * idaq_blocks_for(lambda_count));
}

/* Overwrites the parents, from the top down, with each node's height. */
static uint32_t
measure_height(Elimination *elimination)
{
	uint32_t *entry = elimination->parent;
	uint32_t height = 0;

	for (uint32_t rank = elimination->node_count; rank-- > 0;)
	{
		entry[rank] = entry[rank] == IDAQ_NONE ? 1 : entry[entry[rank]] + 1;
		height = entry[rank] > height ? entry[rank] : height;
		idaq_poll_step(elimination->host, rank);
	}
	return height;
}

static void
find_shortcuts(IdaqHost *host, const IdaqGraph *graph, IdaqHierarchy *hierarchy)
{
	hierarchy->shortcut = IDAQ_NEW(host, uint32_t, graph->arc_count);
	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		uint32_t from = hierarchy->rank[graph->tail[arc]];
		uint32_t to = hierarchy->rank[graph->head[arc]];

		if (from < to)
			hierarchy->shortcut[arc] = idaq_find_link(hierarchy, from, to);
		else
			hierarchy->shortcut[arc] =
				from == to ? IDAQ_NONE
						   : hierarchy->link_count + idaq_find_link(hierarchy, to, from);
		idaq_poll_step(host, arc);
	}
}

IdaqHierarchy *
idaq_link_hierarchy(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order,
					uint64_t most_links)
{
	Elimination elimination = begin_elimination(host, graph, order);
	uint64_t most = most_links < IDAQ_MAX_LINKS ? most_links : IDAQ_MAX_LINKS;
	IdaqFill fill = walk_links(&elimination, most, NULL);
	IdaqHierarchy *hierarchy = NULL;

	if (fill.link_count <= most)
	{
		hierarchy = IDAQ_NEW(host, IdaqHierarchy, 1);
		*hierarchy = (IdaqHierarchy){.node_count = graph->node_count,
									 .link_count = (uint32_t) fill.link_count,
									 .triangle_count = fill.triangle_count,
									 .rank = elimination.rank,
									 .first_up = elimination.first_up,
									 .upper = IDAQ_NEW(host, uint32_t, fill.link_count)};
		idaq_graph_place_nodes(host, elimination.first_up, graph->node_count);
		walk_links(&elimination, most, hierarchy->upper);
		hierarchy->height = measure_height(&elimination);
		elimination.rank = elimination.first_up = NULL;
	}
	end_elimination(&elimination);
	if (hierarchy != NULL)
		find_shortcuts(host, graph, hierarchy);
	return hierarchy;
}

void
idaq_hierarchy_free(IdaqHost *host, IdaqHierarchy *hierarchy)
{
	idaq_free(host, hierarchy->rank);
	idaq_free(host, hierarchy->first_up);
	idaq_free(host, hierarchy->upper);
	idaq_free(host, hierarchy->shortcut);
	idaq_id_map_free(host, &hierarchy->prepared);
	idaq_free(host, hierarchy->lambdas);
	idaq_free(host, hierarchy->weights.cost);
	idaq_free(host, hierarchy->weights.via);
	idaq_free(host, hierarchy);
}
