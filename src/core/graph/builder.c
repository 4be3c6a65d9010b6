/*
 * Edges wait in packed batches until the last has come, since only then is the place of an arc
 * known. A street that costs the same both ways waits as one record, and each batch is freed as
 * soon as its arcs are in the graph.
 */
#include "builder.h"

#include <string.h>

#define BATCH_SIZE 1024

typedef struct Link
{
	int64_t edge_id;
	uint32_t tail;
	uint32_t head;
} Link;

typedef struct Batch
{
	struct Batch *next;
	int count;
	Link link[BATCH_SIZE];
	bool both_ways[BATCH_SIZE];
	double values[]; /* width per link */
} Batch;

struct IdaqBuilder
{
	IdaqHost *host;
	int width;
	bool directed;
	bool with_edge_ids;
	IdaqIdMap nodes;
	uint64_t arc_count;
	Batch *first;
	Batch *last;
};

IdaqBuilder *
idaq_builder_create(IdaqHost *host, int width, bool directed, bool with_edge_ids)
{
	IdaqBuilder *builder = IDAQ_NEW(host, IdaqBuilder, 1);

	*builder = (IdaqBuilder){
		.host = host, .width = width, .directed = directed, .with_edge_ids = with_edge_ids};
	return builder;
}

static void
add_batch(IdaqBuilder *builder)
{
	size_t size = sizeof(Batch) + sizeof(double) * BATCH_SIZE * builder->width;
	Batch *batch = idaq_allocate(builder->host, 1, size);

	batch->next = NULL;
	batch->count = 0;
	*(builder->last == NULL ? &builder->first : &builder->last->next) = batch;
	builder->last = batch;
}

static void
add_link(IdaqBuilder *builder, Link link, const double *values, bool both_ways)
{
	builder->arc_count += both_ways ? 2 : 1;
	if (builder->arc_count > IDAQ_MAX_COUNT)
		idaq_fail(builder->host, IDAQ_TOO_LARGE, "A graph can have at most 2147483647 arcs.");
	if (builder->last == NULL || builder->last->count == BATCH_SIZE)
		add_batch(builder);

	Batch *batch = builder->last;
	size_t at = batch->count++;

	batch->link[at] = link;
	batch->both_ways[at] = both_ways;
	idaq_copy_values(batch->values + at * builder->width, values, builder->width);
}

void
idaq_builder_add(IdaqBuilder *builder, int64_t edge_id, int64_t source, int64_t target,
				 const double *forward, const double *backward)
{
	uint32_t tail = idaq_id_map_add(builder->host, &builder->nodes, source);
	uint32_t head = idaq_id_map_add(builder->host, &builder->nodes, target);
	bool symmetric = forward != NULL && backward != NULL &&
					 memcmp(forward, backward, builder->width * sizeof(double)) == 0;

	if (forward != NULL)
		add_link(builder, (Link){edge_id, tail, head}, forward, symmetric || !builder->directed);
	if (backward != NULL && !symmetric)
		add_link(builder, (Link){edge_id, head, tail}, backward, !builder->directed);
}

static void
count_arcs(IdaqGraph *graph, const Batch *batch)
{
	for (int i = 0; i < batch->count; i++)
	{
		graph->first_out[batch->link[i].tail + 1]++;
		graph->first_out[batch->link[i].head + 1] += batch->both_ways[i];
	}
}

IDAQ_ALWAYS_INLINE void
place_arc(IdaqGraph *graph, Link link, const double *values, int width)
{
	size_t arc = graph->first_out[link.tail + 1]++;

	graph->head[arc] = link.head;
	idaq_copy_values(graph->values + arc * width, values, width);
	if (graph->edge_id != NULL)
		graph->edge_id[arc] = link.edge_id;
}

IDAQ_ALWAYS_INLINE void
place_arcs(IdaqGraph *graph, const Batch *batch, int width)
{
	for (int i = 0; i < batch->count; i++)
	{
		Link link = batch->link[i];
		const double *values = batch->values + (size_t) i * width;

		place_arc(graph, link, values, width);
		if (batch->both_ways[i])
			place_arc(graph, (Link){link.edge_id, link.head, link.tail}, values, width);
	}
}

IdaqGraph *
idaq_builder_finish(IdaqBuilder *builder)
{
	IdaqHost *host = builder->host;
	IdaqGraph *graph = idaq_graph_allocate(host, builder->width, builder->nodes.count,
										   (uint32_t) builder->arc_count, builder->with_edge_ids);

	graph->nodes = builder->nodes;
	for (Batch *batch = builder->first; batch != NULL; batch = batch->next)
	{
		count_arcs(graph, batch);
		host->poll(host);
	}
	idaq_graph_place_nodes(host, graph->first_out, graph->node_count);

	while (builder->first != NULL)
	{
		Batch *batch = builder->first;

		IDAQ_WITH_WIDTH(graph->width, place_arcs(graph, batch, WIDTH));
		builder->first = batch->next;
		idaq_free(host, batch);
		host->poll(host);
	}
	idaq_free(host, builder);
	idaq_graph_complete(host, graph);
	return graph;
}
