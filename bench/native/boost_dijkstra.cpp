/*
 * Boost's Dijkstra once per lambda, in each form that might be its fastest: with weights computed
 * as arcs are met or tabled first, and with or without a color map. The arrays serve all lambdas.
 */
#include "boost_graph.hpp"

#include <numeric>

#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/property_map/function_property_map.hpp>

#include "contender.hpp"

namespace
{
struct BoostSearch
{
	const BoostGraph &graph;
	const IdaqGraph &plain;
	std::vector<double> cost;
	std::vector<uint32_t> predecessor;
	std::vector<boost::default_color_type> color; /* empty for the form without */
	std::vector<double> weight;                   /* empty for weights computed as arcs are met */

	template <typename Weigh> void run(uint32_t source, Weigh weigh)
	{
		auto weights = boost::make_function_property_map<BoostArc>(weigh);
		auto index = get(boost::vertex_index, graph);
		auto map = [index](auto &array)
		{ return boost::make_iterator_property_map(array.data(), index); };
		const double infinity = INFINITY;

		if (color.empty())
			boost::dijkstra_shortest_paths_no_color_map(
				graph, source, map(predecessor), map(cost), weights, index, std::less<>(),
				std::plus<>(), infinity, 0.0, boost::default_dijkstra_visitor());
		else
			boost::dijkstra_shortest_paths(graph, source, map(predecessor), map(cost), weights,
										   index, std::less<>(), std::plus<>(), infinity, 0.0,
										   boost::default_dijkstra_visitor(), map(color));
	}

	/* WIDTH is 0 where the width is not a constant. */
	template <int WIDTH> void run_lambda(uint32_t source, const double *lambda)
	{
		auto dot = [lambda, values = plain.values, any_width = plain.width](size_t arc)
		{
			const int width = WIDTH > 0 ? WIDTH : any_width;

			return idaq_dot(lambda, values + arc * width, width);
		};

		if (weight.empty())
			return run(source, [dot](BoostArc arc) { return dot(arc.idx); });
		for (size_t arc = 0; arc < weight.size(); arc++)
			weight[arc] = dot(arc);
		run(source, [table = weight.data()](BoostArc arc) { return table[arc.idx]; });
	}
};
} // namespace

Contender
make_boost_dijkstra(bool with_weight_table, bool with_colors, const Problem &problem)
{
	const IdaqGraph &plain = *problem.graph;
	IdaqQuery query = problem.query();
	std::vector<uint32_t> nodes(plain.node_count);

	if (query.sources.count != 1 || query.targets.node != nullptr)
		throw std::runtime_error("boost builds whole trees from one source");
	std::iota(nodes.begin(), nodes.end(), 0);
	std::swap(nodes[0], nodes[query.sources.node[0]]);

	return [=, &plain, graph = to_boost(plain)](Host & /* host */, Sink &sink)
	{
		BoostSearch search{graph, plain, {}, {}, {}, {}};
		IdaqReport report{};
		IdaqTrees tree{};

		search.cost.resize(plain.node_count);
		search.predecessor.resize(plain.node_count);
		search.color.resize(with_colors ? plain.node_count : 0);
		search.weight.resize(with_weight_table ? plain.arc_count : 0);
		tree.lane_count = 1;
		tree.stride = 1;
		tree.node_count = plain.node_count;
		tree.node = nodes.data();
		tree.cost = search.cost.data();
		for (uint32_t i = 0; i < query.lambda_count; i++)
		{
			const double *lambda = query.lambdas + static_cast<size_t>(i) * plain.width;

			if (plain.width == 4)
				search.run_lambda<4>(nodes[0], lambda);
			else
				search.run_lambda<0>(nodes[0], lambda);
			tree.lambda_index = &i;
			sink.on_trees(tree);
		}
		report.engine = "boost";
		report.kernel = "portable";
		return report;
	};
}
