/* The first failure ends the program. */
#include "check.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

uint64_t test_seed;

static const char *current_test;
static int passed;

_Noreturn void
check_failed(const char *file, int line, const char *condition)
{
	printf("not ok - %s, seed %" PRIu64 ": %s:%d: %s\n%d passed, 1 failed\n", current_test,
		   test_seed, file, line, condition, passed);
	(void) fflush(stdout);
	_Exit(1);
}

void
run_test(const char *name, void (*test)(void))
{
	current_test = name;
	test_seed = 0;
	test();
	passed++;
	printf("ok - %s\n", name);
	(void) fflush(stdout);
}

int
finish_tests(void)
{
	printf("%d passed, 0 failed\n", passed);
	return 0;
}

bool
nearly_equal(double a, double b)
{
	return a == b || fabs(a - b) <= 1e-9 * fmin(fabs(a), fabs(b));
}
