/* Boost's r_c_shortest_paths on two objectives, with more or less help from its caller. */
#ifndef IDAQ_BENCH_BOOST_PARETO_HPP
#define IDAQ_BENCH_BOOST_PARETO_HPP

#include <array>
#include <functional>
#include <vector>

#include "host.hpp"

using Totals = std::array<double, 2>;

/* Gives the totals of the routes it finds. Throws Capped past the host's deadline. */
using ParetoSearch = std::function<std::vector<Totals>(Host &)>;

enum class Help
{
	plain,   /* the totals are the resources, and that is all */
	pruned,  /* a label is infeasible if one taken earlier at its node or the target dominates it */
	bounded, /* and labels are ordered and pruned by two backward Dijkstra searches */
	bounded_near /* which stop at the source */
};

extern ParetoSearch make_boost_pareto(Help help, const IdaqGraph &graph, uint32_t source,
									  uint32_t target);

#endif
