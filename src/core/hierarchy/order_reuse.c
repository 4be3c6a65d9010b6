/*
 * A state takes the rank of its earlier self. Where a junction's states have changed, they all take
 * the highest rank that any had, which keeps every separator a separator.
 */
#include "order_reuse.h"

/* Tells a junction's further states apart by the edge and the node that they are entered from. */
static uint64_t *
state_keys(IdaqHost *host, const IdaqGraph *graph)
{
	uint32_t junction_count = graph->nodes.count;
	uint64_t *key = IDAQ_NEW_ZEROED(host, uint64_t, graph->node_count - junction_count);

	for (uint32_t arc = 0; idaq_has_turns(graph) && arc < graph->arc_count; arc++)
	{
		if (graph->head[arc] >= junction_count)
			key[graph->head[arc] - junction_count] =
				idaq_mix(graph->edge_id[arc]) ^ idaq_node_id(graph, graph->tail[arc]);
		idaq_poll_step(host, arc);
	}
	return key;
}

typedef struct Matching
{
	IdaqHost *host;
	const IdaqGraph *graph;
	const IdaqGraph *earlier;
	uint64_t *key;
	uint64_t *earlier_key;
	uint32_t *earlier_rank;
	uint32_t *rank;
	uint64_t steps;
} Matching;

/* The highest earlier rank of a junction's states, or of its further ones with a key; else
 * IDAQ_NONE. */
static uint32_t
highest_rank(Matching *matching, uint32_t junction, const uint64_t *key)
{
	const IdaqGraph *earlier = matching->earlier;
	uint32_t highest = IDAQ_NONE;

	for (uint32_t i = key != NULL; i < idaq_state_count(earlier, junction); i++)
	{
		uint32_t state = idaq_state(earlier, junction, i);

		if ((key == NULL || matching->earlier_key[state - earlier->nodes.count] == *key) &&
			(highest == IDAQ_NONE || matching->earlier_rank[state] > highest))
			highest = matching->earlier_rank[state];
		idaq_poll_step(matching->host, matching->steps++);
	}
	return highest;
}

static void
match_states(Matching *matching, uint32_t junction, uint32_t earlier_junction)
{
	const IdaqGraph *graph = matching->graph;
	uint32_t count = idaq_state_count(graph, junction);
	bool matches = count == idaq_state_count(matching->earlier, earlier_junction);

	matching->rank[junction] = matching->earlier_rank[earlier_junction];
	for (uint32_t i = 1; matches && i < count; i++)
	{
		uint32_t state = idaq_state(graph, junction, i);

		matching->rank[state] =
			highest_rank(matching, earlier_junction, &matching->key[state - graph->nodes.count]);
		matches = matching->rank[state] != IDAQ_NONE;
	}
	if (matches)
		return;

	uint32_t highest = highest_rank(matching, earlier_junction, NULL);

	for (uint32_t i = 0; i < count; i++)
		matching->rank[idaq_state(graph, junction, i)] = highest;
}

static uint32_t *
sort_by_rank(const Matching *matching)
{
	IdaqHost *host = matching->host;
	uint32_t count = matching->graph->node_count;
	uint32_t *place = IDAQ_NEW_ZEROED(host, uint32_t, (size_t) matching->earlier->node_count + 1);
	uint32_t *order = IDAQ_NEW(host, uint32_t, count);

	for (uint32_t node = 0; node < count; node++)
	{
		place[matching->rank[node] + 1]++;
		idaq_poll_step(host, node);
	}
	idaq_graph_place_nodes(host, place, matching->earlier->node_count);
	for (uint32_t node = 0; node < count; node++)
	{
		order[place[matching->rank[node] + 1]++] = node;
		idaq_poll_step(host, node);
	}
	idaq_free(host, place);
	return order;
}

uint32_t *
idaq_reuse_order(IdaqHost *host, const IdaqGraph *graph, const IdaqGraph *earlier,
				 const uint32_t *earlier_order)
{
	Matching matching = {.host = host,
						 .graph = graph,
						 .earlier = earlier,
						 .key = state_keys(host, graph),
						 .earlier_key = state_keys(host, earlier),
						 .earlier_rank = IDAQ_NEW(host, uint32_t, earlier->node_count),
						 .rank = IDAQ_NEW(host, uint32_t, graph->node_count)};
	bool complete = true;

	for (uint32_t rank = 0; rank < earlier->node_count; rank++)
	{
		matching.earlier_rank[earlier_order[rank]] = rank;
		idaq_poll_step(host, rank);
	}
	for (uint32_t junction = 0; complete && junction < graph->nodes.count; junction++)
	{
		int64_t id = graph->nodes.id[junction];
		uint32_t same = junction < earlier->nodes.count && earlier->nodes.id[junction] == id
							? junction
							: idaq_id_map_find(&earlier->nodes, id);

		complete = same != IDAQ_NONE;
		if (complete)
			match_states(&matching, junction, same);
		idaq_poll_step(host, junction);
	}

	uint32_t *order = complete ? sort_by_rank(&matching) : NULL;

	idaq_free(host, matching.key);
	idaq_free(host, matching.earlier_key);
	idaq_free(host, matching.earlier_rank);
	idaq_free(host, matching.rank);
	return order;
}
