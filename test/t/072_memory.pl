# idaq.max_memory bounds the backend's real growth, calls leak nothing, and rows spill to disk.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid);
use IdaqTest::Backend;
use IdaqTest::Calls qw(load_calls calls draw_grid);
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'needs /proc' unless -e "/proc/$$/clear_refs";

# Shared buffers count as resident, so there are few.
my $node = start_node('memory', conf => "shared_buffers = '1MB'\nwork_mem = '256kB'");
my $side = 250;

load_calls($node);
make_grid($node, 'grid', $side);
$node->safe_psql(
	'postgres', q{
	CREATE TABLE graphs AS
	SELECT idaq_build_graph('grid') AS grid, idaq_build_graph('streets') AS streets});

# Returns a query's SQLSTATE and the most that a new backend grew by, in MB.
sub growth_of
{
	my ($query, $settings) = @_;
	my $backend = IdaqTest::Backend->new($node,
		"SELECT harness.outcomes('streets'); $settings");

	append_to_file('/proc/' . $backend->pid . '/clear_refs', '5');

	my $before = $backend->status('VmRSS');
	my $state = $backend->sqlstate_of("SELECT count(*) FROM ($query) AS r");
	my $growth = ($backend->status('VmHWM') - $before) / 1024;

	$backend->quit;
	return ($state, $growth);
}

# Shared buffers, work_mem, catalog caches and program text are not the call's.
my $slack = 4;
my %large = (
	draw_grid($node, 'grid', $side),
	edges => 'grid',
	graph => '(SELECT grid FROM graphs)',
	target => 60 * $side + 60,
	targets => '{' . $side * $side . '}');
my %seen;

sub check_limit
{
	my ($label, $query, $limit) = @_;
	my ($state, $growth) =
	  growth_of($query, "SET idaq.max_memory = '${limit}MB'; SET idaq.threads = 2");

	$seen{$state}++;
	cmp_ok($growth, '<=', $limit + $slack, "$label stays within $limit MB (SQLSTATE $state)");
	return;
}

for my $call (calls($node, %large))
{
	check_limit($call->{label}, $call->{query}, $_) for 8, 40;
}
for my $algorithm (qw(dijkstra idaq idaq_vector))
{
	check_limit("a wide matrix by $algorithm",
		"SELECT idaq_costs('grid', 1, idaq_lambdas(2, 999), algorithm => '$algorithm')", 100);
}
is_deeply([ sort keys %seen ], [ '00000', '53400' ], 'some calls fit, and the others are refused');

my $rows = "SELECT * FROM idaq_paths('grid', 1, idaq_lambdas(2, 39))";
my $stored = 'SET idaq.enable_scan = off;';
my ($state, $growth) = growth_of($rows, "SET idaq.max_memory = '40MB'; SET temp_file_limit = 0");

is($state, '00000', 'the scan needs no file for its rows');
cmp_ok($growth, '<=', 40 + $slack, 'and no memory');
($state, $growth) = growth_of($rows, "$stored SET idaq.max_memory = '40MB'");

is($state, '00000', 'without it, over 100 MB of rows do not count against idaq.max_memory');
cmp_ok($growth, '<=', 40 + $slack, 'they spill to disk');
is((growth_of($rows, "$stored SET temp_file_limit = '10MB'"))[0], '53400', 'within temp_file_limit');
is($node->safe_psql('postgres', 'SELECT count(*) FROM pg_ls_tmpdir()'), 0, 'and leave no file');

# The contexts show a leak of a few bytes a call; the kernel's figure shows one outside them.
$node->safe_psql(
	'postgres', q{
	CREATE FUNCTION memory_in_use() RETURNS bigint[] LANGUAGE sql
	RETURN ARRAY[(SELECT sum(used_bytes) FROM pg_backend_memory_contexts),
		1024 * substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::bigint];

	CREATE FUNCTION catch_errors(queries text[], count integer) RETURNS SETOF bigint[]
	LANGUAGE plpgsql AS $$
	BEGIN
		FOR i IN 1 .. count LOOP
			BEGIN
				EXECUTE queries[1 + i % cardinality(queries)];
				RAISE 'no error in %', queries[1 + i % cardinality(queries)];
			EXCEPTION WHEN data_exception OR configuration_limit_exceeded THEN
			END;
			IF i IN (count / 20, count / 10, count) THEN
				RETURN NEXT memory_in_use();
			END IF;
		END LOOP;
	END $$});

# Compares the last two readings that the SQL prints; those before them warm up.
sub check_flat
{
	my ($label, $sql) = @_;
	my $output = $node->safe_psql('postgres', $sql);
	my ($used, $resident, $used_after, $resident_after) =
	  ($output =~ /^\{(\d+),(\d+)\}$/mg)[ -4 .. -1 ];

	cmp_ok($used_after - $used, '<', 16 * 1024, "$label: the memory contexts stay flat");
	cmp_ok($resident_after - $resident, '<', 1024 * 1024, "$label: resident memory stays flat");
	return;
}

my @small = calls($node, graph => '(SELECT streets FROM graphs)');

check_flat(
	'10,000 statements',
	join '',
	map {
		"SELECT count(*) FROM ($small[$_ % @small]{query}) AS r;\n"
		  . ($_ % 1000 ? '' : "SELECT memory_in_use();\n") x ($_ <= 2000 || $_ == 10000)
	} 1 .. 10000);

for my $call (calls($node, graph => 'o.graph'))
{
	my $query = $call->{query} =~ s/'public.streets'/o.edges/r;
	my $count = $call->{extension} eq 'idaq' ? 10000 : 1000;

	check_flat(
		"$count times $call->{label} in a LATERAL join", qq{
		SELECT CASE WHEN i IN (100, 200, $count) AND r.count > 0 THEN memory_in_use() END
		FROM (SELECT generate_series(1, $count) AS i, 'streets' AS edges, streets AS graph
				FROM graphs OFFSET 0) AS o,
			LATERAL (SELECT count(*) FROM ($query OFFSET 0) AS r) AS r});
}

# The errors come from the arguments, from the last edge and from the end of the search.
my @failing = (
	(grep { $_->{query} =~ /lambdas =>/ } calls($node, lambdas => '{1,2,3}')),
	(
		grep { $_->{query} =~ /lambdas =>/ && $_->{name} ne 'idaq_prepare_graph' } calls(
			$node,
			graph => '(SELECT streets FROM graphs)',
			lambdas => '{{1,1},{1,2},{1e308,1e308}}')),
	(
		grep { $_->{name} !~ /nearest_node|geometry|snap|topology/ } calls(
			$node,
			edges => 'SELECT id, source, target, nullif(a, 4096) AS a, b, geom FROM streets')));
my $queries = join ', ', map { "\$query\$$_->{query}\$query\$" } @failing;

check_flat('10,000 caught errors',
	"SET idaq.threads = 2; SELECT catch_errors(ARRAY[$queries], 10000)");

done_testing();
