/* Many small records that never move and are freed together. */
#ifndef IDAQ_ARENA_H
#define IDAQ_ARENA_H

#include "host.h"

/* All zeros is an empty arena. */
typedef struct IdaqArena
{
	struct IdaqArenaChunk *newest;
	char *next;
	size_t room;
} IdaqArena;

/* Uninitialised, and aligned for doubles and pointers. */
extern void *idaq_arena_take(IdaqHost *host, IdaqArena *arena, size_t size);

/* Frees every record and leaves the arena empty. */
extern void idaq_arena_clear(IdaqHost *host, IdaqArena *arena);

#endif
