# The scan node where it takes a second connection, a new one, or a look at the backend's threads.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid);
use IdaqTest::Backend;
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'needs /proc' unless -d "/proc/$$/task";

my $node = start_node('scan');

sub run { return $node->safe_psql('postgres', shift); }

make_grid($node, 'grid', 40);
run(q{CREATE TABLE line AS
	SELECT i AS id, i AS source, i + 1 AS target, 2 AS a FROM generate_series(1, 4) AS i});

my $farthest = q{SELECT max(cost) FROM idaq_paths('line', 1, '{1}')};

like(run("EXPLAIN $farthest"), qr/Custom Scan \(idaq\)/, 'a first query gets it, with no preloading');
like(run("SET idaq.enable_scan = off; EXPLAIN $farthest"),
	qr/Function Scan/, 'unless it was turned off before the library was loaded');

subtest 'a row that another transaction has changed is worked out again' => sub {
	my $backend = IdaqTest::Backend->new($node);
	my $other = IdaqTest::Backend->new($node);

	run('CREATE TABLE stops (stop bigint, cost float8); INSERT INTO stops VALUES (1)');
	for my $assignment (
		q{(SELECT cost FROM idaq_paths('line', 1, '{1}') WHERE node = stop)},
		q{(SELECT 8 - max(cost) FROM idaq_paths('line', stop, '{1}'))},
		q{p.cost + stop - 3 FROM idaq_paths('line', 1, '{1}') AS p WHERE p.node = 3})
	{
		run('UPDATE stops SET stop = 1, cost = NULL');
		$other->query('BEGIN; UPDATE stops SET stop = 3');
		$backend->start("UPDATE stops SET cost = $assignment");
		$node->poll_query_until('postgres', 'SELECT count(*) = 1 FROM pg_locks WHERE NOT granted');
		$other->query('COMMIT');
		is($backend->finish . ' ' . run('SELECT cost FROM stops'), '00000 4', $assignment);
	}
	$_->quit for $backend, $other;
};

subtest 'a cached plan follows the extension' => sub {
	my $backend = IdaqTest::Backend->new($node, "PREPARE farthest AS $farthest");

	is($backend->query('EXECUTE farthest'), 8, 'at first');
	run('DROP EXTENSION idaq');
	is($backend->sqlstate_of('EXECUTE farthest'), '42883', 'when it is dropped');
	run(q{CREATE EXTENSION idaq VERSION '0.1.0'});
	is($backend->query('EXECUTE farthest'), 8, 'when an older version is created');
	run('ALTER EXTENSION idaq UPDATE');
	is($backend->query('EXECUTE farthest'), 8, 'when that is updated');
	like($backend->query('EXPLAIN EXECUTE farthest'), qr/Custom Scan/, 'and it is still a scan');
	$backend->quit;
};

my ($cpus) = run_command([ 'getconf', '_NPROCESSORS_ONLN' ]);
my $call = 'idaq_paths((SELECT g FROM city), 1, idaq_lambdas(2, 63))';
my $sum = "SELECT sum(cost::numeric(20, 6)) FROM $call";

run(q{CREATE TABLE city AS SELECT idaq_build_graph('grid') AS g});

my $expected = run("SET idaq.enable_scan = off; $sum");

sub paused_backend
{
	my ($options) = @_;
	my $backend = IdaqTest::Backend->new($node, 'SET idaq.threads = 2');

	$backend->query("BEGIN; SAVEPOINT s; DECLARE c $options FOR SELECT cost FROM $call; FETCH c");
	die 'the paused search has no thread' if $backend->threads == 0;
	return $backend;
}

sub graph_is_released
{
	my ($label) = @_;

	return ok($node->poll_query_until('postgres', 'SELECT sum(calls) = 0 FROM idaq_shared_graphs'),
		"the graph is released $label");
}

SKIP:
{
	skip 'needs two CPUs', 1 if $cpus < 2;

	for my $case (
		[ 'NO SCROLL CURSOR', 'CLOSE c', '00000' ],
		[ 'CURSOR', 'COMMIT', '00000' ],
		[ 'CURSOR WITH HOLD', 'COMMIT', '00000' ],
		[ 'SCROLL CURSOR', 'ROLLBACK TO s', '00000' ],
		[ 'CURSOR', 'SELECT 1 / 0', '22012' ],
		[ 'CURSOR', 'SET statement_timeout = 20; SELECT pg_sleep(60)', '57014' ])
	{
		my ($options, $end, $state) = @$case;
		my $backend = paused_backend($options);

		is($backend->sqlstate_of($end), $state, "$options: $end");
		ok($backend->wait_until('no thread is left', sub { $backend->threads == 0 }),
			'no thread is left');
		graph_is_released('then');
		$backend->sqlstate_of('ROLLBACK');
		is($backend->query($sum), $expected, 'and the next search is right');
		$backend->quit;
	}

	my $backend = paused_backend('NO SCROLL CURSOR');

	is($backend->query($sum), $expected, 'a second search runs beside a paused one');
	is($backend->query('MOVE ALL c; \echo :ROW_COUNT'), 64 * 1600 - 1, 'which then goes on');
	$backend->quit;

	$backend = paused_backend('CURSOR');
	$backend->interrupt('terminate');
	graph_is_released('when a backend is terminated in a pause');

	$backend = paused_backend('CURSOR');
	$backend->quit;
	graph_is_released('when its client leaves');

	is( run(qq{SET idaq.threads = 2;
			SELECT count(DISTINCT (SELECT sum(lambda_id * ordinality) FROM $call WITH ORDINALITY
				WHERE node > -i)) FROM generate_series(1, 3) AS i}),
		1,
		'rows keep their numbers at a rescan, whichever thread is first');
}

unlike(slurp_file($node->logfile), qr/terminated by signal|WARNING:.*(?:leak|not closed)/,
	'nothing crashed or leaked');
done_testing();
