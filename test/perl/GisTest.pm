# What the tests that need PostGIS, pgRouting or their import tools share.
package GisTest;

use strict;
use warnings;

use Exporter 'import';
use IPC::Cmd qw(can_run);
use IPC::Run;

our @EXPORT_OK = qw(missing run_tool import_osm);

# Those of the named extensions and programs that are not installed.
sub missing
{
	my ($node, @names) = @_;
	my %extensions =
	  map { $_ => 1 } split /\n/,
	  $node->safe_psql('postgres', 'SELECT name FROM pg_available_extensions');

	return grep { /^(?:postgis|pgrouting)$/ ? !$extensions{$_} : !can_run($_) } @names;
}

# Returns what the program prints, or dies with its complaints.
sub run_tool
{
	my (@command) = @_;
	my ($output, $errors);

	IPC::Run::run(\@command, '<', \undef, '>', \$output, '2>', \$errors)
	  or die "@command failed: $output $errors";
	return $output;
}

# Makes the tables "ways" and "ways_vertices_pgr" with osm2pgrouting.
sub import_osm
{
	my ($node, $database, $file) = @_;

	$node->safe_psql($database, 'CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE');
	run_tool(
		'osm2pgrouting', '--file', $file,
		'--conf', '/usr/share/osm2pgrouting/mapconfig_for_cars.xml',
		'--host', $node->host,
		'--port', $node->port,
		'--dbname', $database,
		'--username', $node->safe_psql($database, 'SELECT current_user'));
	return;
}

1;
