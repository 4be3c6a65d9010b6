/* Memory is taken for the whole graph, but only the part that a search reaches is touched. */
#include "ordered_graph.h"

/* How many nodes ahead the copy asks for arcs, which lie scattered over the graph. */
#define PREFETCH_DISTANCE 8

static const IdaqArcRange unexpanded = {IDAQ_NONE, IDAQ_NONE};

void
idaq_ordered_init(IdaqHost *host, IdaqOrderedGraph *ordered, const IdaqGraph *graph)
{
	*ordered = (IdaqOrderedGraph){.graph = graph};
	ordered->slot = idaq_allocate_filled(host, graph->node_count, sizeof(uint32_t), 0xFF);
	ordered->node = IDAQ_NEW(host, uint32_t, graph->node_count);
	ordered->out = IDAQ_NEW(host, IdaqArcRange, graph->node_count);
	ordered->reach = IDAQ_NEW(host, uint32_t, graph->node_count);
	ordered->arc = IDAQ_NEW(host, IdaqOrderedArc, graph->arc_count);
	ordered->values = idaq_allocate(host, graph->arc_count, graph->width * sizeof(double));
}

void
idaq_ordered_free(IdaqHost *host, IdaqOrderedGraph *ordered)
{
	idaq_free(host, ordered->slot);
	idaq_free(host, ordered->node);
	idaq_free(host, ordered->out);
	idaq_free(host, ordered->reach);
	idaq_free(host, ordered->arc);
	idaq_free(host, ordered->values);
}

static inline uint32_t
add_slot(IdaqOrderedGraph *ordered, uint32_t node)
{
	uint32_t slot = ordered->slot_count++;

	ordered->slot[node] = slot;
	ordered->node[slot] = node;
	ordered->out[slot] = unexpanded;
	return slot;
}

static void
drop_slots_from(IdaqHost *host, IdaqOrderedGraph *ordered, uint32_t first)
{
	for (uint32_t slot = first; slot < ordered->slot_count; slot++)
	{
		ordered->slot[ordered->node[slot]] = IDAQ_NONE;
		idaq_poll_step(host, slot);
	}
	ordered->slot_count = first;
}

/* Returns the highest slot that it leads to. */
IDAQ_ALWAYS_INLINE uint32_t
expand(IdaqHost *host, IdaqOrderedGraph *ordered, uint32_t slot, int width)
{
	const IdaqGraph *graph = ordered->graph;
	uint32_t node = ordered->node[slot];
	uint32_t end = graph->first_out[node + 1];
	uint32_t place = ordered->arc_count;
	uint32_t highest = 0;

	for (uint32_t arc = graph->first_out[node]; arc < end; arc++, place++)
	{
		uint32_t head = ordered->slot[graph->head[arc]];

		if (head == IDAQ_NONE)
			head = add_slot(ordered, graph->head[arc]);
		highest = head > highest ? head : highest;
		ordered->arc[place] = (IdaqOrderedArc){slot, head, arc};
		idaq_copy_values(ordered->values + (size_t) place * width,
						 graph->values + (size_t) arc * width, width);
		idaq_poll_step(host, place);
	}
	ordered->out[slot] = (IdaqArcRange){ordered->arc_count, place};
	ordered->arc_count = place;
	return highest;
}

IDAQ_ALWAYS_INLINE void
expand_developed(IdaqHost *host, IdaqOrderedGraph *ordered, int width)
{
	const IdaqGraph *graph = ordered->graph;
	uint32_t reach = 1;

	for (uint32_t slot = 0; slot < ordered->developed_count; slot++)
	{
		if (slot + 2 * PREFETCH_DISTANCE < ordered->developed_count)
		{
			size_t arc = graph->first_out[ordered->node[slot + PREFETCH_DISTANCE]];

			__builtin_prefetch(graph->first_out + ordered->node[slot + 2 * PREFETCH_DISTANCE]);
			__builtin_prefetch(graph->head + arc);
			__builtin_prefetch(graph->values + arc * width);
			__builtin_prefetch((const char *) (graph->values + arc * width) + 64);
		}
		uint32_t highest = expand(host, ordered, slot, width);

		reach = highest >= reach ? highest + 1 : reach;
		ordered->reach[slot] = reach;
		idaq_poll_step(host, slot);
	}
}

void
idaq_ordered_build(IdaqHost *host, IdaqOrderedGraph *ordered, const IdaqDijkstra *sample)
{
	drop_slots_from(host, ordered, 0);
	ordered->arc_count = 0;
	ordered->developed_count = sample->developed_count;
	for (uint32_t i = 0; i < sample->touched_count; i++)
	{
		add_slot(ordered, sample->order[i]);
		idaq_poll_step(host, i);
	}
	IDAQ_WITH_WIDTH(ordered->graph->width, expand_developed(host, ordered, WIDTH));
	ordered->sample_slot_count = ordered->slot_count;
	ordered->sample_arc_count = ordered->arc_count;
}

void
idaq_ordered_expand(IdaqHost *host, IdaqOrderedGraph *ordered, uint32_t slot)
{
	IDAQ_WITH_WIDTH(ordered->graph->width, expand(host, ordered, slot, WIDTH));
}

void
idaq_ordered_rewind(IdaqHost *host, IdaqOrderedGraph *ordered)
{
	drop_slots_from(host, ordered, ordered->sample_slot_count);
	ordered->arc_count = ordered->sample_arc_count;
	for (uint32_t slot = ordered->developed_count; slot < ordered->slot_count; slot++)
	{
		ordered->out[slot] = unexpanded;
		idaq_poll_step(host, slot);
	}
}
