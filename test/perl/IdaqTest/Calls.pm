# A call of every function, from test/sql/calls.sql.
package IdaqTest::Calls;

use strict;
use warnings;

use Exporter 'import';
use JSON::PP qw(decode_json encode_json);
use PostgreSQL::Test::Utils qw(slurp_file);

our @EXPORT_OK = qw(load_calls calls draw_grid);

# Creates the schema harness and the table streets.
sub load_calls
{
	my ($node) = @_;

	$node->safe_psql('postgres', slurp_file('test/sql/calls.sql'));
	return;
}

# Hashes of function, extension, name, stored, query and label, given the changes to the arguments.
sub calls
{
	my ($node, %changes) = @_;
	my $changes = encode_json(\%changes);

	return @{
		decode_json(
			$node->safe_psql(
				'postgres', qq{
				SELECT json_agg(c ORDER BY label)
				FROM (SELECT *, concat(name, CASE WHEN query ~ 'sources =>' THEN ' of many' END,
						CASE WHEN stored THEN ' on a graph' END) AS label
					FROM harness.calls(\$json\$$changes\$json\$)) AS c}))
	};
}

# Gives a grid its lines if PostGIS is there, and returns the arguments for a trip across it.
sub draw_grid
{
	my ($node, $table, $side) = @_;
	my $far = 'POINT(' . ($side - 1) . ' ' . ($side - 1) . ')';

	return unless $node->safe_psql('postgres', "SELECT to_regnamespace('gis')");

	my ($node_ids, $edge_ids) = split /\|/, $node->safe_psql(
		'postgres', qq{
		ALTER TABLE $table ADD geom gis.geometry GENERATED ALWAYS AS (gis.ST_MakeLine(
			gis.ST_MakePoint((source - 1) % $side, (source - 1) / $side),
			gis.ST_MakePoint((target - 1) % $side, (target - 1) / $side))) STORED;
		SELECT node_ids, edge_ids FROM idaq_routes('$table', 1, $side * $side, '{1,1}')});

	return (
		node_ids => $node_ids,
		edge_ids => $edge_ids,
		origin => 'POINT(0 0)',
		destination => $far,
		stops => "{POINT(0 0):$far}",
		origins => '{POINT(0 0)}',
		destinations => "{$far}",
		point => $far);
}

1;
