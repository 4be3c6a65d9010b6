#!/usr/bin/env perl
# The frontier and the Pareto set of a long trip on each real network, held against idaq_routes.
use strict;
use warnings;

use IdaqTest qw(start_node load_network);
use Test::More;

my $node = start_node('main');

# Manhattan's Pareto set in all four objectives is too large for a test.
my %pareto_objectives = (
	manhattan => 'distance,bike_cost,highway_cost',
	porto => 'distance,time_ds,highway_cost,stress');

sub answer
{
	my ($query) = @_;

	return $node->safe_psql('postgres', $query);
}

answer(
	q{
	CREATE FUNCTION dot(a float8[], b float8[]) RETURNS float8 LANGUAGE sql IMMUTABLE
		RETURN a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4];
	CREATE FUNCTION covers(a float8[], b float8[]) RETURNS boolean LANGUAGE sql IMMUTABLE
		RETURN a[1] <= b[1] * (1 + 1e-12) AND a[2] <= b[2] * (1 + 1e-12)
			AND a[3] <= b[3] * (1 + 1e-12) AND coalesce(a[4] <= b[4] * (1 + 1e-12), true);

	-- Cubes favour the edges of weight space, and the 84 even mixes add weights of zero.
	SELECT setseed(0.6);
	CREATE TABLE sample AS
	SELECT array_agg(ARRAY[random() ^ 3, random() ^ 3, random() ^ 3, random() ^ 3])
		|| idaq_lambdas(4, 6) AS l
	FROM generate_series(1, 1000)});

sub check_frontier
{
	my ($name, $trip) = @_;

	answer(
		qq{
		CREATE TABLE best AS
		SELECT id, ARRAY[l[id][1], l[id][2], l[id][3], l[id][4]] AS lambda, cost
		FROM sample, idaq_routes('$name', $trip, l), unnest(lambda_ids, costs) AS u (id, cost);
		CREATE TABLE frontier AS
		SELECT tolerance, f.*
		FROM unnest('{0, 0.002, 0.02}'::float8[]) AS tolerance,
			idaq_frontier('$name', $trip, tolerance => tolerance) AS f});
	is( answer(
			q{
			SELECT count(*) FILTER (WHERE ratio BETWEEN 1 - 1e-11 AND 1 + tolerance + 1e-11)
			FROM (SELECT tolerance, min(dot(best.lambda, totals) / cost) AS ratio
				FROM best, frontier GROUP BY tolerance, id) AS ratios}),
		3 * 1084,
		"$name: no sampled lambda beats the frontier by more than the tolerance");
	is( answer(
			qq{
			WITH r AS MATERIALIZED (
				SELECT tolerance, lambda_ids, totals
				FROM (SELECT tolerance, array_agg(lambda ORDER BY route_id) AS lambdas
						FROM frontier GROUP BY tolerance) AS l,
					idaq_routes('$name', $trip, lambdas, algorithm => 'dijkstra'))
			SELECT bool_and(covers(r.totals, f.totals) AND covers(f.totals, r.totals))
			FROM r, frontier AS f
			WHERE f.tolerance = r.tolerance AND f.route_id = ANY (r.lambda_ids)}),
		't',
		"$name: each route is the best for its own lambda");
	cmp_ok(answer('SELECT count(*) FROM frontier WHERE tolerance = 0.02'),
		'<=', 8, "$name: a tolerance of 2% leaves a handful");
	is( answer(
			qq{
			SET idaq.threads = 2;
			SET idaq.kernel = portable;
			SELECT array_agg((lambda, edge_ids) ORDER BY route_id) = array(
				SELECT (lambda, edge_ids) FROM idaq_frontier(idaq_build_graph('$name'), $trip))
			FROM frontier WHERE tolerance = 0}),
		't',
		"$name: a stored graph, threads and the portable kernel change nothing");
	answer('DROP TABLE best, frontier');
	return;
}

sub check_pareto
{
	my ($name, $trip) = @_;
	my $arguments = "'$name', $trip, objectives => '{$pareto_objectives{$name}}'";

	answer("CREATE TABLE pareto AS SELECT route_id, totals FROM idaq_pareto($arguments)");
	is( answer(
			qq{
			SELECT bool_and(EXISTS (SELECT FROM pareto AS p
				WHERE covers(p.totals, f.totals) AND covers(f.totals, p.totals)))
			FROM idaq_frontier($arguments) AS f}),
		't',
		"$name: the frontier is a subset of the Pareto set");
	is( answer(
			q{
			SELECT count(*) FROM pareto AS a, pareto AS b
			WHERE b.route_id % 5 = 0 AND a.route_id <> b.route_id AND covers(a.totals, b.totals)}),
		0,
		"$name: no route dominates another");
	is( answer(
			qq{
			SELECT bool_and(array(SELECT covers(totals, p.totals) FROM idaq_pareto($arguments,
				limits => p.totals)) = '{t}')
			FROM pareto AS p WHERE route_id % 200 = 1}),
		't',
		"$name: with a route's totals as limits, only that route is left");
	answer('DROP TABLE pareto');
	return;
}

for my $name (sort keys %pareto_objectives)
{
	my $ends = load_network($node, $name) or plan skip_all => 'the real networks are absent';

	check_frontier($name, "$ends->{source}, $ends->{target}");
	check_pareto($name, "$ends->{source}, $ends->{target}");
}

done_testing();
