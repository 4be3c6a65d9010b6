-- How edges are read
CREATE FUNCTION pg_temp.costs(edges text, lambda float8[], objectives text[] = NULL,
	directed bool = true, source bigint = 1) RETURNS text LANGUAGE sql AS $$
	SELECT string_agg(node || '=' || cost, ' ' ORDER BY node)
	FROM idaq_paths(edges, source, lambda, objectives, directed)$$;

-- A name is written as in SQL; anything else is a query.
CREATE SCHEMA "Odd Schema";
CREATE TABLE "Odd Schema"."select" AS SELECT 1 AS source, 2 AS target, 3 AS cost;
CREATE TEMP TABLE plain AS TABLE "Odd Schema"."select";
SELECT edges, pg_temp.costs(edges, '{1}') FROM unnest(ARRAY[
	'plain', ' PLAIN ', 'pg_temp.plain', '"Odd Schema"."select"', 'TABLE plain', 'SELECT*FROM"plain"',
	'(SELECT * FROM plain)', 'SELECT * FROM plain; ', 'SELECT * FROM plain -- all',
	'WITH e AS (TABLE plain) TABLE e']) edges;
DROP SCHEMA "Odd Schema" CASCADE;

-- Any number type will do, for ids and for objectives.
CREATE DOMAIN pg_temp.metres AS numeric(6, 2);
SELECT type, pg_temp.costs(
	format('SELECT 1::%1$s AS source, (-2)::%1$s AS target, 3::%1$s AS cost', type), '{1}')
FROM unnest(ARRAY['int2', 'int4', 'int8', 'float4', 'float8', 'numeric', 'pg_temp.metres']) type;

-- Ids keep all 64 bits.
SELECT pg_temp.costs($$SELECT * FROM (VALUES (0, 9223372036854775807.00, 1),
	(9223372036854775807, -9223372036854775808, 1)) AS e (source, target, cost)$$, '{1}', source => 0);

-- By default the objectives are the other number columns, in order; id and gid never are.
CREATE TEMP TABLE mixed AS SELECT 7 AS gid, 8 AS id, 100 AS b, 'x' AS name, 1 AS source,
	2 AS target, true AS paved, 1 AS a;
SELECT pg_temp.costs('mixed', '{1, 2}') AS b_and_a, pg_temp.costs('mixed', '{1, 2}', '{a, b}') AS a_and_b,
	pg_temp.costs('mixed', '{1}', '{a}') AS a;
SELECT edge FROM idaq_trees('mixed', 1, '{1, 1}') WHERE node = 2;
ALTER TABLE mixed DROP id;
SELECT edge FROM idaq_trees('mixed', 1, '{1, 1}') WHERE node = 2;

-- Other columns of a named relation are not read.
CREATE TEMP VIEW explosive AS SELECT source, target, cost, 1 / (cost - 3) AS boom FROM plain;
SELECT pg_temp.costs('explosive', '{1}', '{cost}');

-- An id is not needed, nor need it be usable, unless edges are returned.
SELECT pg_temp.costs($$SELECT 'e1' AS id, * FROM plain$$, '{1}') AS text_id,
	pg_temp.costs('SELECT NULL::int AS id, * FROM plain', '{1}') AS null_id;

-- Names match exactly first, then in any case.
CREATE TEMP TABLE cased AS
	SELECT 1 AS "SOURCE", 2 AS "Target", 3 AS "Cost", 4 AS cost, 5 AS "Toll", 6 AS "REVERSE_toll";
SELECT pg_temp.costs('cased', '{1}', '{Cost}') AS upper, pg_temp.costs('cased', '{1}', '{cost}') AS lower,
	pg_temp.costs('cased', '{1}', '{TOLL}') AS any_case,
	pg_temp.costs('cased', '{1}', '{TOLL}', source => 2) AS back;

-- A star around node 1. b has no reverse_ column, so it serves both directions.
CREATE TEMP TABLE star (source int, target int, a float8, b float8, reverse_a float8, note text);
INSERT INTO star VALUES
	(1, 2, 1, 10, 2, 'both ways'), (3, 1, 1, 10, 2, 'both ways'),
	(4, 1, 1, 10, -1, 'closed by a negative'), (5, 1, 1, 10, NULL, 'closed by a null'),
	(6, 1, 1, 10, 'Infinity', 'closed by infinity'), (1, 7, '-Infinity', 10, 3, 'open backwards only'),
	(8, 1, 1, -1, 2, 'b closes both ways'), (1, 9, '-0', 0, 0, 'free');
SELECT pg_temp.costs('star', '{1, 1}') AS directed,
	pg_temp.costs('star', '{1, 1}', directed => false) AS undirected;

-- A weight of zero does not open an edge, and a node on closed edges alone still exists.
SELECT pg_temp.costs('star', '{1, 0}', source => 8);

-- Without a reverse_ column among the objectives, edges are one-way.
SELECT pg_temp.costs('star', '{1}', '{b}');

-- One column that closes over a quarter of the edges is suspect; columns that agree are not.
CREATE TEMP VIEW hills AS SELECT i AS source, i + 1 AS target, 1 AS length, 3 - i AS climb
	FROM generate_series(1, 5) i;
SELECT pg_temp.costs('hills', '{1, 0}');
SELECT pg_temp.costs('SELECT * FROM hills WHERE source < 5', '{1, 0}');
SELECT pg_temp.costs('SELECT source, target, climb AS a, climb AS b FROM hills', '{1, 0}');
