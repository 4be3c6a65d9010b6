# While the edges are being rewritten, every answer is that of the calling statement's snapshot.
use strict;
use warnings;

use IdaqTest qw(start_node);
use IdaqTest::Backend;
use IdaqTest::Calls qw(load_calls);
use Test::More;

my $node = start_node('snapshots', conf => 'max_connections = 30');

load_calls($node);

# A version shifts the objectives and the lines, so that its answers differ from the others'.
$node->safe_psql(
	'postgres', q{
	CREATE TABLE current (version integer, graph idaq_graph);
	INSERT INTO current VALUES (0, NULL);
	CREATE TABLE changing AS TABLE streets;

	CREATE PROCEDURE rewrite() LANGUAGE sql AS $$
		UPDATE current SET version = (version + 1) % 3;
		DELETE FROM changing;
		INSERT INTO changing
		SELECT id, source, target, a + version, b * (version + 1), reverse_a, geom
		FROM streets, current WHERE id <> 3 + version;
		UPDATE current SET graph = idaq_build_graph('changing');
	$$;

	CREATE TABLE queries AS
	SELECT row_number() OVER () AS number, query
	FROM harness.calls('{"edges": "changing", "graph": "(SELECT graph FROM current)"}');
	CREATE TABLE answers (version integer, number bigint, answer text);
	CREATE VIEW answers_now AS SELECT version, number, harness.answer(query) FROM current, queries;
	CREATE VIEW wrong_answers AS TABLE answers_now EXCEPT TABLE answers;
}
	  . 'CALL rewrite(); INSERT INTO answers TABLE answers_now;' x 3);

cmp_ok(
	$node->safe_psql(
		'postgres',
		'SELECT avg(count) FROM (SELECT count(DISTINCT answer) FROM answers GROUP BY number) AS n'),
	'>', 2,
	'most functions tell the versions apart');

# The statement has its snapshot, then waits until the rewrite is committed, then calls.
my $writer = IdaqTest::Backend->new($node, 'SELECT pg_advisory_lock(1)');
my $reader = IdaqTest::Backend->new($node);
my $version = $writer->query('SELECT version FROM current');

$reader->start(
	q{CREATE TABLE late AS SELECT * FROM answers_now
	WHERE (SELECT pg_advisory_xact_lock(1)::text) IS NOT NULL});
$node->poll_query_until('postgres', 'SELECT count(*) = 1 FROM pg_locks WHERE NOT granted')
  or die 'the reader does not wait';
$writer->query('CALL rewrite(); SELECT pg_advisory_unlock(1)');
$reader->finish;
is( $reader->query(
		"SELECT count(*) FROM (SELECT * FROM answers WHERE version = $version
			EXCEPT TABLE late) AS missing"),
	0,
	'a commit after the statement began changes no answer');
$_->quit for $writer, $reader;

$node->safe_psql('postgres', 'CREATE TABLE seen (version integer, wrong bigint)');
$node->pgbench(
	'--no-vacuum --client=17 --transactions=40',
	0,
	[qr{processed: 680/680}],
	[qr/^$/],
	'sixteen clients query while another rewrites the edges',
	{
		'073_snapshots' => q{
			\if :client_id = 0
				CALL rewrite();
				SELECT pg_sleep(0.02);
			\else
				INSERT INTO seen SELECT version, (SELECT count(*) FROM wrong_answers) FROM current;
			\endif
		}
	});
is($node->safe_psql('postgres', 'SELECT count(DISTINCT version), sum(wrong) FROM seen'),
	'3|0', 'they meet every version, and each answer matches its snapshot');

done_testing();
