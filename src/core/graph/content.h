/* All that a stored graph holds, unpacked and ready to search. It never changes. */
#ifndef IDAQ_CONTENT_H
#define IDAQ_CONTENT_H

#include "format.h"

typedef struct IdaqContent
{
	IdaqGraph *streets;
	IdaqAdditions additions;
	IdaqGraph *graph; /* the one to search: the streets, or their states under the rules */
} IdaqContent;

extern IdaqContent *idaq_unpack_content(IdaqHost *host, const uint8_t *bytes, size_t size);

/* Sets graph from the other two fields. The content must not move afterwards. */
extern void idaq_complete_content(IdaqHost *host, IdaqContent *content);

#endif
