/* Memory is taken for the whole graph, but only the part that a search reaches is touched. */
#include "ordered_graph.h"

/* How far ahead the copy asks for nodes and arcs, which lie scattered over the graph. */
#define PREFETCH_DISTANCE 32
#define USUAL_DEGREE 4

static const IdaqArcRange unexpanded = {IDAQ_NONE, IDAQ_NONE};

void
idaq_ordered_init(IdaqHost *host, IdaqOrderedGraph *ordered, const IdaqGraph *graph)
{
	*ordered = (IdaqOrderedGraph){.graph = graph};
	ordered->slot = idaq_allocate_filled(host, graph->node_count, sizeof(uint32_t), 0xFF);
	ordered->node = IDAQ_NEW(host, uint32_t, graph->node_count);
	ordered->out = IDAQ_NEW(host, IdaqArcRange, graph->node_count);
	ordered->reach = IDAQ_NEW(host, uint32_t, graph->arc_count / IDAQ_STRETCH + 1);
	ordered->arc = IDAQ_NEW(host, IdaqOrderedArc, (size_t) graph->arc_count + USUAL_DEGREE);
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

/* Gives a slot's arcs their places. Writing a few too many spares a branch on its degree. */
IDAQ_ALWAYS_INLINE void
list_arcs(IdaqHost *host, IdaqOrderedGraph *ordered, uint32_t slot)
{
	const uint32_t *first_out = ordered->graph->first_out + ordered->node[slot];
	uint32_t first = first_out[0];
	uint32_t degree = first_out[1] - first;
	IdaqOrderedArc *arc = ordered->arc + ordered->arc_count;

#pragma GCC unroll 4
	for (uint32_t i = 0; i < USUAL_DEGREE; i++)
		arc[i] = (IdaqOrderedArc){.tail = slot, .original = first + i};
	for (uint32_t i = USUAL_DEGREE; i < degree; i++)
	{
		arc[i] = (IdaqOrderedArc){.tail = slot, .original = first + i};
		idaq_poll_step(host, i);
	}
	ordered->out[slot] = (IdaqArcRange){ordered->arc_count, ordered->arc_count + degree};
	ordered->arc_count += degree;
}

/* Copies the heads and values of some listed arcs. Returns the highest slot that they lead to. */
IDAQ_ALWAYS_INLINE uint32_t
copy_arcs(IdaqOrderedGraph *ordered, size_t first, size_t end, int width)
{
	const uint32_t *heads = ordered->graph->head;
	const double *values = ordered->graph->values;
	IdaqOrderedArc *arc = ordered->arc;
	uint32_t highest = 0;

	for (size_t place = first; place < end; place++)
	{
		size_t original = arc[place].original;
		uint32_t head = ordered->slot[heads[original]];

		if (place + PREFETCH_DISTANCE < ordered->arc_count)
		{
			size_t coming = arc[place + PREFETCH_DISTANCE].original;

			__builtin_prefetch(heads + coming);
			__builtin_prefetch(values + coming * width);
		}
		if (head == IDAQ_NONE)
			head = add_slot(ordered, heads[original]);
		highest = head > highest ? head : highest;
		arc[place].head = head;
		idaq_copy_values(ordered->values + place * width, values + original * width, width);
	}
	return highest;
}

/* Copies the listed arcs from first on, a stretch at a time, noting its reach if asked. */
static void
copy_stretches(IdaqHost *host, IdaqOrderedGraph *ordered, size_t first, uint32_t *reach)
{
	uint32_t highest = 0;

	for (size_t stretch = 0; first < ordered->arc_count; stretch++, first += IDAQ_STRETCH)
	{
		size_t end =
			ordered->arc_count - first < IDAQ_STRETCH ? ordered->arc_count : first + IDAQ_STRETCH;
		uint32_t head = 0;

		IDAQ_WITH_WIDTH(ordered->graph->width, head = copy_arcs(ordered, first, end, WIDTH));
		highest = head > highest ? head : highest;
		if (reach != NULL)
			reach[stretch] = highest + 1;
		if (stretch % IDAQ_STRETCH == IDAQ_STRETCH - 1)
			host->poll(host);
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
		if (sample->touched_count - i > PREFETCH_DISTANCE)
		{
			uint32_t coming = sample->order[i + PREFETCH_DISTANCE];

			__builtin_prefetch(ordered->slot + coming, 1);
			__builtin_prefetch(ordered->graph->first_out + coming);
		}
		add_slot(ordered, sample->order[i]);
		if (i < sample->developed_count)
			list_arcs(host, ordered, i);
		idaq_poll_step(host, i);
	}
	copy_stretches(host, ordered, 0, ordered->reach);
	ordered->sample_slot_count = ordered->slot_count;
	ordered->sample_arc_count = ordered->arc_count;
}

void
idaq_ordered_expand(IdaqHost *host, IdaqOrderedGraph *ordered, uint32_t slot)
{
	list_arcs(host, ordered, slot);
	copy_stretches(host, ordered, ordered->out[slot].first, NULL);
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
