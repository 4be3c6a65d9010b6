#!/usr/bin/env perl
# Trips, matrices and isochrones between points in Manhattan, against pgRouting and PostGIS.
use strict;
use warnings;

use Test::More;

use GisTest qw(missing);
use IdaqTest qw(start_node load_network);

my $node = start_node('trips', conf => 'jit = off');
my @missing = missing($node, qw(postgis pgrouting));

plan skip_all => "needs @missing" if @missing;
plan skip_all => 'Manhattan is not in IDAQ_DATA' unless load_network($node, 'manhattan');

sub query
{
	my ($sql) = @_;

	return $node->safe_psql('postgres', $sql);
}

# In a plane, PostGIS can place the points exactly. Only the largest strongly connected part is kept,
# so that no point is moved. Each point lies a few metres from the inner part of some edge.
query(
	q{
	CREATE EXTENSION pgrouting CASCADE;
	CREATE EXTENSION idaq_postgis;
	CREATE FUNCTION agree(a float8, b float8) RETURNS bool RETURN coalesce(abs(a - b) < 1e-5, false);

	CREATE TABLE parts AS SELECT * FROM pgr_strongComponents(
		'SELECT id, source, target, distance AS cost, reverse_distance AS reverse_cost FROM manhattan');
	DELETE FROM parts WHERE component <> (SELECT mode() WITHIN GROUP (ORDER BY component) FROM parts);
	CREATE TABLE roads AS
	SELECT id, source, target, CASE WHEN distance < 0 THEN -1 ELSE ST_Length(line) END AS metres,
		bike_cost, CASE WHEN reverse_distance < 0 THEN -1 ELSE ST_Length(line) END AS reverse_metres,
		line AS geom
	FROM manhattan, ST_Transform(geom::geometry, 32618) AS line
	WHERE source IN (SELECT node FROM parts) AND target IN (SELECT node FROM parts) AND bike_cost >= 0;
	CREATE INDEX ON roads USING gist (geom);
	CREATE INDEX ON roads (id);
	ANALYZE roads;

	CREATE TABLE spots AS
	SELECT row_number() OVER (ORDER BY seed) AS pid, * FROM (
		SELECT DISTINCT ON (edge_id) seed, point, edge_id, ST_LineLocatePoint(line, point) AS fraction,
			ST_ClosestPoint(line, point) AS place
		FROM (SELECT hashint8(id) AS seed, ST_Translate(ST_LineInterpolatePoint(geom, 0.37), 2, 1) AS point
				FROM roads WHERE ST_Length(geom) > 30 ORDER BY 1 LIMIT 45) AS p,
			LATERAL (SELECT id AS edge_id, geom AS line FROM roads ORDER BY geom <-> point LIMIT 1) AS nearest
		WHERE ST_LineLocatePoint(line, point) BETWEEN 0.01 AND 0.99
		ORDER BY edge_id) AS placed
	ORDER BY seed LIMIT 40;

	CREATE TABLE weights (lambda_id, per_metre, per_bike_cost) AS VALUES (1, 1, 0), (2, 1, 4);
	CREATE VIEW weighted AS
	SELECT lambda_id, format('SELECT id, source, target,
		CASE WHEN metres < 0 THEN -1 ELSE %1$s * metres + %2$s * bike_cost END AS cost,
		CASE WHEN reverse_metres < 0 THEN -1 ELSE %1$s * reverse_metres + %2$s * bike_cost END AS reverse_cost
		FROM roads', per_metre, per_bike_cost) AS edges
	FROM weights;
	CREATE TABLE expected AS
	SELECT lambda_id, -start_pid AS origin, -end_pid AS destination, agg_cost
	FROM weighted, (SELECT array_agg(-pid) AS pids FROM spots) AS s,
		pgr_withPointsCost(edges, 'SELECT pid, edge_id, fraction FROM spots', pids, pids);

	CREATE TABLE graphs (input, graph) AS
	VALUES ('table', NULL), ('stored', idaq_build_graph('roads')),
		('prepared', idaq_prepare_graph(idaq_build_graph('roads'), '{{1,0},{1,4}}'))});

is(query('SELECT count(*) FROM expected'), 2 * 40 * 39, 'pgRouting joins all pairs of points');

for my $input (qw(table stored prepared))
{
	my $options = "'{{1,0},{1,4}}', graph => (SELECT graph FROM graphs WHERE input = '$input')";

	for my $algorithm (qw(auto dijkstra idaq idaq_vector))
	{
		is( query(
				qq{
				SELECT count(*) FILTER (WHERE agree(costs[lambda_id], agg_cost))
				FROM (SELECT array_agg(point ORDER BY pid) AS points FROM spots) AS s,
					idaq_trip_costs('roads', points, points, $options, algorithm => '$algorithm')
					JOIN expected USING (origin, destination)}),
			2 * 40 * 39,
			"$input, $algorithm: the matrix is pgRouting's");
	}
	is( query(
			qq{
			SELECT count(*) FILTER (WHERE agree(cost, agg_cost)),
				bool_and(agree(ST_Length(geom), totals[1])),
				bool_and(agree(ST_Distance(ST_StartPoint(geom), a.place), 0)
					AND agree(ST_Distance(ST_EndPoint(geom), b.place), 0))
			FROM spots AS a JOIN spots AS b ON b.pid = a.pid % 40 + 1
				CROSS JOIN idaq_trip('roads', ARRAY[a.point, b.point], $options)
				CROSS JOIN unnest(lambda_ids, costs) AS c (lambda_id, cost)
				JOIN expected AS e ON (e.lambda_id, origin, destination) = (c.lambda_id, a.pid, b.pid)}),
		'80|t|t',
		"$input: trips cost the same, and their lines have that length and those ends");
	is( query(
			qq{
			SELECT bool_and(ST_DWithin(streets, b.place, 1e-6) = (agg_cost <= max_cost)),
				count(DISTINCT agg_cost <= max_cost), bool_and(covered)
			FROM (SELECT *, ST_IsValid(area) AND ST_Covers(area, streets) AS covered
					FROM idaq_isochrones('roads', ARRAY(SELECT point FROM spots WHERE pid = 1),
						max_costs => '{700,2000}', lambdas => $options) OFFSET 0) AS reach
				JOIN expected USING (lambda_id) JOIN spots AS b ON b.pid = destination
			WHERE origin = 1}),
		't|2|t',
		"$input: isochrones hold just the points within reach, in valid areas");
}

done_testing();
