/* The search of idaq_pareto beside Boost's, on a real network's trip. Prints CSV. */
#include "boost_pareto.hpp"
#include "networks.hpp"
#include "race.hpp"

static const double budget_ms = 2000;

struct Entry : Runner
{
	Entry(const char *name, ParetoSearch search) : name(name), search(std::move(search))
	{
	}

	const char *name;
	ParetoSearch search;
	std::vector<Totals> found;
};

static ParetoSearch
make_idaq_pareto(const IdaqGraph &graph, uint32_t source, uint32_t target)
{
	return [=, &graph](Host &host)
	{
		std::vector<Totals> found;
		IdaqTrip trip{};

		trip.source = source;
		trip.target = target;
		trip.context = &found;
		trip.report = [](void *context, const IdaqPath *path, const double * /* lambda */) {
			static_cast<std::vector<Totals> *>(context)->push_back(
				{path->totals[0], path->totals[1]});
		};
		idaq_find_pareto(&host, idaq_searcher_create(&host, &graph), &trip, nullptr);
		return found;
	};
}

/* Whether each route has a match or a better in the other set. Rounding can split a tie. */
static bool
is_covered(const std::vector<Totals> &routes, const std::vector<Totals> &others)
{
	for (const Totals &route : routes)
	{
		auto covers = [&](const Totals &other)
		{ return other[0] <= idaq_with_slack(route[0]) && other[1] <= idaq_with_slack(route[1]); };

		if (std::none_of(others.begin(), others.end(), covers))
			return false;
	}
	return true;
}

static void
check(Entry &entry, const Entry &baseline, double limit_ms)
{
	Host host;

	host.deadline_ms = &entry == &baseline ? INFINITY : now_ms() + limit_ms;
	try
	{
		entry.found = entry.search(host);
	}
	catch (const Capped &)
	{
		return;
	}
	if (!is_covered(entry.found, baseline.found) || !is_covered(baseline.found, entry.found))
		throw std::runtime_error(std::string(entry.name) + " and " + baseline.name + " disagree");
	entry.run = [&entry]
	{
		Host fresh;
		double start = now_ms();

		entry.search(fresh);
		return now_ms() - start;
	};
}

int
main(int argc, char **argv)
try
{
	if (argc != 6 || atoi(argv[4]) < 1)
	{
		fputs("Usage: pareto manhattan|porto OBJECTIVE OBJECTIVE REPEATS SECONDS\n"
			  "Objectives count from 0. A search that takes longer than SECONDS is left out.\n",
			  stderr);
		return 2;
	}

	Host host;
	Network network = networks_named(argv[1]).front();

	if (!network.target)
		throw std::runtime_error("this network has no target");

	const IdaqGraph &graph = *build_graph(host, network, {std::stoi(argv[2]), std::stoi(argv[3])});
	uint32_t source = idaq_id_map_find(&graph.nodes, network.source);
	uint32_t target = idaq_id_map_find(&graph.nodes, *network.target);
	std::vector<Entry> entries = {
		{"bounded", make_boost_pareto(Help::bounded, graph, source, target)},
		{"bounded_near", make_boost_pareto(Help::bounded_near, graph, source, target)},
		{"pruned", make_boost_pareto(Help::pruned, graph, source, target)},
		{"plain", make_boost_pareto(Help::plain, graph, source, target)},
		{"idaq_pareto", make_idaq_pareto(graph, source, target)}};

	for (Entry &entry : entries)
		check(entry, entries.front(), atof(argv[5]) * 1000);
	race(entries, atoi(argv[4]), budget_ms);
	puts("contender,capped,routes,runs,ms");
	for (const Entry &entry : entries)
	{
		if (entry.run)
			printf("%s,,%zu,%zu,%.6g\n", entry.name, entry.found.size(), entry.ms.size(),
				   entry.median_ms());
		else
			printf("%s,time,,,\n", entry.name);
	}
	return 0;
}
catch (const std::exception &error)
{
	fprintf(stderr, "pareto: %s\n", error.what());
	return 1;
}
