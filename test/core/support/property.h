/* Running a property over many seeded cases. */
#ifndef TEST_PROPERTY_H
#define TEST_PROPERTY_H

#include "cases.h"
#include "check.h"
#include "oracle.h"
#include "test_host.h"

typedef struct Trial
{
	TestHost host;
	uint64_t random;
	Case given;
	IdaqSearcher *searcher;
} Trial;

/* Gives the property a fresh random case for each seed from 1 on, and frees it afterwards. */
extern void for_random_cases(uint64_t count, void (*property)(Trial *trial));

/* Searches without looking at the trees. */
extern IdaqReport run_search(IdaqHost *host, IdaqSearcher *searcher, const IdaqQuery *query);

#endif
