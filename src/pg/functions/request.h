/* The arguments that the searches under given lambdas share, and the query they make. */
#ifndef IDAQ_PG_REQUEST_H
#define IDAQ_PG_REQUEST_H

#include "pg/graph/network.h"

typedef struct IdaqRequest
{
	IdaqNetwork network;
	IdaqIds sources;
	IdaqIds targets; /* NULL asks for every node */
	IdaqLambdas lambdas;
	IdaqQuery query;
} IdaqRequest;

/* Takes the edges or graph, the sources, the targets if asked to, the lambdas and the options. */
extern IdaqRequest idaq_take_request(IdaqCall *call, bool with_targets);

/* Loads the network and completes the query. Returns false if there can be no rows. */
extern bool idaq_prepare_request(IdaqCall *call, IdaqRequest *request, IdaqEdgeIds edge_ids);

#endif
