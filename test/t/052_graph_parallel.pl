#!/usr/bin/env perl
# Stored graphs on PostgreSQL's parallel workers and on a hot standby.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid);
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Cluster;
use Test::More;

my $primary = start_node('primary', allows_streaming => 1);
make_grid($primary, 'grid', 30);
$primary->safe_psql(
	'postgres', q{
	CREATE MATERIALIZED VIEW city AS SELECT idaq_build_graph('public.grid') AS g;
	CREATE TABLE depots WITH (parallel_workers = 2, fillfactor = 10) AS
	SELECT node FROM generate_series(1, 300) AS node;
	ANALYZE});

# Without the leader's help, every search must be a worker's.
my $in_parallel = q{
	SET parallel_setup_cost = 0;
	SET parallel_tuple_cost = 0;
	SET parallel_leader_participation = off;};
my $graph = '(SELECT g FROM city)';

my %calls = (
	idaq_paths => 'idaq_lambdas(2, 3), max_cost => 100',
	idaq_trees => 'idaq_lambdas(2, 3), max_cost => 100',
	idaq_costs => q{idaq_lambdas(2, 9), targets => '{1,450,900}'},
	idaq_routes => '900, idaq_lambdas(2, 9)',
	idaq_frontier => '150',
	idaq_pareto => '150');

sub query
{
	my ($function, $network) = @_;

	return "SELECT r.* FROM depots, $function($network, depots.node, $calls{$function}) AS r";
}

sub rows
{
	my ($node, $sql) = @_;

	return join "\n", sort split /\n/, $node->safe_psql('postgres', $sql);
}

sub searches_by_workers
{
	my ($plan) = @_;
	my $count = 0;

	if (($plan->{'Function Name'} // '') =~ /^idaq_/)
	{
		$count += $_->{'Actual Loops'} for @{ $plan->{Workers} // [] };
	}
	$count += searches_by_workers($_) for @{ $plan->{Plans} // [] };
	return $count;
}

sub explain_parallel
{
	my ($node, $query) = @_;
	my $sql = "$in_parallel EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) $query";

	return decode_json($node->safe_psql('postgres', $sql))->[0]{Plan};
}

# Compares with what the primary finds from the edges.
sub check_workers
{
	my ($node, $function, $name) = @_;
	my $query = query($function, $graph);

	is(searches_by_workers(explain_parallel($node, $query)), 300, "$name: workers search");
	is( rows($node, "$in_parallel $query"),
		rows($primary, query($function, q{'grid'})),
		"$name: the rows are those of the edges");
	return;
}

check_workers($primary, $_, $_) for sort keys %calls;
is(searches_by_workers(explain_parallel($primary, query('idaq_routes', q{'grid'}))),
	0, 'an edges query stays with the leader');
like(
	(   $primary->psql(
			'postgres',
			"$in_parallel SELECT r.* FROM depots, idaq_paths($graph, depots.node, '{1e308,1}') AS r"))
	  [2],
	qr/out of range.*parallel worker/s,
	'the error of a worker reaches the client');

$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;
is($standby->safe_psql('postgres', 'SELECT pg_is_in_recovery()'), 't', 'the standby is one');
check_workers($standby, $_, "$_ on the standby") for qw(idaq_routes idaq_paths);
for my $node ($primary, $standby)
{
	ok( $node->poll_query_until(
			'postgres', 'SELECT count(*) = 1 AND sum(calls) = 0 FROM idaq_shared_graphs'),
		'the workers of the ' . $node->name . ' leave one shared copy, which none still uses');
}

my $trip = q{SELECT costs FROM idaq_routes(%s, 1, 900, '{1,0}')};
my $session = $standby->background_psql('postgres');
my ($before) = $session->query_safe(sprintf($trip, $graph)) =~ /(\d+)/;

$primary->safe_psql('postgres', 'UPDATE grid SET a = 2 * a; REFRESH MATERIALIZED VIEW city');
$primary->wait_for_catchup($standby);
for my $network ($graph, q{'grid'}, q{idaq_build_graph('grid')})
{
	is($session->query_safe(sprintf($trip, $network)),
		'{' . 2 * $before . '}',
		"an open connection to the standby follows the primary: $network");
}
$session->quit;

done_testing();
