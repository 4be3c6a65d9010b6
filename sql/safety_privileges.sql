-- A role gets from every function exactly what it may SELECT, and an edges query changes nothing.
\i test/sql/begin.sql
CREATE ROLE regress_idaq_visitor;

CREATE TABLE by_table AS TABLE streets;
GRANT SELECT ON by_table TO regress_idaq_visitor;

CREATE TABLE by_column AS SELECT *, 'secret' AS owner, 1.5 AS price FROM streets;
GRANT SELECT (id, source, target, a, b, reverse_a, geom) ON by_column TO regress_idaq_visitor;

CREATE TABLE hidden_reverse AS TABLE streets;
GRANT SELECT (id, source, target, a, b, geom) ON hidden_reverse TO regress_idaq_visitor;

CREATE TABLE hidden_id AS TABLE streets;
UPDATE hidden_id SET b = NULL WHERE id = 12;
GRANT SELECT (source, target, a, b, reverse_a) ON hidden_id TO regress_idaq_visitor;

-- One hidden row is a short cut, and the other would raise an error that names it.
CREATE TABLE by_row AS TABLE streets;
INSERT INTO by_row SELECT 13, 1, 9, 0, 0, 0, geom FROM streets WHERE id = 1;
INSERT INTO by_row SELECT 14, 1, 10, NULL, 0, 0, geom FROM streets WHERE id = 12;
ALTER TABLE by_row ENABLE ROW LEVEL SECURITY;
CREATE POLICY public_streets ON by_row USING (id <= 12);
GRANT SELECT ON by_row TO regress_idaq_visitor;

CREATE VIEW by_view WITH (security_barrier) AS SELECT * FROM by_row WHERE id <= 12;
GRANT SELECT ON by_view TO regress_idaq_visitor;

CREATE SCHEMA closed;
CREATE TABLE closed.streets AS TABLE streets;
GRANT SELECT ON closed.streets TO regress_idaq_visitor;

CREATE TABLE stored AS SELECT "Route finding".idaq_build_graph('streets') AS graph;

-- The owner reads everything first, so nothing that a call leaves behind may serve the visitor.
SELECT harness.outcomes('streets');
SELECT harness.outcomes('by_row', having_parameter => 'lambdas');
SELECT harness.outcomes(NULL, '{"graph": "(TABLE stored)"}', 'graph');

SET ROLE regress_idaq_visitor;
SELECT edges, harness.outcomes(edges)
FROM unnest(ARRAY['streets', 'TABLE streets', 'closed.streets', 'by_table',
	'by_row', 'TABLE by_row', 'by_view']) AS edges;
SELECT harness.outcomes(NULL, '{"graph": "(TABLE stored)"}', 'graph');

-- A column that may not be read is an error where it counts, never a different answer.
SELECT harness.outcomes('by_column', '{"objectives": "{a,b}"}', 'objectives');
SELECT harness.outcomes('by_column', '{"objectives": "{a,price}"}', 'objectives');
SELECT harness.outcomes('by_column', having_parameter => 'graph');
SELECT harness.outcomes('hidden_reverse', having_parameter => 'objectives');

-- A hidden id is not needed for costs, and stays out of their errors.
\set VERBOSITY terse
SELECT costs FROM "Route finding".idaq_costs('hidden_id', 1, '{1}', ARRAY['a'], targets => '{3}');
SELECT * FROM "Route finding".idaq_costs('hidden_id', 1, '{1,1}');
SELECT * FROM "Route finding".idaq_trees('hidden_id', 1, '{1}', ARRAY['a']);

SET row_security = off;
SELECT harness.outcomes('by_row');
RESET row_security;

SET idaq.max_memory = '1TB';
SET idaq.threads = 2;
RESET ROLE;

REVOKE SELECT ON by_table FROM regress_idaq_visitor;
SET ROLE regress_idaq_visitor;
SELECT harness.outcomes('by_table');
RESET ROLE;

-- Not even a superuser's edges query may write, lock rows or bring a second statement.
CREATE SEQUENCE counter;
CREATE FUNCTION wipe() RETURNS boolean LANGUAGE sql AS 'DELETE FROM streets; SELECT true';
CREATE PROCEDURE wipe_too() LANGUAGE sql AS 'DELETE FROM streets';
CREATE VIEW wiping AS SELECT * FROM streets WHERE wipe();
SELECT edges, harness.outcomes(edges)
FROM unnest(ARRAY[
	'DELETE FROM streets RETURNING *',
	'WITH gone AS (DELETE FROM streets RETURNING *) TABLE gone',
	'SELECT * INTO copied FROM streets',
	'SELECT * FROM streets FOR UPDATE',
	'SELECT * FROM (SELECT * FROM streets FOR SHARE) AS s',
	'SELECT * FROM streets WHERE wipe()',
	'wiping',
	'SELECT * FROM streets WHERE nextval(''counter'') > 0',
	'EXPLAIN ANALYZE DELETE FROM streets',
	'CALL wipe_too()',
	'DO $$ BEGIN DELETE FROM streets; END $$',
	'DROP TABLE streets',
	'COPY streets TO STDOUT',
	'ROLLBACK AND CHAIN',
	'SELECT * FROM streets WHERE set_config(''transaction_read_only'', ''off'', true) > ''''',
	'TABLE streets; DELETE FROM streets',
	'TABLE streets; TABLE streets',
	'streets; DROP TABLE streets',
	'TABLE streets) AS s; DELETE FROM streets; SELECT * FROM (TABLE streets'
]) AS edges;
SELECT count(*), (SELECT is_called FROM counter), to_regclass('copied') IS NULL FROM streets;

-- The caller's transaction may write again after a call, also after one that failed.
BEGIN;
SELECT count(*) FROM "Route finding".idaq_paths('streets', 1, '{1,1}');
SELECT nextval('counter');
SAVEPOINT before_call;
SELECT count(*) FROM "Route finding".idaq_paths('wiping', 1, '{1,1}');
ROLLBACK TO before_call;
SELECT nextval('counter');
COMMIT;
SELECT count(*) FROM "Route finding".idaq_paths('wiping', 1, '{1,1}');
SELECT nextval('counter');

\i test/sql/end.sql
DROP ROLE regress_idaq_visitor;
