/* The benchmark's networks as tables of edges, generated or read from IDAQ_DATA. */
#ifndef IDAQ_BENCH_NETWORKS_HPP
#define IDAQ_BENCH_NETWORKS_HPP

#include <optional>
#include <string>
#include <vector>

#include "host.hpp"

struct Edge
{
	int64_t source;
	int64_t target;
	bool forward;
	bool backward;
};

struct Network
{
	int width = 0;
	int64_t source = 0;
	std::optional<int64_t> target; /* where the network comes with one */
	std::vector<Edge> edges;
	std::vector<double> values; /* width per edge, the same both ways */

	void add(Edge edge, const std::vector<double> &objectives)
	{
		width = static_cast<int>(objectives.size());
		edges.push_back(edge);
		values.insert(values.end(), objectives.begin(), objectives.end());
	}
};

/* Most names stand for one network; "waxman" stands for the eight of the paper's Table 1. */
extern std::vector<Network> networks_named(const std::string &name);

/* Of the given objectives, or of all. */
extern IdaqGraph *build_graph(Host &host, const Network &network, std::vector<int> objectives = {});

/* CSV without a header: id, source, target, the objectives, the first objective's reverse. */
extern void print_edges(const Network &network);

extern std::vector<std::string> split(const std::string &text, char separator);

#endif
