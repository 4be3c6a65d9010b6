/* The engines and Boost side by side, outside PostgreSQL, on the extension's own object files. */
#include <list>

#include <unistd.h>

#include "contender.hpp"
#include "race.hpp"

static const char usage[] = R"(Usage: engines [OPTION]... NETWORK[:LAMBDAS]...

NETWORK  waxman, manhattan, porto, newyork, florida, or road, grid, chain, star, zero or trap with
         a number of nodes, as in road1m or grid90k
LAMBDAS  spread (the default), similar, opposed or cycling

  -k LIST     numbers of lambdas (128)
  -e LIST     contenders; ratios are to the first (dijkstra,auto). Each is auto, dijkstra, idaq or
              idaq_vector with any of :portable, :THREADS, :informed and :kept (reuse the
              searcher), or boost with any of :table and :nocolor
  -r NUMBER   timed runs of each (5)
  -b SECONDS  stop repeating a contender once its runs add up to this
  -l SECONDS  leave out the engine idaq where its search takes longer than this
  -s NUMBER   sources (1)
  -t TARGET   search to one target: far, or N for the Nth nearest node
  -u          skip the check of the answers
  -c          print CSV
  -x          print the network's edges as CSV, after a line with its source, and stop
)";

/* The default of idaq.max_memory. */
static const size_t memory_limit = size_t{2} << 30;

struct Options
{
	std::vector<std::string> lambda_counts{"128"};
	std::vector<std::string> contenders{"dijkstra", "auto"};
	int repeats = 5;
	double budget_ms = INFINITY;
	double limit_ms = INFINITY;
	int sources = 1;
	std::string target;
	bool checks = true;
	bool csv = false;
	bool exports = false;
};

/* A contender on each graph of a workload. Times and counters are means over the graphs. */
struct Entry : Runner
{
	std::string name;
	std::string capped;
	std::vector<Contender> contenders;
	IdaqReport report{};
	double developed = 0;
	double scanned = 0;
	double adapted = 0;
	size_t peak_bytes = 0;
};

static void
check_run(const Contender &contender, Problem &problem, bool compares, double limit_ms)
{
	IdaqQuery query = problem.query();
	uint64_t tree_count = 0;
	Host host;
	Sink sink(
		[&](const IdaqTrees &trees)
		{
			double start = now_ms();

			if (compares)
				problem.check(trees);
			tree_count += trees.lane_count;
			host.deadline_ms += now_ms() - start;
		});

	host.memory_limit = memory_limit;
	host.deadline_ms = now_ms() + limit_ms;
	contender(host, sink);
	if (tree_count != uint64_t{query.lambda_count} * query.sources.count)
		throw std::runtime_error("the number of trees is wrong");
}

static double
timed_run(Entry &entry)
{
	const double share = 1.0 / static_cast<double>(entry.contenders.size());
	Sink discard([](const IdaqTrees & /* trees */) {});
	double ms = 0;

	entry.developed = entry.scanned = entry.adapted = 0;
	for (const Contender &contender : entry.contenders)
	{
		Host host;
		double start = now_ms();

		entry.report = contender(host, discard);
		ms += (now_ms() - start) * share;
		entry.developed += entry.report.counters.developed * share;
		entry.scanned += entry.report.counters.scanned * share;
		entry.adapted += entry.report.counters.adapted * share;
		entry.peak_bytes = std::max(entry.peak_bytes, host.peak);
	}
	return ms;
}

static void
prepare(Entry &entry, std::list<Problem> &problems, const Options &options)
{
	try
	{
		for (Problem &problem : problems)
		{
			entry.contenders.push_back(make_contender(entry.name, problem));
			/* The baseline needs no check against itself. */
			if (entry.name != "dijkstra")
				check_run(entry.contenders.back(), problem, options.checks,
						  entry.name == "idaq" ? options.limit_ms : INFINITY);
		}
		entry.run = [&entry] { return timed_run(entry); };
	}
	catch (const Capped &cap)
	{
		entry.capped = cap.what();
	}
	catch (const std::runtime_error &error)
	{
		throw std::runtime_error(entry.name + ": " + error.what());
	}
}

static void
print_header(const Options &options)
{
	if (options.csv)
		puts("workload,nodes,arcs,sources,target,k,contender,capped,engine,kernel,runs,ms,"
			 "developed,scanned,adapted,peak_bytes");
	else
		printf("%-18s %5s %-22s %10s %7s %12s %12s %10s %8s %8s\n", "workload", "K", "contender",
			   "ms", "ratio", "developed", "scanned", "adapted", "dev/node", "peak MB");
}

static void
print_entry(const std::string &workload, const Problem &problem, const Entry &entry,
			double first_ms, const Options &options)
{
	const IdaqGraph &graph = *problem.graph;
	uint32_t k = problem.query().lambda_count;

	if (options.csv)
	{
		printf("%s,%u,%u,%d,%s,%u,%s,%s,", workload.c_str(), graph.node_count, graph.arc_count,
			   options.sources, options.target.c_str(), k, entry.name.c_str(),
			   entry.capped.c_str());
		if (entry.run)
			printf("%s,%s,%zu,%.6g,%.0f,%.0f,%.0f,%zu\n", entry.report.engine, entry.report.kernel,
				   entry.ms.size(), entry.median_ms(), entry.developed, entry.scanned,
				   entry.adapted, entry.peak_bytes);
		else
			puts(",,,,,,,");
		return;
	}
	printf("%-18s %5u %-22s ", workload.c_str(), k, entry.name.c_str());
	if (entry.run)
		printf("%10.3f %7.2f %12.0f %12.0f %10.0f %8.2f %8.1f\n", entry.median_ms(),
			   first_ms / entry.median_ms(), entry.developed, entry.scanned, entry.adapted,
			   entry.developed / graph.node_count, entry.peak_bytes / 1e6);
	else
		printf("over the %s limit\n", entry.capped.c_str());
}

static void
run_workload(const std::string &workload, const Options &options)
{
	std::vector<std::string> words = split(workload + ":spread", ':');
	std::vector<std::string> capped(options.contenders.size());
	std::list<Problem> problems;

	for (const Network &network : networks_named(words[0]))
		problems.emplace_back(network, words[1], options.sources, options.target);
	for (const std::string &count : options.lambda_counts)
	{
		std::vector<Entry> entries(options.contenders.size());

		for (Problem &problem : problems)
			problem.set_lambda_count(std::stoul(count));
		for (size_t i = 0; i < entries.size(); i++)
		{
			/* A contender that passed a limit is not tried with more lambdas. */
			entries[i].name = options.contenders[i];
			entries[i].capped = capped[i];
			if (capped[i].empty())
				prepare(entries[i], problems, options);
			capped[i] = entries[i].capped;
		}
		race(entries, options.repeats, options.budget_ms / static_cast<double>(problems.size()));
		for (const Entry &entry : entries)
			print_entry(words[0] + ":" + words[1], problems.front(), entry,
						entries[0].run ? entries[0].median_ms() : NAN, options);
		fflush(stdout);
	}
}

static bool
set_option(Options &options, int letter, const char *value)
{
	switch (letter)
	{
		case 'k':
			options.lambda_counts = split(value, ',');
			return true;
		case 'e':
			options.contenders = split(value, ',');
			return !options.contenders.empty();
		case 'r':
			return (options.repeats = atoi(value)) > 0;
		case 'b':
			return (options.budget_ms = atof(value) * 1000) > 0;
		case 'l':
			return (options.limit_ms = atof(value) * 1000) > 0;
		case 's':
			return (options.sources = atoi(value)) > 0;
		case 't':
			options.target = value;
			return true;
		case 'u':
			options.checks = false;
			return true;
		case 'c':
			return options.csv = true;
		case 'x':
			return options.exports = true;
		default:
			return false;
	}
}

int
main(int argc, char **argv)
try
{
	Options options;
	bool valid = true;

	for (int letter = 0; (letter = getopt(argc, argv, "k:e:r:b:l:s:t:ucx")) != -1;)
		valid = set_option(options, letter, optarg) && valid;
	if (!valid || optind == argc)
	{
		fputs(usage, stderr);
		return 2;
	}
	if (options.exports)
	{
		Network network = networks_named(argv[optind]).front();

		printf("%lld\n", static_cast<long long>(network.source));
		print_edges(network);
		return 0;
	}
	print_header(options);
	for (int i = optind; i < argc; i++)
		run_workload(argv[i], options);
	return 0;
}
catch (const std::exception &error)
{
	fprintf(stderr, "engines: %s\n", error.what());
	return 1;
}
