# Networks that hurt a careless search cost every engine about as much work as K Dijkstra searches.
# Work that no counter shows, such as hashing, would pass the timeout if it were quadratic.
use strict;
use warnings;

use IdaqTest qw(start_node);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('shapes',
	conf => "statement_timeout = '${PostgreSQL::Test::Utils::timeout_default}s'");
my $million = 1_000_000;
my $some = 100_000;
my $lambda_count = 8;
my $opposed = "'{{1,0},{0,1},{9,0},{0,9},{1,1},{1,2},{2,1},{1,3}}'::float8[]";

# Each shape: its edges from node 1, a far node, the cost of that under the first lambda, and the
# sizes of its frontier and Pareto set, unless the routes would be too many and too long to list.
my @shapes = (
	[ 'a chain', "SELECT i, i, i + 1, 1, 2 FROM generate_series(1, $million - 1) AS i",
		$million, $million - 1, '1|1' ],
	[ 'a star', "SELECT i, 1, i, i, $million - i FROM generate_series(2, $million) AS i",
		$million, $million, '1|1' ],
	[
		'a grid that costs nothing',
		"SELECT i, i, i + step, 0, 0
		FROM generate_series(1, $some) AS i, unnest('{1,-1,500,-500}'::int[]) AS step
		WHERE i + step BETWEEN 1 AND $some",
		$some, 0, '1|1'
	],
	[
		'parallel edges, each a trade-off',
		"SELECT i, 1, 2, i, $some - i FROM generate_series(1, $some) AS i",
		2, 1, "2|$some"
	],

	# The sample meets the nodes in rising order, but under the first lambda each one improves all
	# before it, along the free edges back.
	[
		'a ladder against the order of the sample',
		"SELECT i, 1, i, $some - i, 1000 * i FROM generate_series(2, $some) AS i UNION ALL
		SELECT -i, i, i - 1, 0, 1 FROM generate_series(3, $some) AS i",
		2, 0
	],

	# The same, but what improves again and again is one node with many edges.
	[
		'a hub against the order of the sample',
		"SELECT i, 1, i, $some - i, 1000 * i FROM generate_series(3, $some) AS i UNION ALL
		SELECT -i, i, 2, 0, 1 FROM generate_series(3, $some) AS i UNION ALL
		SELECT $some + i, 2, $some + i, 1, 1 FROM generate_series(1, $some) AS i",
		2 * $some, 1
	]);

for my $shape (@shapes)
{
	my ($label, $edges, $far, $cost, $sizes) = @$shape;
	my @lines = split /\n/, $node->safe_psql(
		'postgres', qq{
		DROP TABLE IF EXISTS shape;
		CREATE UNLOGGED TABLE shape AS SELECT idaq_build_graph(
			\$\$SELECT * FROM ($edges) AS e (id, source, target, a, b)\$\$) AS graph;
		SELECT name, developed::float8 / nodes / $lambda_count, scanned::float8 / arcs / $lambda_count,
			(SELECT costs[array_position(lambda_ids, 1)]
				FROM idaq_routes(graph, 1, $far, $opposed, name) WHERE 1 = ANY (lambda_ids))
		FROM shape, unnest('{dijkstra,idaq,idaq_vector}'::text[]) AS name,
			idaq_stats(graph, 1, $opposed, name)});

	is(scalar @lines, 3, "$label: every engine answers");
	for (@lines)
	{
		my ($engine, $developed, $scanned, $found) = split /\|/;
		my $bound = $engine eq 'idaq_vector' ? 4 : 1;

		cmp_ok($developed, '<=', $bound, "$label: developments per node and lambda by $engine");
		cmp_ok($scanned, '<=', $bound, "$label: scans per arc and lambda by $engine");
		is($found, $cost, "$label: the cost by $engine");
	}
	next unless $sizes;
	is( $node->safe_psql(
			'postgres', qq{
			SELECT (SELECT count(*) FROM idaq_frontier(graph, 1, $far)),
				(SELECT count(*) FROM idaq_pareto(graph, 1, $far))
			FROM shape}),
		$sizes,
		"$label: the trade-offs");
}

for my $bits (20, 32, 43)
{
	is( $node->safe_psql(
			'postgres', qq{
			SELECT nodes, developed FROM idaq_stats(
				'SELECT i - 1 << $bits AS source, i << $bits AS target, 1 AS a
				FROM generate_series(1, 999999::bigint) AS i', 0, '{1}')}),
		"$million|$million",
		"a million ids in strides of 2^$bits");
}

done_testing();
