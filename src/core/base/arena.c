/* Chunks double up to a cap, so a short search takes little and a long one wastes little. */
#include "arena.h"

#define FIRST_CHUNK ((size_t) 4 << 10)
#define LARGEST_CHUNK ((size_t) 16 << 20)

typedef struct IdaqArenaChunk
{
	struct IdaqArenaChunk *older;
	size_t size;
	double records[];
} IdaqArenaChunk;

static void
add_chunk(IdaqHost *host, IdaqArena *arena, size_t at_least)
{
	size_t size = arena->newest == NULL ? FIRST_CHUNK : 2 * arena->newest->size;

	if (size > LARGEST_CHUNK)
		size = LARGEST_CHUNK;
	/* Whole records, so that a run of large ones wastes no end of a chunk. */
	size = size < at_least ? at_least : size - size % at_least;

	IdaqArenaChunk *chunk = idaq_allocate(host, 1, sizeof(IdaqArenaChunk) + size);

	chunk->older = arena->newest;
	chunk->size = size;
	*arena = (IdaqArena){chunk, (char *) chunk->records, size};
}

void *
idaq_arena_take(IdaqHost *host, IdaqArena *arena, size_t size)
{
	size = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
	if (size > arena->room)
		add_chunk(host, arena, size);

	void *record = arena->next;

	arena->next += size;
	arena->room -= size;
	return record;
}

void
idaq_arena_clear(IdaqHost *host, IdaqArena *arena)
{
	while (arena->newest != NULL)
	{
		IdaqArenaChunk *chunk = arena->newest;

		arena->newest = chunk->older;
		idaq_free(host, chunk);
		host->poll(host);
	}
	*arena = (IdaqArena){0};
}
