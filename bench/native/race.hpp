/* Times several ways of doing one job in turns, so that a machine's drift touches all alike. */
#ifndef IDAQ_BENCH_RACE_HPP
#define IDAQ_BENCH_RACE_HPP

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "random.hpp"

struct Runner
{
	std::function<double()> run; /* returns its milliseconds; empty if it takes no part */
	std::vector<double> ms;

	double median_ms() const
	{
		std::vector<double> sorted = ms;

		std::sort(sorted.begin(), sorted.end());
		return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
	}
};

/*
 * A runner drops out once its runs add up to the budget. The order is shuffled, or each would
 * always find the caches and the allocator as the same neighbour left them.
 */
template <typename Runners>
void
race(Runners &runners, int repeats, double budget_ms)
{
	std::vector<Runner *> order;
	Random random(1);

	for (Runner &runner : runners)
		if (runner.run)
			order.push_back(&runner);
	for (int round = 0; round < repeats; round++)
	{
		std::shuffle(order.begin(), order.end(), random.bits);
		for (Runner *runner : order)
			if (std::accumulate(runner->ms.begin(), runner->ms.end(), 0.0) <= budget_ms)
				runner->ms.push_back(runner->run());
	}
}

#endif
