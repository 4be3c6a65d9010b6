-- Edges as geography, in several parts, with longitudes from 0 to 360, and edges that are no line.
\i sql/include/postgis_streets.sql
\set SHOW_CONTEXT never
SET jit = off;

-- Parts join up in every order and direction. The neighbour shows which end is node 2.
WITH part (n, geom) AS (VALUES (1, 'LINESTRING(0 0, 1 1, 2 0)'::geometry), (2, 'LINESTRING(2 0, 3 0)'),
	(3, 'LINESTRING(3 0, 4 1, 5 0)')),
way AS (SELECT n, unnest(ARRAY[geom, ST_Reverse(geom)]) AS geom FROM part),
variant AS (SELECT drawn(format($$(1, 1, 2, %L), (2, 2, 3, 'LINESTRING(5 0, 9 0)')$$,
		ST_Collect(ARRAY[a.geom, b.geom, c.geom]))) AS edges
	FROM way a, way b, way c WHERE a.n <> b.n AND b.n <> c.n AND a.n <> c.n)
SELECT count(*), idaq_nearest_node(edges, 'POINT(0 1)'), ST_AsText(idaq_geometry(edges, '{2,1}', '{1}')),
	(SELECT ST_AsText(geom) FROM idaq_route_lines(edges, 'POINT(0 0)', 'POINT(9 0)', '{1}'))
FROM variant GROUP BY 2, 3, 4;
-- Alone, the line runs as most parts are drawn. A ring, an empty part, Z, the date line, a lasso.
SELECT ST_AsText(idaq_geometry(drawn(format('(1, 1, 2, %L)', parts)), '{1,2}', '{1}'))
FROM unnest(ARRAY['MULTILINESTRING((1 0, 0 0), (2 0, 3 0), (1 0, 2 0))',
	'MULTILINESTRING((0 0, 1 0), (0 0, 0 1), (1 0, 0 1))',
	'MULTILINESTRING((1 0, 2 0), EMPTY, (0 0, 1 0))',
	'MULTILINESTRING Z((1 0 6, 2 0 7), (0 0 5, 1 0 6))',
	'SRID=4326;MULTILINESTRING((-180 0, -179 0), (179 0, 180 0))',
	'MULTILINESTRING((0 0, 1 0), (1 0, 2 0, 2 1, 1 0))']) AS parts;
-- A fork, and a ring beside a line.
\set VERBOSITY terse
SELECT idaq_geometry(drawn($$(1, 1, 2, 'MULTILINESTRING((0 0, 1 0), (1 0, 2 0), (1 0, 1 1))')$$),
	'{1,2}', '{1}');
SELECT idaq_geometry(drawn($$(1, 1, 2, 'MULTILINESTRING((0 0, 1 0, 1 1, 0 0), (5 0, 6 0))')$$),
	'{1,2}', '{1}');
\set VERBOSITY default

-- An edge that is no line draws one warning, and only where it could be the nearest.
SELECT drawn($$(1, 1, 2, 'LINESTRING(0 0, 10 0)'), (2, 2, 3, 'LINESTRING(10 0, 20 0)'),
	(3, 3, 4, 'MULTILINESTRING((20 0, 22 0), (25 0, 30 0))'),
	(4, 1, 5, 'POLYGON((0 0, -5 0, -5 5, 0 0))')$$) AS odd \gset
SELECT idaq_nearest_node(:'odd', 'POINT(10 1)');
SELECT idaq_nearest_node(:'odd', 'POINT(30 0)');
SELECT totals FROM idaq_route_lines(:'odd', 'POINT(-5 0)', 'POINT(30 0)', '{1}');
-- One without geometry could be anywhere. Its ids may be missing too.
CREATE INDEX ON streets USING gist (geom);
INSERT INTO streets (id, source, target, length, noise, reverse_length) VALUES (9, 6, 9, 1, 1, 1);
SELECT totals FROM idaq_route_lines('streets', 'POINT(0 0)', 'POINT(100 0)', '{1,0}');
UPDATE streets SET geom = 'LINESTRING EMPTY', target = NULL WHERE id = 9;
SET enable_seqscan = off;
SELECT idaq_nearest_node('streets', 'POINT(0 0)');
RESET enable_seqscan;
DELETE FROM streets WHERE id = 9;

-- The keys under the names of other tools.
SELECT totals, ST_AsText(geom) FROM idaq_route_lines('SELECT id AS ogc_fid, source AS u, target AS v, length,
	ST_Multi(geom) AS wkb_geometry FROM streets', 'POINT(0 0)', 'POINT(100 0)', '{1}');

-- Geography, also as a domain. Beside a geometry column it does not count.
CREATE DOMAIN way AS geography;
CREATE TABLE globe AS SELECT id, source, target, length, ST_Transform(geom, 4326)::geography::way AS path
FROM streets;
SELECT totals, ST_SRID(geom), ST_AsText(ST_SnapToGrid(ST_Transform(geom, 32631), 1))
FROM idaq_route_lines('globe', 'SRID=32631;POINT(1 1)', 'SRID=32631;POINT(199 1)', '{1}');
SELECT ST_AsText(ST_SnapToGrid(ST_Transform(idaq_geometry('globe', '{3,2}', '{2}'), 32631), 1));
SELECT ST_SRID(idaq_geometry('SELECT globe.*, geom AS line FROM globe JOIN streets USING (id)', '{1}', '{}'));
SELECT idaq_nearest_node('SELECT *, path AS other FROM globe', 'POINT(0 0)');
DROP TABLE globe;
DROP DOMAIN way;

-- Each way to write the edges, with either longitude for the point, agrees with PostGIS.
SELECT setseed(0.5);
CREATE TABLE places AS
SELECT row_number() OVER () AS node, i, west, south, ST_Point(x - 360 * (x > 180)::int, y, 4326) AS point
FROM (SELECT i, west, south, west + width * random() AS x, south + height * random() AS y
	FROM (VALUES (-0.05, 0.1, 51, 0.05), (179.95, 0.1, -17, 0.1), (-74, 0.1, 40, 0.1),
		(-180, 360, 89.5, 0.5), (-180, 360, -90, 180)) AS region (west, width, south, height),
		generate_series(1, 120) AS i) AS scattered;
CREATE TABLE signed AS
SELECT a.node AS source, b.node AS target, ST_MakeLine(a.point, b.point) AS geom
FROM places AS a JOIN places AS b USING (west, south) WHERE b.i = a.i + 50 AND a.i <= 50;
CREATE TABLE unsigned AS SELECT source, target, ST_ShiftLongitude(geom) AS geom FROM signed;
CREATE TABLE spherical AS SELECT source, target, geom::geography FROM signed;
CREATE INDEX ON signed USING gist (geom);
CREATE INDEX ON unsigned USING gist (geom);
CREATE INDEX ON spherical USING gist (geom);
SET enable_seqscan = off;
WITH click AS MATERIALIZED (SELECT point, (SELECT node FROM places AS p WHERE p.i <= 100
	ORDER BY ST_Distance(p.point::geography, click.point::geography) LIMIT 1)
	FROM places AS click WHERE i > 100)
SELECT edges, count(*) FILTER (WHERE idaq_nearest_node(edges, point) = node),
	count(*) FILTER (WHERE idaq_nearest_node(edges, ST_ShiftLongitude(point)) = node)
FROM click, unnest('{signed,unsigned,spherical}'::text[]) AS edges GROUP BY edges ORDER BY edges;
RESET enable_seqscan;
DROP TABLE places, signed, unsigned, spherical;

-- Their indexes serve: each call reads one row in sequence, and fetches few.
BEGIN;
CREATE TABLE unsigned AS SELECT i AS source, i + 1 AS target,
	ST_MakeLine(ST_Point(340 + i * 0.001, 50, 4326), ST_Point(340.001 + i * 0.001, 50, 4326)) AS geom
FROM generate_series(0, 4999) AS i;
CREATE TABLE spherical AS SELECT source, target, ST_Translate(geom, -360, 0)::geography AS geom FROM unsigned;
CREATE INDEX ON unsigned USING gist (geom);
CREATE INDEX ON spherical USING gist (geom);
ANALYZE unsigned, spherical;
CREATE TABLE before AS SELECT relname, seq_tup_read FROM pg_stat_xact_user_tables;
SELECT idaq_nearest_node('unsigned', 'POINT(-18 50)'), idaq_nearest_node('spherical', 'POINT(342 50)');
SELECT relname, after.seq_tup_read - before.seq_tup_read, idx_tup_fetch < 50
FROM before JOIN pg_stat_xact_user_tables AS after USING (relname)
WHERE relname IN ('unsigned', 'spherical') ORDER BY relname;
ROLLBACK;

\i sql/include/postgis_drop.sql
