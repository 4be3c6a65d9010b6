#!/usr/bin/env perl
# From PostgreSQL 16 on, a caller can ask whether text is a graph without getting an error.
use strict;
use warnings;

use Test::More;

use IdaqTest qw(start_node);

my $node = start_node('soft');

plan skip_all => 'needs PostgreSQL 16'
  if $node->safe_psql('postgres', 'SHOW server_version_num') < 160000;

my $graph = $node->safe_psql('postgres', q{SELECT idaq_build_graph('SELECT 1 source, 2 target, 3 a')});

for my $case (
	[ 'a graph', $graph, 't||' ],
	[ 'an odd length', "${graph}0", 'f|22P02|invalid input syntax for type idaq_graph' ],
	[ 'other letters', 'zz', 'f|22P02|invalid input syntax for type idaq_graph' ],
	[ 'nothing', '', 'f|22P03|invalid idaq_graph value' ],
	[ 'a changed byte', $graph =~ s/..$/ff/r, 'f|22P03|invalid idaq_graph value' ])
{
	my ($name, $text, $expected) = @$case;

	is( $node->safe_psql(
			'postgres', qq{
			SELECT pg_input_is_valid('$text', 'idaq_graph'), sql_error_code, message
			FROM pg_input_error_info('$text', 'idaq_graph')}),
		$expected, $name);
}

done_testing();
