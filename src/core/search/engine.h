/* What an engine provides. A new one is a file that defines this, and a row in search.c. */
#ifndef IDAQ_ENGINE_H
#define IDAQ_ENGINE_H

#include "core/base/meter.h"
#include "plan.h"

typedef struct IdaqTask
{
	const IdaqPlan *plan;
	uint32_t source; /* its place in the query */
	uint32_t block;
	bool continues; /* this workspace's last task had the same plan and source */
} IdaqTask;

struct IdaqEngine
{
	const char *name;
	uint32_t block_size;

	/* Blocks may be searched in any order, and searching takes no memory: threads can do it. */
	bool parallel;
	bool uses_kernel;

	void *(*create_workspace)(IdaqHost *host, const IdaqGraph *graph);
	void (*free_workspace)(IdaqHost *host, void *workspace);

	/* The trees stay valid until the workspace's next task. */
	IdaqTrees (*search)(IdaqMeter *meter, void *workspace, const IdaqTask *task);
};

extern const IdaqEngine idaq_engine_dijkstra;
extern const IdaqEngine idaq_engine_published;
extern const IdaqEngine idaq_engine_vector;

#endif
