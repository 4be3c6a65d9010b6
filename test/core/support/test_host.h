/* A host over malloc that counts, and can be told to fail an allocation or to cancel. */
#ifndef TEST_HOST_H
#define TEST_HOST_H

#include <setjmp.h>

#include "core/base/host.h"

typedef enum Outcome
{
	FINISHED,
	OUT_OF_MEMORY,
	CANCELLED,
	FAILED /* the core called fail; see failure and detail */
} Outcome;

typedef struct TestHost
{
	IdaqHost core;
	size_t held;
	size_t peak;
	uint64_t allocations;
	uint64_t polls;

	/* Each is off at 0. */
	uint64_t failing_allocation;
	uint64_t cancelling_poll;
	size_t limit;

	IdaqFailure failure;
	const char *detail;

	struct TestBlock *blocks;
	jmp_buf *leave;
} TestHost;

extern TestHost test_host(void);

/* Runs the work and says how it ended. Outside this, any way out but returning fails the test. */
extern Outcome test_host_try(TestHost *host, void (*work)(TestHost *host, void *context),
							 void *context);

/* Frees all that is still held, as deleting a memory context would. */
extern void test_host_reset(TestHost *host);

#endif
