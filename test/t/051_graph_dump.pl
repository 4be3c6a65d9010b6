#!/usr/bin/env perl
# Graphs survive COPY, dump and restore; the extensions can be dropped.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid lambdas);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
my $directory = PostgreSQL::Test::Utils::tempdir;

sub run
{
	my ($sql, $database) = @_;

	return $node->safe_psql($database // 'postgres', $sql);
}

# The value is larger than the pieces in which input and output work.
make_grid($node, 'grid', 120);
run(q{
	CREATE TABLE city AS SELECT idaq_build_graph('grid') AS g;
	CREATE MATERIALIZED VIEW qualified AS SELECT idaq_build_graph('public.grid') AS g;
	CREATE MATERIALIZED VIEW bound AS SELECT idaq_build_graph('grid'::regclass::text) AS g;
	CREATE VIEW trip AS SELECT r.* FROM city, idaq_routes(g, 1, 14400, idaq_lambdas(2, 8)) AS r;
});

my $checksum = 'SELECT md5(idaq_graph_send(g)) FROM';
my $original = run("$checksum city");

for my $format (qw(text csv binary))
{
	is( run(
			qq{
			CREATE TEMP TABLE copied (g idaq_graph);
			COPY city TO '$directory/$format' (FORMAT $format);
			COPY copied FROM '$directory/$format' (FORMAT $format);
			$checksum copied}),
		$original,
		"COPY as $format");
}

my $binary = slurp_file("$directory/binary");
substr($binary, -100, 1) ^= "\x01";
append_to_file("$directory/damaged", $binary);
like(
	($node->psql('postgres', "COPY city FROM '$directory/damaged' (FORMAT binary)"))[2],
	qr/invalid idaq_graph value.*does not match its digest/s,
	'binary input is checked');

# A name is stored in UTF-8, whatever the database's encoding.
my %encoded;
for my $encoding (qw(LATIN1 UTF8))
{
	run(qq{CREATE DATABASE "$encoding" TEMPLATE template0 ENCODING '$encoding' LOCALE 'C'});
	$encoded{$encoding} = run(
		q{CREATE EXTENSION idaq;
		SELECT idaq_build_graph('SELECT 1 AS source, 2 AS target, 3 AS U&"p\00E9age"')}, $encoding);
}
is($encoded{LATIN1}, $encoded{UTF8}, 'a graph is the same in any encoding');
is(run("SELECT objectives[1] = U&'p\\00E9age' FROM idaq_graph_info('$encoded{UTF8}')", 'LATIN1'),
	't', 'and its names are converted');

my @questions = ("$checksum city", "$checksum qualified", "$checksum bound", 'TABLE trip');
my $has_postgis = run(q{SELECT count(*) FROM pg_available_extensions WHERE name = 'postgis'});

SKIP:
{
	skip 'PostGIS is absent', 1 unless $has_postgis;
	run(q{
		CREATE EXTENSION postgis;
		CREATE EXTENSION idaq_postgis;
		CREATE TABLE lanes AS SELECT i AS id, i AS source, i + 1 AS target, 1 AS a,
			ST_MakeLine(ST_Point(i, 0), ST_Point(i + 1, 0)) AS geom
		FROM generate_series(1, 3) AS i;
		CREATE MATERIALIZED VIEW line AS SELECT ST_AsText(geom)
		FROM idaq_route_lines('public.lanes', ST_Point(4, 0), ST_Point(2, 0), '{1}', directed => false);
	});
	is(run('TABLE line'), 'LINESTRING(4 0,3 0,2 0)', 'the database uses both extensions');
	push @questions, 'TABLE line';
}

my $answers = run(join ';', @questions);

$node->command_ok([ 'pg_dump', '--format=custom', "--file=$directory/custom", 'postgres' ],
	'dump as an archive');
run('CREATE DATABASE archive');
$node->command_ok(
	[ 'pg_restore', '--exit-on-error', '--jobs=2', '--dbname=archive', "$directory/custom" ],
	'restore the archive');
is(run(join(';', @questions), 'archive'), $answers, 'it gives the same answers');

for my $style (qw(plain inserts))
{
	$node->command_ok(
		[
			'pg_dump', $style eq 'inserts' ? '--rows-per-insert=1000' : (),
			"--file=$directory/$style", 'postgres'
		],
		"dump as a script: $style");
	run("CREATE DATABASE $style");
	run("\\i $directory/$style", $style);
	is(run(join(';', @questions), $style), $answers, 'it gives the same answers');
}

is( run(
		qq{
		SET idaq.max_memory = '64kB';
		TRUNCATE city;
		COPY city FROM '$directory/text';
		$checksum city}),
	$original,
	'loading a graph does not depend on idaq.max_memory');

like(
	($node->psql('postgres', 'DROP EXTENSION idaq'))[2],
	qr/column g of table city depends on type idaq_graph/,
	'DROP EXTENSION protects stored graphs');

# The library and its open graph outlive the extension in this connection.
my $cost = q{SELECT sum(cost) FROM idaq_paths(idaq_build_graph('grid'), 1, } . lambdas(3) . ');';
my ($before, $left, $after) = split /\n/, run(
	qq{
	$cost
	DROP EXTENSION idaq CASCADE;
	SELECT (SELECT count(*) FROM pg_proc WHERE proname LIKE 'idaq%')
		+ (SELECT count(*) FROM pg_type WHERE typname LIKE '%idaq%');
	CREATE EXTENSION idaq;
	$cost});
is($left, 0, 'with CASCADE it leaves nothing');
is($after, $before, 'and the extension can be created again');

done_testing();
