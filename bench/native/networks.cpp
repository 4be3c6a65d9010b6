#include "networks.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <numeric>
#include <sstream>

#include <lzma.h>
#include <zlib.h>

#include "random.hpp"

struct Point
{
	double x;
	double y;
};

static double
distance(Point a, Point b)
{
	return std::hypot(a.x - b.x, a.y - b.y);
}

std::vector<std::string>
split(const std::string &text, char separator)
{
	std::istringstream stream(text);
	std::vector<std::string> words;

	for (std::string word; std::getline(stream, word, separator);)
		words.push_back(word);
	return words;
}

static std::string
data_path(const std::string &file)
{
	const char *folder = getenv("IDAQ_DATA");

	return std::string(folder ? folder : "../shared/data") + "/" + file;
}

static std::vector<std::string>
gzip_lines(const std::string &path)
{
	gzFile file = gzopen(path.c_str(), "r");
	std::vector<char> piece(1 << 20);
	std::string text;
	int size = 0;

	while (file != nullptr && (size = gzread(file, piece.data(), piece.size())) > 0)
		text.append(piece.data(), size);
	if (gzclose(file) != Z_OK || size < 0)
		throw std::runtime_error("cannot read " + path + ": set IDAQ_DATA");
	return split(text, '\n');
}

static std::vector<std::string>
xz_lines(const std::string &path)
{
	std::ifstream file(path, std::ios::binary);
	std::vector<uint8_t> packed(std::istreambuf_iterator<char>(file), {});
	std::vector<uint8_t> piece(1 << 20);
	std::string text;
	lzma_stream stream = LZMA_STREAM_INIT;
	lzma_ret status = lzma_stream_decoder(&stream, UINT64_MAX, 0);

	stream.next_in = packed.data();
	stream.avail_in = packed.size();
	while (status == LZMA_OK)
	{
		stream.next_out = piece.data();
		stream.avail_out = piece.size();
		status = lzma_code(&stream, LZMA_FINISH);
		text.append(piece.data(), stream.next_out);
	}
	lzma_end(&stream);
	if (status != LZMA_STREAM_END)
		throw std::runtime_error("cannot read " + path + ": set IDAQ_DATA");
	return split(text, '\n');
}

/* Columns: id, source, target, distance, three more objectives, reverse_distance. */
static Network
real_network(const std::string &name, int64_t source, int64_t target)
{
	std::string path = data_path(name + ".csv.gz");
	std::vector<std::string> lines = gzip_lines(path);

	/* A file from another extract names its own trip. */
	if (std::ifstream trip{data_path(name + ".trip")}; trip && !(trip >> source >> target))
		throw std::runtime_error(name + ".trip must hold two node ids");

	Network network{4, source, target, {}, {}};

	for (size_t i = 1; i < lines.size(); i++)
	{
		std::vector<std::string> field = split(lines[i], ',');
		double forward = std::stod(field.at(3));
		double backward = std::stod(field.at(7));

		if (forward >= 0 && backward >= 0 && forward != backward)
			throw std::runtime_error(path + ": edge " + field[0] + " has two lengths");
		network.add({std::stoll(field[1]), std::stoll(field[2]), forward >= 0, backward >= 0},
					{std::max(forward, backward), std::stod(field[4]), std::stod(field[5]),
					 std::stod(field[6])});
	}
	return network;
}

/* Porto's objectives, for a street (rank 0), a road (1) or a main road (2). */
static std::vector<double>
road_objectives(double metres, int rank, bool by_main_road)
{
	double km_per_hour = std::array{30, 50, 70}[rank];

	return {metres, metres * 36 / km_per_hour, by_main_road ? metres : metres / 2,
			metres * (1 << rank)};
}

/* A two-way edge whose class the data does not give. */
static void
add_with_drawn_class(Network &network, int64_t a, int64_t b, double metres, Random &random)
{
	double draw = random.uniform();
	int rank = (draw < 0.2) + (draw < 0.05);
	bool by_main_road = random.uniform() < 0.2 || rank == 2;

	network.add({a, b, true, true}, road_objectives(metres, rank, by_main_road));
}

/* Lines "a TAIL HEAD DECIMETRES". Each arc is followed by its reverse. */
static Network
new_york()
{
	Random random(1);
	Network network;
	std::vector<std::array<int64_t, 3>> arcs;

	for (const std::string &line : gzip_lines(data_path("new-york.gr.gz")))
		if (line[0] == 'a')
		{
			std::vector<std::string> field = split(line, ' ');

			arcs.push_back(
				{std::stoll(field.at(1)), std::stoll(field.at(2)), std::stoll(field.at(3))});
		}
	for (size_t i = 0; i < arcs.size(); i += 2)
	{
		auto [tail, head, decimetres] = arcs[i];

		if (arcs.at(i + 1) != std::array{head, tail, decimetres})
			throw std::runtime_error("arc " + std::to_string(i + 1) + " has no reverse");
		add_with_drawn_class(network, tail, head, static_cast<double>(decimetres) / 10, random);
	}
	network.source = 1;
	return network;
}

/* Lines "NODE NODE", so the lengths are drawn too. */
static Network
florida()
{
	Random random(1);
	Network network;

	for (const std::string &line : xz_lines(data_path("florida.gr.xz")))
		if (isdigit(line[0]))
			add_with_drawn_class(network, std::stoll(line), std::stoll(line.substr(line.find(' '))),
								 random.uniform(20, 300), random);
	network.source = 1;
	return network;
}

/*
 * Points in a 1 by 0.1 strip. Pairs are drawn with Waxman's odds, which fall exponentially with
 * distance, until there are as many arcs as asked for. Each arc has its own five objectives.
 */
static Network
waxman(int nodes, int arcs)
{
	const double reach = 0.03 * std::hypot(1, 0.1);
	Random random(nodes);
	std::vector<Point> point(nodes);
	std::vector<std::tuple<double, int, int>> pairs;
	Network network;

	for (Point &place : point)
		place = {random.uniform(), random.uniform(0, 0.1)};
	for (int a = 0; a < nodes; a++)
		for (int b = 0; b < a; b++)
			pairs.emplace_back(random.uniform() * std::exp(distance(point[a], point[b]) / reach), a,
							   b);
	std::sort(pairs.begin(), pairs.end());
	for (int arc = 0; arc < arcs; arc++)
	{
		auto [odds, a, b] = pairs[arc / 2];

		network.add({arc % 2 ? a : b, arc % 2 ? b : a, true, false},
					{random.uniform(), random.uniform(), random.uniform(), random.uniform(),
					 random.uniform()});
	}
	return network;
}

/* Calls back for each link of a square lattice, row by row, with the row or column it lies on. */
template <typename Visit>
static void
for_each_link(int side, Visit visit)
{
	for (int node = 0; node < side * side; node++)
	{
		if (node % side + 1 < side)
			visit(node, node + 1, node / side);
		if (node / side + 1 < side)
			visit(node, node + side, node % side);
	}
}

/*
 * A jittered lattice with a road on every 8th line and a main road on every 32nd. Enough of the
 * other streets are dropped to leave Porto's 1.33 edges per node, and a tenth are one-way. The
 * objectives are Porto's too: length, time, length halved away from main roads, and stress.
 */
static Network
road_network(int nodes)
{
	const int side = static_cast<int>(std::sqrt(nodes * 1.016));
	const int middle = side / 16 * 8;
	Random random(nodes);
	std::vector<Point> point;
	Network network;

	for (int row = 0; row < side; row++)
		for (int column = 0; column < side; column++)
			point.push_back({60 * (column + random.uniform(-0.4, 0.4)),
							 60 * (row + random.uniform(-0.4, 0.4))});
	for_each_link(side,
				  [&](int a, int b, int line)
				  {
					  int rank = (line % 8 == 0) + (line % 32 == 0);
					  double metres = distance(point[a], point[b]) * random.uniform(1, 1.2);
					  bool by_main_road = (a % side + 1) % 32 < 3 || (a / side + 1) % 32 < 3;
					  double way = rank > 0 ? 1 : random.uniform();

					  if (rank > 0 || random.uniform() < 0.607)
						  network.add({a, b, way >= 0.05, way < 0.05 || way >= 0.1},
									  road_objectives(metres, rank, by_main_road));
				  });
	network.source = middle * side + middle;
	return network;
}

/* Four independent objectives, each the sixth power of a uniform number times scale. */
static Network
grid(int side, double scale)
{
	Random random(side);
	Network network;
	auto value = [&] { return scale * std::pow(random.uniform(), 6); };

	for_each_link(side,
				  [&](int a, int b, int /* line */) {
					  network.add({a, b, true, true}, {value(), value(), value(), value()});
				  });
	return network;
}

/* Node i hangs on the one before it, or on node 0. */
static Network
chain_or_star(int nodes, bool is_star)
{
	Random random(nodes);
	Network network;

	for (int node = 1; node < nodes; node++)
		network.add({is_star ? 0 : node - 1, node, true, true},
					{random.uniform(), random.uniform(), random.uniform(), random.uniform()});
	return network;
}

/*
 * Defeats a pass in the sample's order. The source reaches each node of a chain directly, and an
 * even mix of the two objectives settles them from first to last. To a lambda that minds only one
 * objective, each next node is a better way to all those before it, so mending takes quadratic
 * time. There is one such chain for each objective.
 */
static Network
trap(int nodes)
{
	Network network;

	for (int node = 1; node < nodes; node++)
	{
		int step = node / 2;
		auto mirrored = [&](double a, double b) {
			return node % 2 ? std::vector{a, b} : std::vector{b, a};
		};

		network.add({0, node, true, false}, mirrored(nodes - 2 * step, 10 * step));
		if (node > 2)
			network.add({node, node - 2, true, false}, mirrored(1, 0));
	}
	return network;
}

/* The number after a name, as in road100k or chain1m; 0 if the name is another. */
static int
size_after(const std::string &prefix, const std::string &name)
{
	if (name.rfind(prefix, 0) != 0)
		return 0;

	int size = atoi(name.c_str() + prefix.size());

	return size * (name.back() == 'm' ? 1000000 : name.back() == 'k' ? 1000 : 1);
}

std::vector<Network>
networks_named(const std::string &name)
{
	if (name == "manhattan")
		return {real_network(name, 8307642207, 10125260529)};
	if (name == "porto")
		return {real_network(name, 474556624, 1520363593)};
	if (name == "newyork")
		return {new_york()};
	if (name == "florida")
		return {florida()};
	if (name == "waxman")
		return {waxman(221, 8344), waxman(287, 14290), waxman(236, 9682), waxman(245, 10474),
				waxman(226, 8566), waxman(266, 12306), waxman(238, 9716), waxman(233, 9370)};
	if (int nodes = size_after("road", name); nodes > 0)
		return {road_network(nodes)};
	if (int nodes = size_after("grid", name); nodes > 0)
		return {grid(static_cast<int>(std::sqrt(nodes)), 1)};
	if (int nodes = size_after("zero", name); nodes > 0)
		return {grid(static_cast<int>(std::sqrt(nodes)), 0)};
	if (int nodes = size_after("chain", name); nodes > 0)
		return {chain_or_star(nodes, false)};
	if (int nodes = size_after("star", name); nodes > 0)
		return {chain_or_star(nodes, true)};
	if (int nodes = size_after("trap", name); nodes > 0)
		return {trap(nodes)};
	throw std::runtime_error("no network is named " + name);
}

IdaqGraph *
build_graph(Host &host, const Network &network, std::vector<int> objectives)
{
	if (objectives.empty())
	{
		objectives.resize(network.width);
		std::iota(objectives.begin(), objectives.end(), 0);
	}
	for (int objective : objectives)
		if (objective < 0 || objective >= network.width)
			throw std::runtime_error("there is no objective " + std::to_string(objective));

	IdaqBuilder *builder = idaq_builder_create(&host, objectives.size(), true, false);
	std::vector<double> values(objectives.size());

	for (size_t i = 0; i < network.edges.size(); i++)
	{
		const Edge &edge = network.edges[i];

		for (size_t j = 0; j < values.size(); j++)
			values[j] = network.values[i * network.width + objectives[j]];
		idaq_builder_add(builder, 0, edge.source, edge.target,
						 edge.forward ? values.data() : nullptr,
						 edge.backward ? values.data() : nullptr);
	}
	return idaq_builder_finish(builder);
}

void
print_edges(const Network &network)
{
	for (size_t i = 0; i < network.edges.size(); i++)
	{
		const Edge &edge = network.edges[i];
		const double *values = &network.values[i * network.width];

		printf("%zu,%lld,%lld,%.9g", i + 1, static_cast<long long>(edge.source),
			   static_cast<long long>(edge.target), edge.forward ? values[0] : -1);
		for (int j = 1; j < network.width; j++)
			printf(",%.9g", values[j]);
		printf(",%.9g\n", edge.backward ? values[0] : -1);
	}
}
