# A call of every function, from test/sql/calls.sql.
package IdaqTest::Calls;

use strict;
use warnings;

use Exporter 'import';
use JSON::PP qw(decode_json encode_json);
use PostgreSQL::Test::Utils qw(slurp_file);

our @EXPORT_OK = qw(load_calls calls);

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

1;
