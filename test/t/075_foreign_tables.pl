# Every function reads foreign tables, and passes on their errors.
use strict;
use warnings;

use IdaqTest qw(start_node);
use IdaqTest::Calls qw(load_calls);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('foreign');
my ($host, $port) = ($node->host, $node->port);
my $file = $node->basedir . '/streets.csv';

load_calls($node);

my $columns = $node->safe_psql(
	'postgres', q{
	SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', ' ORDER BY attnum)
	FROM pg_attribute WHERE attrelid = 'streets'::regclass AND attnum > 0});

$node->safe_psql(
	'postgres', qq{
	CREATE EXTENSION file_fdw;
	CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
	COPY streets TO '$file' (FORMAT csv);
	CREATE FOREIGN TABLE in_a_file ($columns) SERVER files OPTIONS (filename '$file', format 'csv');

	CREATE EXTENSION postgres_fdw;
	CREATE SERVER itself FOREIGN DATA WRAPPER postgres_fdw
		OPTIONS (host '$host', port '$port', dbname 'postgres', fetch_size '5');
	CREATE USER MAPPING FOR CURRENT_USER SERVER itself;
	CREATE FOREIGN TABLE remote ($columns) SERVER itself OPTIONS (table_name 'streets');
	CREATE FOREIGN TABLE missing ($columns) SERVER itself;
	ALTER FOREIGN TABLE missing OPTIONS (table_name 'no_such_table');

	CREATE TABLE sharded ($columns) PARTITION BY RANGE (id);
	CREATE TABLE near PARTITION OF sharded DEFAULT;
	INSERT INTO near SELECT * FROM streets WHERE id < 6;
	CREATE TABLE far_rows AS SELECT * FROM streets WHERE id >= 6;
	CREATE FOREIGN TABLE far PARTITION OF sharded FOR VALUES FROM (6) TO (13)
		SERVER itself OPTIONS (table_name 'far_rows', async_capable 'true')});

sub outcomes
{
	my ($edges) = @_;

	return $node->safe_psql('postgres', "SELECT harness.outcomes('$edges')");
}

is(outcomes($_), 'as on streets', "edges from $_") for qw(in_a_file remote sharded);
is(outcomes('missing'), '42P01', 'an error of the other server');

append_to_file($file, "the last,1,a long way,1,1,1,\n");
is(outcomes('in_a_file'), '22P02', 'an error in the last line of the file');

done_testing();
