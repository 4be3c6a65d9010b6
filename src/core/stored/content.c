/* A value holds the rules and the order alone. The states and the weights follow from them. */
#include "content.h"

#include "core/graph/turns.h"

IdaqContent *
idaq_read_content(IdaqHost *host, const uint8_t *bytes, size_t size)
{
	IdaqContent *content = IDAQ_NEW_ZEROED(host, IdaqContent, 1);

	content->streets = idaq_format_read(host, bytes, size, &content->additions);
	return content;
}

void
idaq_apply_content_rules(IdaqHost *host, IdaqContent *content)
{
	const IdaqRules *rules = &content->additions.rules;

	content->graph =
		idaq_any_rules(rules) ? idaq_apply_rules(host, content->streets, rules) : content->streets;
}

void
idaq_check_content_order(IdaqHost *host, const IdaqContent *content)
{
	if (content->additions.order != NULL &&
		content->additions.order_count != content->graph->node_count)
		idaq_fail(host, IDAQ_DAMAGED_GRAPH, IDAQ_WRONG_ORDER);
}

uint64_t
idaq_links_within(const IdaqContent *content, uint64_t bytes)
{
	uint64_t fixed = idaq_hierarchy_size(content->graph, 0, 0);
	uint64_t per_link =
		idaq_hierarchy_size(content->graph, 1, content->additions.lambda_count) - fixed;
	uint64_t links = bytes < fixed ? 0 : (bytes - fixed) / per_link;

	return links < IDAQ_MAX_LINKS ? links : IDAQ_MAX_LINKS;
}

bool
idaq_add_hierarchy(IdaqHost *host, IdaqContent *content, uint64_t bytes,
				   IdaqInstructions instructions)
{
	const IdaqAdditions *additions = &content->additions;

	idaq_check_content_order(host, content);
	if (additions->order == NULL)
		return true;

	IdaqHierarchy *hierarchy = idaq_link_hierarchy(host, content->graph, additions->order,
												   idaq_links_within(content, bytes));

	if (hierarchy == NULL)
		return false;
	idaq_prepare_lambdas(host, content->graph, hierarchy, additions->lambdas,
						 additions->lambda_count, instructions);
	content->graph->hierarchy = hierarchy;
	return true;
}
