/* The links are counted before any memory is taken for them. */
#include "postgres.h"

#include "utils/guc.h"

#include "pg/settings.h"
#include "preparation.h"

/* A street network has some tens of triangles for each node and arc, and a grid some hundreds. */
#define MOST_TRIANGLES_PER_STEP 5000
#define TRIANGLES_ALWAYS_ALLOWED 100000000

/* What opening a graph and searching it takes beside the graph itself, for each of its nodes. */
#define WORKING_BYTES_PER_NODE 32
#define WORKING_BYTES 65536

#define UNSUITED_HINT                                                                              \
	"A graph that few nodes cannot cut in two, unlike a street network, does not suit preparing."

static uint64
memory_left(const IdaqCall *call, uint64 set_aside)
{
	uint64 taken = call->account.held + set_aside;

	return taken < idaq_memory_limit() ? idaq_memory_limit() - taken : 0;
}

static void
reject_size(const IdaqContent *content, uint64 bytes)
{
	ereport(
		ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
		errmsg("prepared graph needs more memory than idaq.max_memory (%s) allows",
			   GetConfigOptionByName("idaq.max_memory", NULL, false)),
		errdetail("It fills in to more than the %llu links that fit with weights for %u lambdas.",
				  (unsigned long long) idaq_links_within(content, bytes),
				  content->additions.lambda_count),
		errhint(
			"Prepare fewer lambdas, or have a superuser raise idaq.max_memory. " UNSUITED_HINT));
}

void
idaq_adopt_order(IdaqCall *call, IdaqContent *content, uint32_t *order)
{
	const IdaqGraph *graph = content->graph;
	uint64 steps = (uint64) graph->node_count + graph->arc_count;
	uint64 bytes =
		memory_left(call, WORKING_BYTES + WORKING_BYTES_PER_NODE * (uint64) graph->node_count);
	uint64 most_links = idaq_links_within(content, bytes);
	IdaqFill fill = idaq_count_fill(call->host, graph, order, most_links);

	if (fill.triangle_count > TRIANGLES_ALWAYS_ALLOWED + MOST_TRIANGLES_PER_STEP * steps)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("graph fills in too far to be prepared"),
				errdetail("Its %u arcs would become at least %llu links.", graph->arc_count,
						  (unsigned long long) fill.link_count),
				errhint(UNSUITED_HINT " Search it as it is."));
	if (fill.link_count > most_links)
		reject_size(content, bytes);
	content->additions.order = order;
	content->additions.order_count = graph->node_count;
}

void
idaq_complete_content(IdaqCall *call, IdaqHost *host, IdaqContent *content)
{
	idaq_apply_content_rules(host, content);

	uint64 bytes = memory_left(call, 0);

	if (!idaq_add_hierarchy(host, content, bytes,
							idaq_choose_instructions(idaq_default_query().widest_kernel)))
		reject_size(content, bytes);
}
