/* One question that every contender answers, and the check of an answer against the baseline's. */
#ifndef IDAQ_BENCH_PROBLEM_HPP
#define IDAQ_BENCH_PROBLEM_HPP

#include <functional>
#include <map>

#include "networks.hpp"

/* Hands each batch of trees to a function. */
struct Sink : IdaqSink
{
	using Take = std::function<void(const IdaqTrees &)>;

	explicit Sink(Take on_trees);

	Take on_trees;
};

struct Problem
{
	/* target is empty for whole trees, "far", or N for the Nth nearest node by the first objective.
	 */
	Problem(const Network &network, std::string lambda_kind, int source_count,
			const std::string &target);

	/* Fewer lambdas are the first of more, so the baseline's answers serve every count. */
	void set_lambda_count(uint32_t count);

	IdaqQuery query() const;

	/* Throws unless each lane has the costs that the dijkstra engine finds. */
	void check(const IdaqTrees &trees);

	Host host;
	IdaqGraph *graph;
	std::string lambda_kind;
	std::vector<double> lambdas;
	std::vector<uint32_t> sources;
	std::vector<uint32_t> targets;

  private:
	void run_baseline(uint32_t source, const double *lambda, IdaqQuery query, Sink::Take take);
	std::vector<uint32_t> nodes_by_distance();
	template <typename Visit> void for_each_asked(const IdaqTrees &trees, Visit visit) const;
	void compare(const IdaqTrees &trees, int lane);

	IdaqSearcher *baseline;
	std::map<std::pair<uint32_t, uint32_t>, uint64_t> approved; /* by source and lambda */
};

/* count vectors, one after another. The kinds are spread, similar, opposed and cycling. */
extern std::vector<double> make_lambdas(const std::string &kind, int width, uint32_t count);

#endif
