#include "contender.hpp"

#include <memory>
#include <set>

/* A searcher that outlives a search, as that of a stored graph does. */
struct KeptSearcher
{
	explicit KeptSearcher(const IdaqGraph *graph) : searcher(idaq_searcher_create(&host, graph))
	{
	}

	Host host;
	IdaqSearcher *searcher;
};

static Contender
make_engine(const std::string &name, std::set<std::string> &flags, const Problem &problem)
{
	IdaqQuery settings = problem.query();
	bool informed = flags.erase("informed") > 0;
	auto kept = flags.erase("kept") > 0 ? std::make_shared<KeptSearcher>(problem.graph) : nullptr;

	settings.engine = idaq_engine_named(name.c_str());
	if (flags.erase("avx2") > 0)
		settings.widest_kernel = IDAQ_AVX2;
	if (flags.erase("portable") > 0)
		settings.widest_kernel = IDAQ_PORTABLE;
	for (int threads = 1; threads <= IDAQ_MAX_THREADS; threads++)
		if (flags.erase(std::to_string(threads)) > 0)
			settings.threads = threads;
	if (settings.engine == nullptr && name != "auto")
		throw std::runtime_error("no engine is named " + name);
	if (informed && (settings.sources.count != 1 || settings.targets.count != 1))
		throw std::runtime_error("an informed search needs one source and a target");

	return [=, graph = problem.graph](Host &host, Sink &sink)
	{
		IdaqSearcher *searcher = kept ? kept->searcher : idaq_searcher_create(&host, graph);
		IdaqQuery query = settings;

		if (informed)
			query.bounds = idaq_bounds_create(&host, searcher, &query, query.sources.node[0],
											  query.targets.node[0]);
		return idaq_search(&host, searcher, &query, &sink);
	};
}

Contender
make_contender(const std::string &name, const Problem &problem)
{
	std::vector<std::string> words = split(name, ':');
	std::string engine = words.at(0);
	std::set<std::string> flags(words.begin() + 1, words.end());
	Contender contender =
		engine == "boost"
			? make_boost_dijkstra(flags.erase("table") > 0, flags.erase("nocolor") == 0, problem)
			: make_engine(engine, flags, problem);

	if (!flags.empty())
		throw std::runtime_error(engine + " has no flag " + *flags.begin());
	return contender;
}
