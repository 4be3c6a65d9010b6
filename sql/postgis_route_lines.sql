\i sql/include/postgis_streets.sql
\set state '\\echo :LAST_ERROR_SQLSTATE'
\set lines 'SELECT route_id, lambda_ids, costs, totals, ST_AsEWKT(geom) FROM idaq_route_lines'

-- The short way and the quiet way, on each engine.
:lines ('streets', 'POINT(1 1)', 'POINT(199 1)', '{{1,0},{0,1},{1,1}}');
SELECT algorithm, lambda_ids, totals, ST_Length(geom)
FROM unnest('{idaq,idaq_vector,dijkstra}'::text[]) AS algorithm,
	idaq_route_lines('streets', 'POINT(1 1)', 'POINT(199 1)', '{{1,0},{0,1}}', algorithm => algorithm);
:lines ('streets', 'POINT(199 1)', 'POINT(1 1)', '{1}', ARRAY['noise'], directed => false);
-- Each point has its own SRID; the line has that of the edges.
:lines ('streets', ST_Transform('SRID=32631;POINT(199 1)'::geometry, 4326),
	ST_Transform('SRID=32631;POINT(99 1)'::geometry, 3857), '{1,0}');
-- Both points at one node.
:lines ('streets', 'POINT(199 1)', 'POINT(201 1)', '{{1,0},{0,1}}');

-- A click beside a scrap, at either end.
:lines ('streets', 'POINT(0 -15)', 'POINT(200 0)', '{1,0}');
:lines ('streets', 'POINT(200 0)', 'POINT(0 -15)', '{1,0}');
-- Both on the scrap.
:lines ('streets', 'POINT(0 -21)', 'POINT(10 -21)', '{1,0}');
-- A one-way dead end can be reached, but not left.
:lines ('streets', 'POINT(100 0)', 'POINT(230 0)', '{1,0}');
:lines ('streets', 'POINT(230 0)', 'POINT(100 0)', '{1,0}');
:lines ('streets', 'POINT(230 0)', 'POINT(100 0)', '{1,0}', directed => false);
-- Both ends cut off.
:lines ('streets', 'POINT(230 0)', 'POINT(0 -15)', '{1,0}');
-- A node whose only edge is closed.
:lines ('SELECT id, source, target, CASE id WHEN 8 THEN -1 ELSE length END AS length, geom FROM streets',
	'POINT(0 -15)', 'POINT(200 0)', '{1}');

-- A scrap on an island, away from the main network, leads to the island's own streets.
INSERT INTO streets VALUES
	(20, 20, 21, 500, 1, 500, 'SRID=32631;LINESTRING(9000 0, 9500 0)'),
	(21, 22, 23, 5, 1, 5, 'SRID=32631;LINESTRING(9000 10, 9000 15)');
:lines ('streets', 'POINT(9000 9)', 'POINT(9500 0)', '{1,0}');
:lines ('streets', 'POINT(9500 0)', 'POINT(9000 9)', '{1,0}');
-- No route to the shore passes for one to the island, and none runs against a one-way street.
:lines ('streets', 'POINT(0 0)', 'POINT(9500 0)', '{1,0}');
:lines ('SELECT * FROM streets WHERE id = 7', 'POINT(230 0)', 'POINT(200 0)', '{1,0}');
:lines ('SELECT * FROM streets WHERE false', 'POINT(0 0)', 'POINT(200 0)', '{1,0}');

-- The costs are read once, however many lambdas and lookups there are.
CREATE FUNCTION noted(cost float8) RETURNS float8 STABLE LANGUAGE plpgsql
	AS $$ BEGIN RAISE NOTICE 'cost read'; RETURN cost; END $$;
:lines ('SELECT id, source, target, noted(length), geom FROM streets WHERE id = 1',
	'POINT(0 0)', 'POINT(100 0)', '{{1},{2},{3}}');
DROP FUNCTION noted;

-- The lookups use the indexes: the only rows read in sequence are the search's, and the first.
BEGIN;
CREATE TABLE avenue AS
SELECT i AS id, i AS source, i + 1 AS target, 1 AS cost,
	ST_MakeLine(ST_Point(i, i % 2), ST_Point(i + 1, (i + 1) % 2)) AS geom
FROM generate_series(1, 20000) AS i;
CREATE INDEX ON avenue USING gist (geom);
CREATE INDEX ON avenue (id);
ANALYZE avenue;
\set read_in_sequence 'pg_stat_get_xact_tuples_returned(''avenue''::regclass)'
SELECT :read_in_sequence AS before \gset
SELECT ST_AsText(geom) FROM idaq_route_lines('avenue', 'POINT(7000 0)', 'POINT(7002 0)', '{1}');
SELECT :read_in_sequence - :before;
ROLLBACK;

-- No rows.
:lines (NULL, 'POINT(0 0)', 'POINT(200 0)', '{1,0}');
:lines ('streets', NULL, 'POINT(200 0)', '{1,0}');
:lines ('streets', 'POINT(0 0)', 'POINT EMPTY', '{1,0}');
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', NULL);
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', '{}');
-- Defaults.
:lines ('streets', 'POINT(0 0)', 'POINT(100 0)', '{1,0}', NULL, NULL, NULL);

-- Errors.
:lines ('streets', 'LINESTRING(0 0, 1 1)', 'POINT(200 0)', '{1,0}'); :state
:lines ('streets', 'POINT(0 0)', 'SRID=4326;POINT(40 -100)', '{1,0}'); :state
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', '{1}'); :state
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', '{1,-1}'); :state
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', '{1e308,1e308}'); :state
:lines ('streets', 'POINT(0 0)', 'POINT(200 0)', '{1,0}', algorithm => 'fast'); :state
:lines ('SELECT id, source, target, length FROM streets', 'POINT(0 0)', 'POINT(200 0)', '{1}'); :state
UPDATE streets SET geom = ST_Translate(geom, 0, 5) WHERE id = 2;
:lines ('streets', 'POINT(0 0)', 'POINT(230 0)', '{1,0}'); :state

\i sql/include/postgis_drop.sql
