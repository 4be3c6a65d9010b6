# Turn rules and prepared graphs on real networks, and timeouts while they are worked out.
use strict;
use warnings;

use Test::More;

use GisTest qw(missing);
use IdaqTest qw(start_node load_network make_grid lambdas);
use IdaqTest::Backend;

my $node = start_node('turns');

sub query
{
	my ($sql) = @_;

	return $node->safe_psql('postgres', $sql);
}

sub check_prepared
{
	my ($network) = @_;
	my $lambdas = lambdas(3, 4);
	my $ends = "ARRAY(SELECT source FROM $network ORDER BY md5(id::text) LIMIT 4)";

	is( query(
			qq{
			WITH graph AS MATERIALIZED (SELECT idaq_build_graph('$network') AS g, $ends AS ends),
			found AS (
				SELECT source, target, lambda_id, cost
				FROM graph, unnest(ARRAY[g, idaq_prepare_graph(g, $lambdas)]) AS v,
					idaq_routes(v, ends, ends, $lambdas), unnest(lambda_ids, costs) AS u (lambda_id, cost))
			SELECT count(*) > 12, bool_and(agree)
			FROM (SELECT count(*) = 2 AND max(cost) <= min(cost) * (1 + 1e-12) AS agree
				FROM found GROUP BY source, target, lambda_id) AS pairs}),
		't|t',
		"$network: a prepared graph gives the plain graph's costs");
	return;
}

# With an edge for each direction, both sides treat a U-turn as any other turn.
sub check_against_trsp
{
	is( query(
			q{
			CREATE EXTENSION pgrouting CASCADE;
			CREATE TABLE arcs AS
			SELECT 2 * id AS id, source, target, distance AS cost FROM manhattan WHERE distance >= 0
			UNION ALL
			SELECT 2 * id + 1, target, source, reverse_distance FROM manhattan WHERE reverse_distance >= 0;
			CREATE TABLE rules AS
			SELECT ARRAY[a.id, b.id] AS path, 300::float8 AS cost
			FROM arcs AS a JOIN arcs AS b ON b.source = a.target
			WHERE md5(a.id || ' ' || b.id) < '1' AND a.id <> b.id;
			CREATE TABLE ends AS SELECT ARRAY(SELECT source FROM arcs ORDER BY md5(id::text) LIMIT 3) AS ends;
			SELECT count(*) > 0, bool_and(coalesce(abs(ours.costs[1] - theirs.cost) < 1e-6, false))
			FROM (SELECT r.* FROM ends,
					idaq_routes(idaq_add_turns(idaq_build_graph('arcs'), 'rules'), ends, ends, '{1}') AS r
				WHERE source <> target) AS ours
			FULL JOIN (SELECT start_vid AS source, end_vid AS target, max(agg_cost) AS cost
				FROM ends, pgr_trsp('SELECT * FROM arcs', 'SELECT * FROM rules', ends, ends)
				GROUP BY 1, 2) AS theirs USING (source, target)}),
		't|t',
		'manhattan: penalties on two edges give the costs of pgr_trsp');
	return;
}

for my $network (qw(manhattan porto))
{
  SKIP:
	{
		skip "$network is not in IDAQ_DATA", 1 unless load_network($node, $network);
		check_prepared($network);
		check_against_trsp() if $network eq 'manhattan' && !missing($node, qw(postgis pgrouting));
	}
}

# Ever later timeouts strike in each phase, and none may spoil the answer that follows.
make_grid($node, 'grid', 30);

my $backend = IdaqTest::Backend->new($node);
my $ruled = q{idaq_add_turns(idaq_build_graph('grid'), 'SELECT ARRAY[e.id, f.id] AS path, 9 AS a
	FROM grid AS e JOIN grid AS f ON f.source = e.target WHERE (e.id + f.id) % 7 = 0')};
my $costs = q{SELECT costs FROM idaq_costs(%s, 1, '{1,2}', targets => '{900}')};
my $prepared = sprintf $costs, "idaq_prepare_graph($ruled, '{1,2}')";
my $timeout = 1;
my $state;

$timeout *= 1.2
  while ($state = $backend->sqlstate_of("SET LOCAL statement_timeout = $timeout \\; $prepared")) eq '57014';
cmp_ok($timeout, '>', 1, 'a timeout stops the work');
is( "$state " . $backend->query($prepared),
	'00000 ' . query(sprintf $costs, $ruled),
	'the right answer after timeouts at any moment');
$backend->quit;
done_testing();
