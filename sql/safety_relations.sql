-- Every function reads the same edges alike, whatever holds them.
\i test/sql/begin.sql

CREATE VIEW a_view AS TABLE streets;
CREATE MATERIALIZED VIEW materialized AS TABLE streets;
CREATE TEMPORARY TABLE temporary AS TABLE streets;
CREATE UNLOGGED TABLE unlogged AS SELECT * FROM streets ORDER BY id DESC;

-- The second partition has its columns in another order.
CREATE TABLE partitioned (LIKE streets) PARTITION BY RANGE (id);
CREATE TABLE low PARTITION OF partitioned FOR VALUES FROM (1) TO (6);
CREATE TABLE high AS SELECT geom, reverse_a, b, a, target, source, id FROM streets WHERE id >= 6;
ALTER TABLE partitioned ATTACH PARTITION high DEFAULT;
INSERT INTO partitioned SELECT * FROM streets WHERE id < 6;

CREATE TABLE parent AS SELECT * FROM streets WHERE id < 6;
CREATE TABLE child (extra float8) INHERITS (parent);
INSERT INTO child SELECT * FROM streets WHERE id >= 6;

CREATE TABLE dropped AS
SELECT 1 AS x, id, source, 2.5 AS y, target, a, geom AS old_geom, b, reverse_a, 0 AS reverse_b, geom
FROM streets;
ALTER TABLE dropped DROP x, DROP y, DROP old_geom, DROP reverse_b;

CREATE TABLE generated AS SELECT id, source, target, a, b, geom FROM streets;
ALTER TABLE generated ADD reverse_a float8 GENERATED ALWAYS AS (a) STORED;

CREATE DOMAIN amount AS numeric(20, 4);
CREATE DOMAIN positive_amount AS amount CHECK (VALUE > 0);
CREATE TABLE other_types AS
SELECT id::numeric(10, 2), source::float8, target::smallint, a::positive_amount, b::real,
	reverse_a::integer, geom, 'x' AS name, true AS paved, ARRAY[1] AS lanes
FROM streets;

SELECT edges, harness.outcomes(edges)
FROM unnest(ARRAY[
	'streets', 'a_view', 'materialized', 'temporary', 'pg_temp.temporary', 'unlogged',
	'partitioned', 'parent', 'dropped', 'generated', 'other_types',
	'TABLE streets', 'SELECT * FROM dropped;', 'TABLE low UNION ALL TABLE ONLY streets OFFSET 5',
	'WITH s AS (TABLE partitioned) SELECT * FROM s -- all of it', '/* ; */ TABLE streets ; -- ;'
]) AS edges;

-- The comparison can tell: without its first edge, the network gives other answers, in all
-- but idaq_graph_details.
SELECT harness.outcomes('SELECT * FROM streets WHERE id > 1', having_parameter => 'graph');

-- A column added with a default is absent from the rows on disk.
CREATE TABLE added AS SELECT 1 AS source, 2 AS target;
ALTER TABLE added ADD cost float8 DEFAULT 7;
SELECT * FROM "Route finding".idaq_paths('added', 1, '{2}') ORDER BY node;

-- A join's two ids matter only to a function that returns edges.
\set joined 'SELECT source, target, a, s.id, other.id FROM streets AS s, (SELECT 1 AS id) AS other'
SELECT count(*) FROM "Route finding".idaq_paths(:'joined', 1, '{1}');
SELECT count(*) FROM "Route finding".idaq_trees(:'joined', 1, '{1}');

-- A negative numeric closes its edge even where float8 would round it to zero.
SELECT node FROM "Route finding".idaq_paths(
	'SELECT * FROM (VALUES (1, 2, 1e-400), (1, 3, -1e-400), (2, 1, 1), (3, 1, 1))
		AS e (source, target, cost)', 1, '{1}') ORDER BY node;

-- As many columns as a table can have.
SELECT format('CREATE TABLE wide AS SELECT *, %s FROM streets',
	string_agg(format('NULL::date AS reverse_%s', i), ', ')) AS create_wide
FROM generate_series(1, 1593) AS i \gset
:create_wide;
SELECT harness.outcomes('wide');

-- Relations that hold no edges.
CREATE INDEX an_index ON streets (id);
CREATE TYPE a_type AS (source int, target int, cost int);
CREATE SEQUENCE a_sequence;
CREATE TABLE no_columns ();
CREATE MATERIALIZED VIEW unpopulated AS TABLE streets WITH NO DATA;
SELECT edges, harness.outcomes(edges, having_parameter => 'graph')
FROM unnest('{an_index,a_type,a_sequence,no_columns,unpopulated,absent}'::text[]) AS edges;

-- A number imported as text: each function's error names the column and shows the cast.
CREATE FUNCTION errors_with_text(column_name text, changes jsonb = '{}') RETURNS SETOF text
LANGUAGE plpgsql AS $$
BEGIN
	CREATE TABLE imported AS SELECT id, source, target, a, b, reverse_a, geom FROM streets;
	EXECUTE format('ALTER TABLE imported ALTER %I TYPE varchar(20)', column_name);
	RETURN QUERY
		SELECT DISTINCT concat_ws(' ', outcome, message)
		FROM harness.calls('{"edges": "imported"}' || changes), harness.outcome(function, query)
		WHERE name IN ('idaq_trees', 'idaq_routes', 'idaq_frontier', 'idaq_pareto',
				'idaq_route_lines') AND NOT stored
			OR column_name <> 'id'
			AND name NOT IN ('idaq_nearest_node', 'idaq_geometry', 'idaq_topology')
			AND NOT (stored AND changes ? 'objectives')
		ORDER BY 1;
	DROP TABLE imported;
END $$;
SELECT errors_with_text('id');
SELECT errors_with_text('source');
SELECT errors_with_text('target');
SELECT errors_with_text('a');
SELECT errors_with_text('reverse_a');
SELECT errors_with_text('b', '{"objectives": "{a,b}"}');

-- Unless it is named, such a column shows in the mismatch of widths.
SELECT * FROM "Route finding".idaq_paths('SELECT source, target, a, b::text FROM streets', 1, '{1,1}');

\i test/sql/end.sql
