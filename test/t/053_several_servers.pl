#!/usr/bin/env perl
# Runs the SQL of docs/several-servers.md on two servers, the first of them also the proxy.
use strict;
use warnings;

use IdaqTest qw(start_node make_grid);
use PostgreSQL::Test::Utils;
use Test::More;

my ($on_each_server, $on_the_proxy, $matrix) =
  slurp_file('docs/several-servers.md') =~ /^```sql\n(.*?)^```/gms;

my $east = start_node('east');
plan skip_all => 'PL/Proxy is absent'
  unless $east->safe_psql('postgres', q{SELECT 1 FROM pg_available_extensions WHERE name = 'plproxy'});
my $west = start_node('west');

for my $node ($east, $west)
{
	make_grid($node, 'streets', 30);
	$node->safe_psql(
		'postgres', qq{
		UPDATE streets SET a = a / 7;
		$on_each_server
		ALTER DATABASE postgres SET track_functions = 'all'});
}
$east->safe_psql(
	'postgres',
	"CREATE TABLE depots AS SELECT node::bigint FROM generate_series(1, 900, 15) AS node;
	$on_the_proxy",
	extra_params => [ map { '--set=' . $_->name . '=' . $_->connstr('postgres') } $east, $west ]);

# Sevenths show that no digit of a cost is lost on the way.
my $alone = $matrix =~ s/cost_matrix\(/idaq_costs('streets', /r;
$alone =~ s/(ARRAY\(SELECT node FROM depots\)\))/targets => $1/ or die 'the query has changed';
my $expected = $east->safe_psql('postgres', $alone);

is(scalar(split /\n/, $expected), 60 * 60, 'one server finds the whole matrix');
is($east->safe_psql('postgres', $matrix), $expected, 'two servers find the same');
ok( $_->poll_query_until(
		'postgres', q{SELECT sum(calls) = 1 FROM pg_stat_user_functions
		WHERE funcname = 'idaq_costs' AND pg_get_function_arguments(funcid) LIKE 'graph%'}),
	$_->name . ' took its share in one call') for $east, $west;

$west->stop;
my ($status, $rows, $error) = $east->psql('postgres', $matrix);
is($rows, '', 'with a server down there is no partial matrix');
like($error, qr/ERROR: .*cost_matrix.*connection to server .*\.@{[$west->port]}" failed/,
	'but an error that names the server');

$west->start;
is($east->safe_psql('postgres', $matrix), $expected, 'once it is back, so is the answer');

done_testing();
