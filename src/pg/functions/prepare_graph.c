/* idaq_prepare_graph. The value gains only the order and the lambdas; opening finds the weights. */
#include "postgres.h"

#include "core/hierarchy/order.h"
#include "core/hierarchy/order_reuse.h"
#include "pg/graph/graph_value.h"
#include "pg/graph/network.h"
#include "pg/graph/preparation.h"

static uint32_t *
reuse_order(IdaqCall *call, const IdaqGraph *graph, Datum order_from)
{
	IdaqFormatHeader header = idaq_peek_header(order_from);

	if (!header.prepared)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("order_from is not a prepared graph"),
				errhint("Give it an earlier result of idaq_prepare_graph, or leave it out."));

	IdaqContent *earlier = idaq_read_graph(call, order_from, &header);

	idaq_apply_content_rules(call->host, earlier);
	idaq_check_content_order(call->host, earlier);

	uint32_t *order = idaq_reuse_order(call->host, graph, earlier->graph, earlier->additions.order);

	if (order == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("order_from does not have the same edges as the graph"),
				errdetail("The graph has a node that order_from lacks."),
				errhint("Leave order_from out when the edges have changed."));
	if (earlier->graph != earlier->streets)
		idaq_graph_free(call->host, earlier->graph);
	idaq_graph_free(call->host, earlier->streets);
	idaq_additions_free(call->host, &earlier->additions);
	return order;
}

/* Adding zero turns a negative zero, which a value may not hold, into a plain one. */
static void
set_lambdas(IdaqHost *host, IdaqAdditions *additions, IdaqLambdas lambdas)
{
	size_t count = (size_t) lambdas.count * lambdas.width;

	additions->lambda_count = lambdas.count;
	additions->lambdas = IDAQ_NEW(host, double, count);
	for (size_t i = 0; i < count; i++)
		additions->lambdas[i] = lambdas.weights[i] + 0.0;
}

static void
run_prepare_graph(IdaqCall *call)
{
	IdaqNetwork network = idaq_take_network(call);
	IdaqLambdas lambdas = idaq_take_lambdas(call);
	IdaqFormatHeader header;
	Datum order_from;

	call->fcinfo->isnull = network.is_null;
	if (network.is_null)
		return;

	IdaqContent *content = idaq_read_graph(call, network.argument, &header);
	uint32_t *order = content->additions.order;

	for (int j = 0; j < header.width; j++)
		network.objective_name[j] = idaq_objective_name(&header, j);
	idaq_check_width(&network, header.width, (IdaqWidthCheck){lambdas.width, "weights per lambda"},
					 NULL);
	set_lambdas(call->host, &content->additions, lambdas);
	idaq_apply_content_rules(call->host, content);
	idaq_check_content_order(call->host, content);
	if (idaq_take_argument(call, &order_from))
		order = reuse_order(call, content->graph, order_from);
	idaq_adopt_order(call, content,
					 order != NULL ? order : idaq_dissection_order(call->host, content->graph));
	idaq_return_graph(call, header, content->streets, &content->additions);
}

IDAQ_SQL_FUNCTION(idaq_prepare_graph, run_prepare_graph);
