/* Linear probing over a table that is at most half full. */
#include "id_map.h"

#define FIRST_BUCKET_COUNT 64

/* The bucket that holds the id, or the empty one where it belongs. */
static inline uint32_t *
probe(const IdaqIdMap *map, int64_t id)
{
	size_t mask = map->bucket_count - 1;
	size_t at = idaq_mix((uint64_t) id + map->seed) & mask;

	while (map->bucket[at] != IDAQ_NONE && map->id[map->bucket[at]] != id)
		at = (at + 1) & mask;
	return &map->bucket[at];
}

static void
grow(IdaqHost *host, IdaqIdMap *map)
{
	size_t bucket_count = map->bucket_count == 0 ? FIRST_BUCKET_COUNT : 2 * map->bucket_count;

	if (map->count > IDAQ_MAX_COUNT)
		idaq_fail(host, IDAQ_TOO_LARGE, "A graph can have at most 2147483647 nodes.");

	idaq_free(host, map->bucket);
	map->id = idaq_reserve(host, map->id, bucket_count / 2, sizeof(int64_t));
	map->bucket = idaq_allocate_filled(host, bucket_count, sizeof(uint32_t), 0xFF);
	map->bucket_count = bucket_count;
	map->seed = host->hash_seed;

	for (uint32_t number = 0; number < map->count; number++)
	{
		*probe(map, map->id[number]) = number;
		idaq_poll_step(host, number);
	}
}

uint32_t
idaq_id_map_add(IdaqHost *host, IdaqIdMap *map, int64_t id)
{
	if (map->count == map->bucket_count / 2)
		grow(host, map);

	uint32_t *bucket = probe(map, id);

	if (*bucket == IDAQ_NONE)
	{
		map->id[map->count] = id;
		*bucket = map->count++;
	}
	return *bucket;
}

uint32_t
idaq_id_map_find(const IdaqIdMap *map, int64_t id)
{
	return map->count == 0 ? IDAQ_NONE : *probe(map, id);
}

void
idaq_id_map_free(IdaqHost *host, IdaqIdMap *map)
{
	idaq_free(host, map->id);
	idaq_free(host, map->bucket);
	*map = (IdaqIdMap){0};
}
