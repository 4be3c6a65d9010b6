/* Assertions, and a runner that reports each test. */
#ifndef TEST_CHECK_H
#define TEST_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#define lengthof(array) (sizeof(array) / sizeof((array)[0]))

/* Named in a failure, so that the case can be found again. */
extern uint64_t test_seed;

extern _Noreturn void check_failed(const char *file, int line, const char *condition);
extern void run_test(const char *name, void (*test)(void));

/* Prints the count; main returns this. */
extern int finish_tests(void);

/* Whether two costs agree to 1e-9 relative; infinities agree with themselves. */
extern bool nearly_equal(double a, double b);

#define CHECK(condition) ((condition) ? (void) 0 : check_failed(__FILE__, __LINE__, #condition))
#define RUN(test) run_test(#test, test)

#endif
