# What the TAP tests share: a server with idaq, networks to search, and lambdas.
package IdaqTest;

use strict;
use warnings;

use Exporter 'import';
use IO::Uncompress::Gunzip qw(gunzip $GunzipError);
use PostgreSQL::Test::Cluster;

our @EXPORT_OK = qw(start_node load_network make_grid make_chain make_star lambda_text lambdas);

my %networks = (
	manhattan => {
		columns => 'distance float8, bike_cost float8, highway_cost float8, building_cost float8,'
		  . ' reverse_distance float8, geom text',
		source => 8307642207,
		target => 10125260529
	},
	porto => {
		columns => 'distance float8, time_ds float8, highway_cost float8, stress float8,'
		  . ' reverse_distance float8',
		source => 474556624,
		target => 1520363593
	});

# Starts a server with idaq in its database "postgres". The option conf is added to
# postgresql.conf; the others, such as allows_streaming, go to the cluster's init.
sub start_node
{
	my ($name, %options) = @_;
	my $conf = delete $options{conf} // '';
	my $node = PostgreSQL::Test::Cluster->new($name);

	$node->init(%options);
	$node->append_conf('postgresql.conf', "autovacuum = off\njit = off\n$conf");
	$node->start;
	$node->safe_psql('postgres', 'CREATE EXTENSION idaq');
	return $node;
}

# Loads "manhattan" or "porto", four objectives each, into a table of that name. Returns a hash
# with a source and a target that lie far apart, or nothing if the data is absent.
sub load_network
{
	my ($node, $name) = @_;
	my $network = $networks{$name} or die "unknown network $name";
	my $file = ($ENV{IDAQ_DATA} // '../shared/data') . "/$name.csv.gz";

	return unless -e $file;
	gunzip($file, \my $csv) or die "could not read $file: $GunzipError";
	$node->safe_psql(
		'postgres',
		"CREATE TABLE $name (id bigint, source bigint, target bigint, $network->{columns});\n"
		  . "COPY $name FROM STDIN (FORMAT csv, HEADER);\n$csv\\.\nVACUUM ANALYZE $name;");
	return { source => $network->{source}, target => $network->{target} };
}

# The generated networks have the columns id, source, target, a and b, and nodes numbered from 1.
# The objectives are seeded whole numbers from 1 to 100, so their sums are exact.
sub make_edges
{
	my ($node, $table, $ends) = @_;

	$node->safe_psql(
		'postgres', qq{
		SELECT setseed(0.5);
		CREATE TABLE $table AS
		SELECT row_number() OVER () AS id, source::bigint, target::bigint,
			1 + floor(random() * 100) AS a, 1 + floor(random() * 100) AS b
		FROM ($ends) AS ends (source, target)});
	return;
}

# A square of two-way streets, an edge for each way. Nodes 1 and side * side are opposite corners.
sub make_grid
{
	my ($node, $table, $side) = @_;

	return make_edges(
		$node, $table, qq{
		SELECT y * $side + x + 1, (y + dy) * $side + x + dx + 1
		FROM generate_series(0, $side - 1) AS y, generate_series(0, $side - 1) AS x,
			(VALUES (1, 0), (0, 1), (-1, 0), (0, -1)) AS step (dx, dy)
		WHERE x + dx BETWEEN 0 AND $side - 1 AND y + dy BETWEEN 0 AND $side - 1});
}

# One-way edges from each node to the next.
sub make_chain
{
	my ($node, $table, $nodes) = @_;

	return make_edges($node, $table, "SELECT i - 1, i FROM generate_series(2, $nodes) AS i");
}

# One-way edges from node 1 to each other node.
sub make_star
{
	my ($node, $table, $nodes) = @_;

	return make_edges($node, $table, "SELECT 1, i FROM generate_series(2, $nodes) AS i");
}

# An array of distinct lambdas with whole weights, two wide unless told otherwise.
sub lambda_text
{
	my ($count, $width) = @_;
	my @lambdas;

	for my $i (1 .. $count)
	{
		my @rest = map { 1 + ($i * 7919 * $_) % $count } 2 .. $width // 2;
		push @lambdas, '{' . join(',', $i, @rest) . '}';
	}
	return '{' . join(',', @lambdas) . '}';
}

# The same as SQL.
sub lambdas
{
	my (@size) = @_;

	return "'" . lambda_text(@size) . "'::float8[]";
}

1;
