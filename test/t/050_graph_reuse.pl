#!/usr/bin/env perl
# A connection opens a stored graph once, keeps only a few, and never serves one for another.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid lambdas);
use Test::More;

my $node = start_node('main');
make_grid($node, 'grid', 100);
$node->safe_psql(
	'postgres', q{
	-- Graphs of one size that differ only far from their first bytes, in the arcs into node 10000.
	CREATE FUNCTION edges(extra int) RETURNS text LANGUAGE sql RETURN format(
		'SELECT id, source, target, a + (target = 10000)::int * %s AS a, b FROM public.grid', extra);
	CREATE FUNCTION graph(extra int) RETURNS idaq_graph LANGUAGE sql
		RETURN idaq_build_graph(edges(extra));
	CREATE TABLE city AS SELECT graph(0) AS g;
	CREATE TABLE regions AS SELECT extra, graph(extra) AS g FROM generate_series(101, 106) AS extra;

	CREATE FUNCTION corner_cost(g idaq_graph) RETURNS float8 LANGUAGE sql
		RETURN (SELECT costs[1] FROM idaq_routes(g, 1, 10000, '{1,0}'));
	CREATE FUNCTION blocks(query text) RETURNS int LANGUAGE plpgsql AS $$
	DECLARE
		plan json;
	BEGIN
		EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || query INTO plan;
		RETURN (plan #>> '{0,Plan,Shared Hit Blocks}')::int
			+ (plan #>> '{0,Plan,Shared Read Blocks}')::int;
	END $$;
	CREATE FUNCTION failure(query text) RETURNS text LANGUAGE plpgsql AS $$
	BEGIN
		EXECUTE query;
		RETURN 'none';
	EXCEPTION WHEN OTHERS OR query_canceled THEN
		RETURN SQLSTATE;
	END $$;
	CREATE VIEW kept AS
	SELECT count(*) FILTER (WHERE name = 'idaq graph') AS graphs, sum(total_bytes) AS bytes
	FROM pg_backend_memory_contexts
	WHERE name IN ('idaq graph', 'idaq graph arrays', 'idaq searcher');
});

my $session = $node->background_psql('postgres');
my $size = run('SELECT (idaq_graph_info(g)).bytes FROM city');
my $pages = $size / run('SHOW block_size');
my $base = run(q{SELECT costs[1] FROM idaq_routes('grid', 1, 10000, '{1,0}')});
my $route = q{SELECT r.* FROM city, idaq_routes(g, 1, 2, '{1,1}') AS r};

sub run { return $session->query_safe(shift); }
sub blocks { return run('SELECT blocks($q$' . shift . '$q$)'); }
sub failure { return run('SELECT failure($q$' . shift . '$q$)'); }

# Which of the graphs a search of this relation really ran on.
sub extra_in { return run("SELECT corner_cost(g) - $base FROM " . shift); }

sub region_is_open
{
	return blocks('SELECT corner_cost(g) FROM regions WHERE extra = ' . shift) < $pages;
}

sub reconnect
{
	$session->quit;
	$session = $node->background_psql('postgres');
	return;
}

subtest 'a graph is read once' => sub {
	cmp_ok(blocks('SELECT idaq_graph_info(g) FROM city'), '<', $pages / 4, 'not for its header');
	cmp_ok(blocks($route), '>', $pages, 'the first search reads every page');
	cmp_ok(blocks($route), '<', 10, 'the second reads the first page');
	cmp_ok(
		blocks(
			q{SELECT count(*) FROM generate_series(1, 100) AS source,
				idaq_costs((SELECT g FROM city), source, '{1,1}', max_cost => 50)}),
		'<', 100 * 5,
		'as do other functions, in a lateral join');
	run('CREATE TABLE twin AS SELECT graph(0) AS g');
	extra_in('twin');
	is(run('SELECT graphs FROM kept'), 1, 'an equal value is the same graph');
};

subtest 'a changed value is another graph' => sub {
	my @steps = (
		[ 'UPDATE', 'UPDATE city SET g = graph(1)', 1 ],
		[ 'an open transaction', 'BEGIN; UPDATE city SET g = graph(2)', 2 ],
		[ 'a savepoint', 'SAVEPOINT s; UPDATE city SET g = graph(3)', 3 ],
		[ 'ROLLBACK TO', 'ROLLBACK TO s', 2 ],
		[ 'ROLLBACK', 'ROLLBACK', 1 ],
		[ 'TRUNCATE', 'TRUNCATE city; INSERT INTO city SELECT graph(4)', 4 ],
		[ 'VACUUM FULL', 'VACUUM FULL city', 4 ],
		[ 'DROP and CREATE', 'DROP TABLE city; CREATE TABLE city AS SELECT graph(5) AS g', 5 ]);

	for my $step (@steps)
	{
		run($step->[1]);
		is(extra_in('city'), $step->[2], $step->[0]);
	}

	run('CREATE MATERIALIZED VIEW latest AS SELECT public.graph(corner_cost(g)::int - '
		  . "$base + 10) AS g FROM city");
	is(extra_in('latest'), 15, 'a materialized view');

	run('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM city');
	$node->safe_psql('postgres', 'UPDATE city SET g = graph(0)');
	is(extra_in('city'), 5, 'an older snapshot keeps its value');
	run('COMMIT');
	is(extra_in('city'), 0, 'a newer one sees the update of another connection');

	run('REFRESH MATERIALIZED VIEW latest');
	is(extra_in('latest'), 10, 'REFRESH');
};

subtest "what is kept in a connection's own memory is bounded" => sub {
	reconnect();
	run('SET idaq.shared_memory = 0');
	is(extra_in('regions ORDER BY extra'), join("\n", 101 .. 106), 'six graphs in one query');
	is(run('SELECT graphs FROM kept'), 4, 'four stay open');
	ok(region_is_open(103), 'among them the oldest of the last four');
	ok(!region_is_open(101), 'but none before it');
	ok(region_is_open(103) && !region_is_open(104), 'the least recently used made way');

	my $limit_kb = int(3.5 * $size / 1024);

	run("SET idaq.max_memory = $limit_kb");
	is(extra_in('regions ORDER BY extra'), join("\n", 101 .. 106), 'the same in less memory');
	cmp_ok(run('SELECT bytes FROM kept'), '<=', $limit_kb * 1024, 'which bounds those kept');

	run('SET idaq.max_memory = ' . int($size / 1024));
	is(failure('SELECT corner_cost(g) FROM regions WHERE extra = 106'),
		'53400', 'an open graph counts against the limit');
	is(failure($route), '53400', 'so does opening one');
	is(run('SELECT graphs FROM kept'), 0, 'and neither stays');
	run('RESET idaq.max_memory');
};

subtest 'an error in mid-search spoils nothing' => sub {
	my $answer = 'SELECT sum(cost) FROM city, idaq_paths(%s, 77, ' . lambdas(20) . ', %s)';
	my $endless = 'SELECT count(%s) FROM city, generate_series(1, 10000) AS source, '
	  . 'idaq_%s(g, source, idaq_lambdas(2, 1000), %s)';
	my $expected = run(sprintf($answer, q{'grid'}, q{algorithm => 'dijkstra'}));
	my @failures = (
		[ '57014', 'statement_timeout = 100', '*', 'stats' ],
		[ '53400', 'temp_file_limit = 0', 'DISTINCT cost', 'paths' ],
		[ '53400', 'temp_file_limit = 0; SET LOCAL idaq.enable_scan = off', '*', 'paths' ],
		[ '53400', q{idaq.max_memory = '20MB'}, 'costs', 'costs' ]);

	reconnect();
	run('SET idaq.threads = 2');
	for my $algorithm (qw(dijkstra idaq idaq_vector))
	{
		my $option = "algorithm => '$algorithm'";

		for my $failure (@failures)
		{
			my ($state, $setting, $counted, $function) = @$failure;
			my $query = sprintf($endless, $counted, $function, $option);

			is(run(sprintf($answer, 'g', $option)), $expected, "$algorithm before $setting");
			is(run("BEGIN; SET LOCAL $setting;\nSELECT failure(\$q\$$query\$q\$);\nROLLBACK"),
				$state, "$algorithm fails under $setting");
		}
		is(run(sprintf($answer, 'g', $option)), $expected, "$algorithm afterwards");
	}
	is(failure(q{SELECT FROM city, idaq_paths(g, 1, '{1e308,1}')}), '22003', 'a cost overflows');
	cmp_ok(blocks($route), '<', 10, 'the graph stays open through an error');
};

$session->quit;
done_testing();
