#!/usr/bin/env perl
# Trees, routes and lines on real street networks, against pgRouting and PostGIS.
use strict;
use warnings;

use Test::More;

use GisTest qw(missing);
use IdaqTest qw(start_node load_network);

my $node = start_node('networks', conf => "work_mem = 128MB\nshared_buffers = 128MB");
my @missing = missing($node, qw(postgis pgrouting));

plan skip_all => "needs @missing" if @missing;

my %objectives = (
	manhattan => [qw(distance bike_cost highway_cost building_cost)],
	porto => [qw(distance time_ds highway_cost stress)]);
my %ends = map { $_ => scalar load_network($node, $_) } keys %objectives;

plan skip_all => 'the real networks are not in IDAQ_DATA' if grep { !$_ } values %ends;

sub query
{
	my ($sql) = @_;

	return $node->safe_psql('postgres', $sql);
}

# Each objective alone, and mixes of similar and of very different weights.
query(
	q{
	CREATE EXTENSION pgrouting CASCADE;
	CREATE EXTENSION idaq_postgis;
	CREATE FUNCTION agree(a float8, b float8) RETURNS bool
	RETURN coalesce(abs(a - b) <= 1e-9 * greatest(a, b), false);

	SELECT setseed(0.5);
	CREATE TABLE weights AS
	SELECT i AS lambda_id, array_agg(CASE WHEN i <= 4 THEN (i = j)::int
		WHEN i <= 12 THEN 0.1 + random() ELSE 100 ^ random() END ORDER BY j) AS w
	FROM generate_series(1, 18) AS i, generate_series(1, 4) AS j GROUP BY i;
	CREATE FUNCTION lambdas() RETURNS float8[]
	RETURN (SELECT array_agg(w ORDER BY lambda_id) FROM weights);

	CREATE FUNCTION weighted(w float8[]) RETURNS text
	RETURN format('SELECT id, source, target, %s * a + %s * b + %s * c + %s * d AS cost FROM arcs',
		VARIADIC w)});

# The table "arcs" has a row for each open direction, made without the extension's reader.
sub make_arcs
{
	my ($network) = @_;
	my ($first, @others) = @{ $objectives{$network} };
	my $others = join ', ', @others;

	query(
		qq{
		DROP TABLE IF EXISTS arcs, expected, routes;
		CREATE TABLE arcs (id, source, target, a, b, c, d) AS
		SELECT id, source, target, $first, $others FROM $network
		UNION ALL
		SELECT id, target, source, reverse_$first, $others FROM $network;
		DELETE FROM arcs WHERE least(a, b, c, d) < 0;
		ANALYZE arcs});
	return;
}

sub check_trees
{
	my ($network, $source, $engine, $kernel) = @_;

	is( query(
			qq{
			SET idaq.kernel = $kernel;
			SELECT count(*), count(*) FILTER (WHERE NOT agree(cost, agg_cost))
			FROM idaq_paths('$network', $source, lambdas(), algorithm => '$engine')
			FULL JOIN expected USING (lambda_id, node)}),
		query('SELECT count(*), 0 FROM expected'),
		"$network, $engine, $kernel kernel: idaq_paths equals pgr_drivingDistance");
	return;
}

sub check_routes
{
	my ($network, $source, $engine) = @_;
	my $name = "$network, $engine";

	query(
		qq{
		DROP TABLE IF EXISTS routes;
		CREATE TABLE routes AS
		SELECT * FROM idaq_routes('$network', ARRAY[$source], ARRAY(SELECT DISTINCT target FROM trips),
			lambdas(), algorithm => '$engine')});
	is( query(
			qq{
			SELECT count(*), count(*) FILTER (WHERE NOT (agree(served.cost, trips.agg_cost)
				AND agree(served.cost, paths.cost)
				AND agree(served.cost, (SELECT sum(x * y) FROM unnest(w, totals) AS u (x, y)))))
			FROM (routes CROSS JOIN unnest(lambda_ids, costs) AS served (lambda_id, cost))
			FULL JOIN trips USING (lambda_id, target)
			JOIN weights USING (lambda_id)
			LEFT JOIN idaq_paths('$network', $source, lambdas(), algorithm => '$engine') AS paths
				ON (paths.lambda_id, paths.node) = (weights.lambda_id, target)}),
		query('SELECT count(*), 0 FROM trips'),
		"$name: each route's cost is that of pgr_dijkstra, of idaq_paths and of its totals");
	is( query(
			q{
			SELECT count(*) FROM routes JOIN (
				SELECT route_id, count(*) AS arc_count, ARRAY[sum(a), sum(b), sum(c), sum(d)] AS sums
				FROM routes CROSS JOIN unnest(edge_ids, node_ids, node_ids[2:]) AS s (id, tail, head)
				JOIN arcs ON (arcs.id, arcs.source, arcs.target) = (s.id, tail, head)
				GROUP BY route_id) AS summed USING (route_id)
			WHERE arc_count = cardinality(edge_ids)
				AND (node_ids[1], node_ids[arc_count + 1]) = (source, target)
				AND (SELECT bool_and(agree(x, y)) FROM unnest(sums, totals) AS u (x, y))}),
		query('SELECT count(*) FROM routes'),
		"$name: each route follows open arcs, and its totals are their sums");
	return;
}

sub check_network
{
	my ($network) = @_;
	my ($source, $target) = @{ $ends{$network} }{qw(source target)};

	make_arcs($network);
	query(
		qq{
		CREATE UNLOGGED TABLE expected AS
		SELECT lambda_id, node, agg_cost FROM weights, pgr_drivingDistance(weighted(w), $source, 1e300);
		ANALYZE expected;
		DROP TABLE IF EXISTS trips;
		CREATE TABLE trips AS
		SELECT lambda_id, end_vid AS target, agg_cost
		FROM weights, pgr_dijkstra(weighted(w), $source, $target || ARRAY(
			SELECT node FROM expected WHERE lambda_id = 1 ORDER BY md5(node::text) LIMIT 15))
		WHERE edge = -1});
	is(query('SELECT count(*) FROM trips'), 18 * 16, "$network: pgRouting reaches every target");
	for my $engine (qw(dijkstra idaq idaq_vector))
	{
		check_trees($network, $source, $engine, $_) for qw(auto portable);
		check_routes($network, $source, $engine);
	}
	return;
}

check_network('porto');
check_network('manhattan');

# Manhattan's lines run from source to target. In "scrambled" half of them do not.
query(
	q{
	ALTER TABLE manhattan ALTER geom TYPE geometry;
	CREATE TABLE scrambled AS TABLE manhattan;
	UPDATE scrambled SET geom = ST_Reverse(geom) WHERE md5(id::text) < '8';
	CREATE INDEX ON scrambled USING gist (geom);
	CREATE INDEX ON scrambled (id);
	CREATE TABLE nodes (node, point) AS
	SELECT source, ST_StartPoint(geom) FROM manhattan
	UNION SELECT target, ST_EndPoint(geom) FROM manhattan;
	CREATE INDEX ON nodes USING gist ((point::geography));
	CREATE TABLE clicks AS
	SELECT i, ST_SetSRID(ST_Point(-74.01 + 0.044 * (i * 0.618034 % 1)::float8,
		40.737 + 0.021 * (i * 0.414214 % 1)::float8), 4326) AS click
	FROM generate_series(1, 200) AS i;
	ANALYZE;

	CREATE TABLE lines AS
	SELECT routes.*, idaq_geometry('scrambled', node_ids, edge_ids) AS geom FROM routes});

my $route_count = query('SELECT count(*) FROM routes');

# The file's lengths are rounded to centimetres.
is( query(
		q{
		SELECT count(*) FROM lines
		WHERE abs(ST_Length(geom::geography) - totals[1]) <= 0.005 * cardinality(edge_ids)
			AND agree(ST_Length(geom), (SELECT sum(ST_Length(e.geom))
				FROM unnest(edge_ids) AS id JOIN scrambled AS e USING (id)))}),
	$route_count,
	"each line is as long as its route's distance, and as its edges");
is( query(
		q{
		SELECT count(*) FROM lines
		WHERE ST_OrderingEquals(geom, (
			SELECT ST_RemoveRepeatedPoints(ST_MakeLine(
				CASE WHEN e.source = tail THEN e.geom ELSE ST_Reverse(e.geom) END ORDER BY seq))
			FROM unnest(edge_ids, node_ids) WITH ORDINALITY AS s (id, tail, seq)
			JOIN manhattan AS e USING (id)))}),
	$route_count,
	'each line has the vertices of its edges in travel order');
is( query(
		qq{
		SELECT count(*) FROM lines JOIN idaq_route_lines('scrambled',
			(SELECT point FROM nodes WHERE node = $ends{manhattan}{source}),
			(SELECT point FROM nodes WHERE node = $ends{manhattan}{target}), lambdas()) AS drawn
			USING (lambda_ids, costs, totals)
		WHERE ST_OrderingEquals(lines.geom, drawn.geom)}),
	query("SELECT count(*) FROM routes WHERE target = $ends{manhattan}{target}"),
	'idaq_route_lines equals idaq_routes with idaq_geometry');

# A scrap of one edge has no neighbour to show its direction, so either of its nodes may come.
is( query(
		q{
		SELECT count(*) FROM clicks, idaq_nearest_node('scrambled', click) AS found,
			LATERAL (SELECT node FROM nodes WHERE ST_DWithin(point::geography, click::geography, 400)
				ORDER BY ST_Distance(point::geography, click::geography) LIMIT 1) AS nearest
		WHERE found = node OR (SELECT bool_and(ARRAY[source, target] <@ ARRAY[found, node])
			FROM manhattan WHERE source IN (found, node) OR target IN (found, node))}),
	200,
	'the nearest node is the nearest on the ground');
is( query(
		q{
		SELECT count(*) FROM clicks AS a JOIN clicks AS b ON b.i = a.i + 100,
			idaq_route_lines('scrambled', a.click, b.click, '{1, 1, 1, 1}')
		WHERE ST_DWithin(ST_StartPoint(geom)::geography, a.click::geography, 400)
			AND ST_DWithin(ST_EndPoint(geom)::geography, b.click::geography, 400)}),
	100,
	'any two clicks give a route between them');

done_testing();
