/* A graph as Boost's compressed sparse row graph, with the same 32-bit node and arc numbers. */
#ifndef IDAQ_BENCH_BOOST_GRAPH_HPP
#define IDAQ_BENCH_BOOST_GRAPH_HPP

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/compressed_sparse_row_graph.hpp>

#include "core.hpp"

using BoostGraph =
	boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
									   boost::no_property, uint32_t, uint32_t>;
using BoostArc = BoostGraph::edge_descriptor;

inline BoostGraph
to_boost(const IdaqGraph &graph)
{
	std::vector<std::pair<uint32_t, uint32_t>> arcs(graph.arc_count);

	for (uint32_t arc = 0; arc < graph.arc_count; arc++)
		arcs[arc] = {graph.tail[arc], graph.head[arc]};
	return {boost::edges_are_sorted, arcs.begin(), arcs.end(), graph.node_count};
}

#endif
