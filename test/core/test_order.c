/* The dissection order, judged by eliminating its nodes from a plain adjacency matrix. */
#include "core/graph/builder.h"
#include "core/hierarchy/order.h"
#include "support/check.h"
#include "support/random.h"
#include "support/test_host.h"

#include <string.h>

typedef struct Sketch
{
	TestHost host;
	IdaqBuilder *builder;
	IdaqGraph *graph;
	uint32_t *order;
} Sketch;

typedef struct Quality
{
	uint32_t arcs;  /* of the chordal graph */
	uint32_t depth; /* of the elimination tree, in nodes */
	bool gathered;  /* whether each subtree is one stretch of the order */
} Quality;

/* Starts with nodes that have no arcs, so that a node's number is its id. */
static void
begin(Sketch *sketch, uint32_t node_count)
{
	*sketch = (Sketch){.host = test_host()};
	sketch->builder = idaq_builder_create(&sketch->host.core, 1, true, false);
	for (uint32_t node = 0; node < node_count; node++)
		idaq_builder_add(sketch->builder, 0, node, node, NULL, NULL);
}

static void
add_arc(Sketch *sketch, uint32_t tail, uint32_t head)
{
	static const double value = 1;

	idaq_builder_add(sketch->builder, 0, tail, head, &value, NULL);
}

static void
add_grid(Sketch *sketch, uint32_t first, uint32_t columns, uint32_t rows)
{
	for (uint32_t i = 0; i < columns * rows; i++)
	{
		if (i % columns > 0)
			add_arc(sketch, first + i - 1, first + i);
		if (i >= columns)
			add_arc(sketch, first + i, first + i - columns);
	}
}

static void
add_clique(Sketch *sketch, uint32_t first, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
	{
		for (uint32_t j = 0; j < i; j++)
			add_arc(sketch, first + i, first + j);
	}
}

/* Row r holds the ranks above r that are its neighbours. Checks that the order is a permutation. */
static uint64_t *
upward_matrix(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order, size_t words)
{
	uint32_t *rank = idaq_allocate_filled(host, graph->node_count, sizeof(uint32_t), 0xFF);
	uint64_t *rows = IDAQ_NEW_ZEROED(host, uint64_t, words * graph->node_count);

	for (uint32_t i = 0; i < graph->node_count; i++)
	{
		CHECK(order[i] < graph->node_count && rank[order[i]] == IDAQ_NONE);
		rank[order[i]] = i;
	}
	for (uint32_t arc = 0; arc < graph->arc_count; arc++)
	{
		uint32_t a = rank[graph->tail[arc]];
		uint32_t b = rank[graph->head[arc]];
		uint32_t high = a > b ? a : b;

		if (a != b)
			rows[(a + b - high) * words + high / 64] |= UINT64_C(1) << high % 64;
	}
	idaq_free(host, rank);
	return rows;
}

static Quality
quality_of(IdaqHost *host, const IdaqGraph *graph, const uint32_t *order)
{
	size_t words = graph->node_count / 64 + 1;
	uint64_t *rows = upward_matrix(host, graph, order, words);
	struct
	{
		uint32_t height, descendants, reach;
	} *tree = idaq_allocate_filled(host, graph->node_count, sizeof(*tree), 0);
	Quality quality = {.gathered = true};

	for (uint32_t rank = 0; rank < graph->node_count; rank++)
	{
		uint64_t *row = rows + rank * words;
		size_t word = rank / 64;

		if (++tree[rank].height > quality.depth)
			quality.depth = tree[rank].height;
		quality.gathered &= tree[rank].reach == tree[rank].descendants;
		while (word < words && row[word] == 0)
			word++;
		if (word == words)
			continue;

		uint32_t parent = word * 64 + __builtin_ctzll(row[word]);

		row[word] &= row[word] - 1;
		for (quality.arcs++; word < words; word++)
		{
			quality.arcs += __builtin_popcountll(row[word]);
			rows[parent * words + word] |= row[word];
		}
		tree[parent].descendants += tree[rank].descendants + 1;
		if (tree[rank].height > tree[parent].height)
			tree[parent].height = tree[rank].height;
		if (parent - rank + tree[rank].reach > tree[parent].reach)
			tree[parent].reach = parent - rank + tree[rank].reach;
	}
	idaq_free(host, rows);
	idaq_free(host, tree);
	return quality;
}

/* Orders the graph, and checks what must hold of every order. */
static Quality
judge(Sketch *sketch)
{
	IdaqHost *host = &sketch->host.core;
	IdaqGraph *graph = sketch->graph = idaq_builder_finish(sketch->builder);

	sketch->order = idaq_dissection_order(host, graph);
	host->hash_seed++;

	uint32_t *again = idaq_dissection_order(host, graph);
	Quality quality = quality_of(host, graph, sketch->order);

	CHECK(memcmp(sketch->order, again, graph->node_count * sizeof(uint32_t)) == 0);
	CHECK(quality.gathered);
	idaq_free(host, again);
	return quality;
}

static void
end(Sketch *sketch)
{
	idaq_free(&sketch->host.core, sketch->order);
	idaq_graph_free(&sketch->host.core, sketch->graph);
	CHECK(sketch->host.held == 0);
}

static Quality
judge_and_end(Sketch *sketch)
{
	Quality quality = judge(sketch);

	end(sketch);
	return quality;
}

/* Arcs that span few numbers leave small separators; those that span many leave none. */
static void
seeded_graphs_get_a_permutation(void)
{
	for (test_seed = 1; test_seed <= 300; test_seed++)
	{
		uint64_t random = test_seed;
		uint32_t count = 1 + random_below(&random, test_seed % 10 == 0 ? 2000 : 200);
		uint32_t span = 1 + random_below(&random, test_seed % 3 == 0 ? count : 30);
		Sketch sketch;

		begin(&sketch, count);
		for (uint32_t arcs = random_below(&random, 8 * count); arcs > 0; arcs--)
		{
			uint32_t tail = random_below(&random, count);

			add_arc(&sketch, tail, (tail + random_below(&random, span)) % count);
		}
		judge_and_end(&sketch);
	}
}

static void
lone_nodes_cliques_and_stars_gain_no_arcs(void)
{
	static const uint32_t counts[] = {0, 1, 2, 5, 32, 33, 64, 65, 300};
	Sketch sketch;

	for (size_t i = 0; i < lengthof(counts); i++)
	{
		uint32_t count = counts[i];

		begin(&sketch, count);
		CHECK(judge_and_end(&sketch).arcs == 0);

		begin(&sketch, 3 * count);
		for (uint32_t clique = 0; clique < 3; clique++)
			add_clique(&sketch, clique * count, count);
		CHECK(judge_and_end(&sketch).arcs == 3 * count * (count - 1) / 2);

		begin(&sketch, count + 1);
		for (uint32_t leaf = 1; leaf <= count; leaf++)
			add_arc(&sketch, 0, leaf);
		CHECK(judge_and_end(&sketch).arcs == count);
	}
}

/* Halving 4,095 nodes takes 12 levels. Taking the two ends first may add one or two. */
static void
a_chain_is_halved(void)
{
	Sketch sketch;

	begin(&sketch, 4095);
	add_grid(&sketch, 0, 4095, 1);

	Quality quality = judge_and_end(&sketch);

	CHECK(quality.depth >= 12 && quality.depth <= 12 + 2);
	CHECK(quality.arcs <= 2 * 4095);
}

/* Six halvings by a rung of two leave 64 nodes at most; from the ends it is 2,048 deep. */
static void
a_ladder_is_halved(void)
{
	Sketch sketch;

	begin(&sketch, 4096);
	add_grid(&sketch, 0, 2, 2048);
	CHECK(judge_and_end(&sketch).depth <= 6 * 2 + 64);
}

/* The textbook order of a grid: the middle column last, before it the middle rows, and so on. */
static void
a_grid_fills_in_less_than_by_straight_cuts(void)
{
	enum
	{
		SIDE = 63
	};
	uint32_t straight[SIDE * SIDE];
	uint32_t count = 0;
	Sketch sketch;

	for (int level = 0; level < 12; level++)
	{
		for (uint32_t node = 0; node < SIDE * SIDE; node++)
		{
			int column = 2 * __builtin_ctz(node % SIDE + 1) + 1;
			int row = 2 * __builtin_ctz(node / SIDE + 1);

			if ((column > row ? column : row) == level)
				straight[count++] = node;
		}
	}
	begin(&sketch, SIDE * SIDE);
	add_grid(&sketch, 0, SIDE, SIDE);

	Quality found = judge(&sketch);
	Quality textbook = quality_of(&sketch.host.core, sketch.graph, straight);

	/* 63 + 2 * (31 + 15 + 7 + 3 + 1) levels, and George's bound of 31/4 k^2 log2 k arcs. */
	CHECK(textbook.depth == 177 && textbook.arcs <= 31 * SIDE * SIDE * 6 / 4);
	CHECK(found.arcs <= textbook.arcs);

	/* Cuts that are short for their balance may be lopsided, which costs some depth. */
	CHECK(found.depth <= textbook.depth * 5 / 4);
	end(&sketch);
}

static void
the_bridges_between_two_towns_come_last(void)
{
	static const uint32_t bridges[2][2] = {{105, 512}, {294, 777}};
	Sketch sketch;

	begin(&sketch, 900);
	add_grid(&sketch, 0, 20, 20);
	add_grid(&sketch, 400, 20, 25);
	for (int i = 0; i < 2; i++)
		add_arc(&sketch, bridges[i][0], bridges[i][1]);
	judge(&sketch);
	for (int i = 0; i < 2; i++)
	{
		bool closed = false;

		for (uint32_t rank = 898; rank < 900; rank++)
			closed |= sketch.order[rank] == bridges[i][0] || sketch.order[rank] == bridges[i][1];
		CHECK(closed);
	}
	end(&sketch);
}

/* A node next to all others needs one more level and an arc from each, and nothing else. */
static void
a_hub_does_not_hide_the_grid_below(void)
{
	Sketch sketch;

	begin(&sketch, 1600);
	add_grid(&sketch, 0, 40, 40);

	Quality plain = judge_and_end(&sketch);

	begin(&sketch, 1601);
	add_grid(&sketch, 0, 40, 40);
	for (uint32_t node = 0; node < 1600; node++)
		add_arc(&sketch, 1600, node);
	CHECK(judge_and_end(&sketch).arcs <= plain.arcs * 11 / 10 + 1600);
}

/* The leaves cost an arc each, however much they outnumber the grid that they hang on. */
static void
a_huge_tree_does_not_hide_the_grid_beside_it(void)
{
	Sketch sketch;

	begin(&sketch, 900);
	add_grid(&sketch, 0, 30, 30);

	Quality plain = judge_and_end(&sketch);

	begin(&sketch, 900 + 20000);
	add_grid(&sketch, 0, 30, 30);
	for (uint32_t leaf = 900; leaf < 900 + 20000; leaf++)
		add_arc(&sketch, 15 * 30 + 15, leaf);
	CHECK(judge_and_end(&sketch).arcs <= plain.arcs * 11 / 10 + 20000);
}

static void
order_and_free(TestHost *host, void *graph)
{
	idaq_free(&host->core, idaq_dissection_order(&host->core, graph));
}

static void
any_poll_or_allocation_can_end_the_work(void)
{
	TestHost whole = test_host();
	Sketch sketch;

	begin(&sketch, 5000);
	add_grid(&sketch, 0, 20, 20);
	add_grid(&sketch, 400, 4500, 1);
	judge(&sketch);
	order_and_free(&whole, sketch.graph);
	CHECK(whole.polls >= 20 && whole.held == 0);
	for (uint64_t i = 1; i <= whole.polls + whole.allocations; i++)
	{
		TestHost host = test_host();

		if (i <= whole.polls)
			host.cancelling_poll = i;
		else
			host.failing_allocation = i - whole.polls;
		CHECK(test_host_try(&host, order_and_free, sketch.graph) ==
			  (i <= whole.polls ? CANCELLED : OUT_OF_MEMORY));
		test_host_reset(&host);
	}
	end(&sketch);
}

int
main(void)
{
	RUN(seeded_graphs_get_a_permutation);
	RUN(lone_nodes_cliques_and_stars_gain_no_arcs);
	RUN(a_chain_is_halved);
	RUN(a_ladder_is_halved);
	RUN(a_grid_fills_in_less_than_by_straight_cuts);
	RUN(the_bridges_between_two_towns_come_last);
	RUN(a_hub_does_not_hide_the_grid_below);
	RUN(a_huge_tree_does_not_hide_the_grid_beside_it);
	RUN(any_poll_or_allocation_can_end_the_work);
	return finish_tests();
}
