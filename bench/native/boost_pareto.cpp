#include "boost_pareto.hpp"

#include "boost_graph.hpp"

#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <boost/property_map/function_property_map.hpp>

namespace
{
/* Boost takes labels in this order, so within a node the first total never falls. */
struct Resources
{
	Totals totals;
	double estimate; /* the first total, plus its bound if there are bounds */

	bool operator==(const Resources &other) const
	{
		return totals == other.totals;
	}

	bool operator<(const Resources &other) const
	{
		return std::tie(estimate, totals[1]) < std::tie(other.estimate, other.totals[1]);
	}
};

struct Pruning
{
	std::vector<double> least_second;         /* per node, among the labels taken so far */
	std::array<std::vector<double>, 2> bound; /* per objective and node */
};

struct Visitor : boost::default_r_c_shortest_paths_visitor
{
	Host *host;
	Pruning *pruning;
	uint64_t steps;

	template <typename Label>
	void on_label_not_dominated(const Label &label, const BoostGraph & /* graph */)
	{
		idaq_poll_step(host, steps++);
		if (pruning->least_second.empty())
			return;

		double &least = pruning->least_second[label.resident_vertex];

		least = std::min(least, label.cumulated_resource_consumption.totals[1]);
	}
};

/* An exception is Boost's way to end a search early. */
struct StopAt : boost::default_dijkstra_visitor
{
	struct Reached : std::exception
	{
	};

	uint32_t last;

	void examine_vertex(uint32_t node, const BoostGraph & /* graph */) const
	{
		if (node == last)
			throw Reached();
	}
};
} // namespace

/* If the searches stop at a last node, its cost bounds all that they did not settle. */
static void
find_bounds(Host &host, const IdaqGraph &plain, uint32_t target, uint32_t last, Pruning &pruning)
{
	const IdaqGraph &reverse = *idaq_graph_reverse(&host, &plain);
	BoostGraph graph = to_boost(reverse);

	for (int j = 0; j < 2; j++)
	{
		std::vector<double> &bound = pruning.bound[j];
		auto weigh = [&](BoostArc arc) { return reverse.values[arc.idx * size_t{2} + j]; };
		auto index = get(boost::vertex_index, graph);

		bound.resize(plain.node_count);
		try
		{
			boost::dijkstra_shortest_paths_no_color_map(
				graph, target, boost::dummy_property_map(),
				boost::make_iterator_property_map(bound.data(), index),
				boost::make_function_property_map<BoostArc>(weigh), index, std::less<>(),
				std::plus<>(), static_cast<double>(INFINITY), 0.0, StopAt{{}, last});
		}
		catch (const StopAt::Reached &)
		{
			for (double &cost : bound)
				cost = std::min(cost, bound[last]);
		}
	}
}

static std::vector<Totals>
search(Host &host, Help help, const BoostGraph &graph, const IdaqGraph &plain, uint32_t source,
	   uint32_t target)
{
	Pruning pruning;
	std::vector<std::vector<BoostArc>> paths;
	std::vector<Resources> found;
	auto dominates = [](const Resources &a, const Resources &b)
	{ return a.totals[0] <= b.totals[0] && a.totals[1] <= b.totals[1]; };
	auto extend =
		[&](const BoostGraph & /* graph */, Resources &next, const Resources &last, BoostArc arc)
	{
		const double *values = idaq_arc_values(&plain, arc.idx);
		uint32_t node = plain.head[arc.idx];
		auto bound = [&](int j) { return help >= Help::bounded ? pruning.bound[j][node] : 0; };

		next.totals = {last.totals[0] + values[0], last.totals[1] + values[1]};
		next.estimate = next.totals[0] + bound(0);
		return help == Help::plain || (next.totals[1] < pruning.least_second[node] &&
									   next.totals[1] + bound(1) < pruning.least_second[target]);
	};

	if (help != Help::plain)
		pruning.least_second.assign(plain.node_count, INFINITY);
	if (help >= Help::bounded)
		find_bounds(host, plain, target, help == Help::bounded ? IDAQ_NONE : source, pruning);
	boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(boost::edge_index, graph),
							  source, target, paths, found, Resources{}, extend, dominates,
							  boost::default_r_c_shortest_paths_allocator(),
							  Visitor{{}, &host, &pruning, 0});

	std::vector<Totals> totals(found.size());

	for (size_t i = 0; i < found.size(); i++)
		totals[i] = found[i].totals;
	return totals;
}

ParetoSearch
make_boost_pareto(Help help, const IdaqGraph &graph, uint32_t source, uint32_t target)
{
	return [=, &graph, converted = to_boost(graph)](Host &host)
	{ return search(host, help, converted, graph, source, target); };
}
