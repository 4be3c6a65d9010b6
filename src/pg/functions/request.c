/* Whatever is wrong with the arguments is found before the first edge is read. */
#include "postgres.h"

#include "pg/settings.h"
#include "request.h"

IdaqRequest
idaq_take_request(IdaqCall *call, bool with_targets)
{
	IdaqRequest request = {.targets = {.is_null = true}, .query = idaq_default_query()};

	request.network = idaq_take_network(call);
	request.sources = idaq_take_ids(call, "sources");
	if (with_targets)
		request.targets = idaq_take_ids(call, "targets");
	request.lambdas = idaq_take_lambdas(call);
	idaq_take_network_options(call, &request.network);
	request.query.engine = idaq_take_algorithm(call);
	return request;
}

bool
idaq_prepare_request(IdaqCall *call, IdaqRequest *request, IdaqEdgeIds edge_ids)
{
	IdaqNetwork *network = &request->network;
	IdaqQuery *query = &request->query;
	bool all_nodes = request->targets.is_null;

	if (network->is_null || request->sources.count == 0 || request->lambdas.count == 0 ||
		(!all_nodes && request->targets.count == 0))
		return false;

	idaq_load_network(call, network, edge_ids,
					  (IdaqWidthCheck){request->lambdas.width, "weights per lambda"});
	query->lambdas = request->lambdas.weights;
	query->lambda_count = request->lambdas.count;
	query->sources.node =
		idaq_find_nodes(call, network, request->sources, "source", &query->sources.count);
	if (all_nodes)
		return query->sources.count > 0;

	uint32_t count;
	uint32_t *targets = idaq_find_nodes(call, network, request->targets, "target", &count);

	query->targets = idaq_ends_at(call->host, network->graph, targets, count);
	idaq_free(call->host, targets);
	return query->sources.count > 0 && count > 0;
}
