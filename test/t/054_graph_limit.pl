#!/usr/bin/env perl
# The largest graph can be dumped and restored. This takes about 5 GB of memory and 3 GB of disk.
use strict;
use warnings;

use IdaqTest qw(start_node);
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'graph_limit is not in PG_TEST_EXTRA'
  unless ($ENV{PG_TEST_EXTRA} // '') =~ /\bgraph_limit\b/;

my $node = start_node('main');
my $dump = PostgreSQL::Test::Utils::tempdir . '/dump';

# Two nodes and 32 objectives: 207 bytes, and 268 for each arc.
sub build
{
	my ($arcs) = @_;
	my $objectives = join ', ', map { "id + $_ AS c$_" } 1 .. 32;

	return "idaq_build_graph('SELECT id, 1 AS source, 2 AS target, $objectives "
	  . "FROM generate_series(1, $arcs) AS id')";
}

like(
	($node->psql('postgres', 'SELECT idaq_graph_info(' . build(1_865_671) . ')'))[2],
	qr/graph of 500000035 bytes exceeds the limit of 500000000 bytes/,
	'one arc too many is refused');

my $summary = q{SELECT (idaq_graph_info(g)).bytes, costs[1], md5(idaq_graph_send(g))
	FROM city, idaq_routes(g, 1, 2, idaq_lambdas(32, 1))};
my $original =
  $node->safe_psql('postgres', 'CREATE TABLE city AS SELECT ' . build(1_865_670) . " AS g; $summary");

like($original, qr/^499999767\|2\|/, 'the largest is built and searched');
$node->command_ok([ 'pg_dump', "--file=$dump", 'postgres' ], 'and dumped');
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->safe_psql('restored', "\\i $dump");
is($node->safe_psql('restored', $summary), $original, 'and restored');

done_testing();
