#!/usr/bin/env perl
# Tables work as osm2pgrouting and shp2pgsql make them.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;

use GisTest qw(missing run_tool import_osm);
use IdaqTest qw(start_node);

my $node = start_node('imports');
my @missing = missing($node, qw(postgis pgrouting osm2pgrouting pgsql2shp shp2pgsql));

plan skip_all => "needs @missing" if @missing;

sub query
{
	my ($sql) = @_;

	return $node->safe_psql('postgres', $sql);
}

import_osm($node, 'postgres', 'test/data/village.osm');
query(
	q{
	CREATE EXTENSION idaq_postgis;
	CREATE TABLE trips AS
	SELECT a.the_geom AS origin, b.the_geom AS destination, agg_cost AS seconds
	FROM pgr_dijkstraCost(
		'SELECT gid AS id, source, target, cost_s AS cost, reverse_cost_s AS reverse_cost FROM ways',
		ARRAY(SELECT id FROM ways_vertices_pgr), ARRAY(SELECT id FROM ways_vertices_pgr))
	JOIN ways_vertices_pgr AS a ON a.id = start_vid JOIN ways_vertices_pgr AS b ON b.id = end_vid});

my $trips = 12 * 11 + 2;

is(query('SELECT count(*) FROM trips'), $trips, 'pgRouting joins the 12 corners, and the yard');

# $point turns a point of the village, %s, into what the user would pass.
sub check_table
{
	my ($table, $objectives, $point, $shape) = @_;
	my ($origin, $destination) = map { sprintf $point, $_ } qw(origin destination);
	my $vertex = sprintf $point, 'the_geom';

	is( query(
			"SELECT count(*) FROM ways_vertices_pgr WHERE id = idaq_nearest_node('$table', $vertex)"),
		14,
		"$table: each vertex is its own nearest node");
	is( query(
			qq{
			SELECT count(*), ST_GeometryType(geom), ST_SRID(geom), ST_NDims(geom)
			FROM trips, idaq_route_lines('$table', $origin, $destination, '{0, 1}', $objectives),
				ST_SetSRID(ST_Force2D(geom), 4326) AS line
			WHERE abs(costs[1] - seconds) < 1e-6
				AND abs(ST_Length(line::geography) - totals[1]) < 1e-6
				AND ST_DWithin(ST_StartPoint(line), origin, 1e-9)
				AND ST_DWithin(ST_EndPoint(line), destination, 1e-9)
			GROUP BY 2, 3, 4}),
		"$trips|ST_LineString|$shape",
		"$table: each trip has pgRouting's cost, and one line of its length between its ends");
	return;
}

check_table('ways', "ARRAY['length_m', 'cost_s']", '%s', '4326|2');
is( query(
		q{SELECT ST_AsText(ST_StartPoint(geom)) FROM idaq_route_lines('ways',
			'POINT(8.5395 47.3698)', 'POINT(8.546 47.372)', '{1}', ARRAY['cost_s'])}),
	'POINT(8.54 47.37)',
	'a trip from the yard starts at the nearest corner');

# A shapefile's column names have ten letters at most, which leaves two after "reverse_".
sub import_shapefile
{
	my ($table, $geometry, @options) = @_;
	my $file = PostgreSQL::Test::Utils::tempdir() . "/$table";

	run_tool(
		'pgsql2shp', '-f', $file, '-h', $node->host, '-p', $node->port, 'postgres',
		qq{SELECT source, target, name, length_m AS m, cost_s AS s, reverse_cost_s AS reverse_s,
			CASE WHEN gid % 2 = 0 THEN $geometry ELSE ST_Reverse($geometry) END AS geom FROM ways}
	);
	query(run_tool('shp2pgsql', @options, $file, $table));
	is(query("SELECT DISTINCT ST_GeometryType(geom) FROM $table"),
		'ST_MultiLineString', "$table: shp2pgsql wrote MultiLineStrings");
	return;
}

import_shapefile('plain', 'the_geom');
check_table('plain', 'NULL', 'ST_SetSRID(%s, 0)', '0|2');

import_shapefile('with_height', 'ST_Force3D(the_geom)', '-s', '4326', '-I');
check_table('with_height', 'NULL', 'ST_Transform(%s, 3857)', '4326|4');

done_testing();
