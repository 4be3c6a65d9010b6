/* The order in which the frontier and the Pareto set are reported: a bottom-up merge sort. */
#include "tradeoffs.h"

static bool
precedes(const double *a, const double *b, int width)
{
	int j = 0;

	while (j < width - 1 && a[j] == b[j])
		j++;
	return a[j] < b[j];
}

/* Merges items[0, middle) with items[middle, end); spare has room for the former. */
static void
merge(IdaqHost *host, IdaqRanked *items, size_t middle, size_t end, IdaqRanked *spare, int width)
{
	size_t left = 0;
	size_t right = middle;

	for (size_t i = 0; i < middle; i++)
		spare[i] = items[i];
	for (size_t to = 0; left < middle; to++)
	{
		bool from_right = right < end && precedes(items[right].totals, spare[left].totals, width);

		items[to] = from_right ? items[right++] : spare[left++];
		idaq_poll_step(host, to);
	}
}

void
idaq_sort_by_totals(IdaqHost *host, IdaqRanked *items, size_t count, int width)
{
	IdaqRanked *spare = IDAQ_NEW(host, IdaqRanked, count);

	for (size_t run = 1; run < count; run *= 2)
	{
		for (size_t first = 0; first + run < count; first += 2 * run)
		{
			merge(host, items + first, run, count - first < 2 * run ? count - first : 2 * run,
				  spare, width);
			if (first % 4096 == 0)
				host->poll(host);
		}
	}
	idaq_free(host, spare);
}
