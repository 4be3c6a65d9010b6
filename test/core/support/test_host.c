/* New memory is filled with a pattern, so that nothing can rely on finding zeros. */
#include "test_host.h"

#include <stdlib.h>
#include <string.h>

#include "check.h"

typedef struct TestBlock
{
	struct TestBlock *next;
	struct TestBlock **link;
	size_t size;
} TestBlock;

static _Noreturn void
leave(TestHost *host, Outcome outcome)
{
	CHECK(host->leave != NULL);
	longjmp(*host->leave, (int) outcome);
}

static void *
allocate(IdaqHost *core, size_t size)
{
	TestHost *host = (TestHost *) core;

	if (++host->allocations == host->failing_allocation ||
		(host->limit != 0 && host->held + size > host->limit))
		leave(host, OUT_OF_MEMORY);

	TestBlock *block = malloc(sizeof(TestBlock) + size);

	CHECK(block != NULL);
	*block = (TestBlock){host->blocks, &host->blocks, size};
	if (block->next != NULL)
		block->next->link = &block->next;
	host->blocks = block;
	host->held += size;
	host->peak = host->held > host->peak ? host->held : host->peak;
	return memset(block + 1, 0xA5, size);
}

static void
release(IdaqHost *core, void *memory, size_t size)
{
	TestBlock *block = (TestBlock *) memory - 1;

	CHECK(block->size == size);
	*block->link = block->next;
	if (block->next != NULL)
		block->next->link = block->link;
	((TestHost *) core)->held -= size;
	free(block);
}

static void
count_poll(IdaqHost *core)
{
	TestHost *host = (TestHost *) core;

	if (++host->polls == host->cancelling_poll)
		leave(host, CANCELLED);
}

static void
fail(IdaqHost *core, IdaqFailure failure, const char *detail)
{
	TestHost *host = (TestHost *) core;

	host->failure = failure;
	host->detail = detail;
	leave(host, FAILED);
}

TestHost
test_host(void)
{
	return (TestHost){.core = {.allocate = allocate,
							   .release = release,
							   .poll = count_poll,
							   .fail = fail,
							   .hash_seed = test_seed}};
}

Outcome
test_host_try(TestHost *host, void (*work)(TestHost *host, void *context), void *context)
{
	jmp_buf way_out;
	int outcome = setjmp(way_out);

	if (outcome == FINISHED)
	{
		host->leave = &way_out;
		work(host, context);
	}
	host->leave = NULL;
	idaq_stop_threads(&host->core);
	return (Outcome) outcome;
}

void
test_host_reset(TestHost *host)
{
	while (host->blocks != NULL)
	{
		TestBlock *block = host->blocks;

		host->blocks = block->next;
		free(block);
	}
	host->held = 0;
}
