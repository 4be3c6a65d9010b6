/* A value holds the rules as they were given, so their states are worked out on opening. */
#include "content.h"

#include "turns.h"

void
idaq_complete_content(IdaqHost *host, IdaqContent *content)
{
	const IdaqRules *rules = &content->additions.rules;

	content->graph =
		idaq_any_rules(rules) ? idaq_apply_rules(host, content->streets, rules) : content->streets;
}

IdaqContent *
idaq_unpack_content(IdaqHost *host, const uint8_t *bytes, size_t size)
{
	IdaqContent *content = IDAQ_NEW(host, IdaqContent, 1);

	content->streets = idaq_format_read(host, bytes, size, &content->additions);
	idaq_complete_content(host, content);
	return content;
}
