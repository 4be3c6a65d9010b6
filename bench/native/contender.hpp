/* One way to answer a problem: an engine with its settings, or a peer. */
#ifndef IDAQ_BENCH_CONTENDER_HPP
#define IDAQ_BENCH_CONTENDER_HPP

#include "problem.hpp"

/* All that a contender does is timed; what it prepares beforehand stands for loading the graph. */
using Contender = std::function<IdaqReport(Host &, Sink &)>;

/* The problem must outlive the contender. */
extern Contender make_contender(const std::string &name, const Problem &problem);
extern Contender make_boost_dijkstra(bool with_weight_table, bool with_colors,
									 const Problem &problem);

#endif
