\i sql/include/postgis_streets.sql
\set state '\\echo :LAST_ERROR_SQLSTATE'

-- Each node is nearest to its own place, however its edges are drawn.
SELECT idaq_nearest_node('streets', ST_Point(x + 1, y + 1))
FROM (VALUES (0, 0), (100, 0), (200, 0), (100, 100), (200, 100), (230, 0), (0, -20), (10, -20))
	AS nodes (x, y);
-- The nearest node need not be on the nearest edge, and a vertex within a line is no node.
SELECT idaq_nearest_node('streets', 'POINT(50 0)');
-- A dead end that is drawn backwards learns its direction from its other end.
SELECT idaq_nearest_node(drawn($$(1, 1, 2, 'LINESTRING(0 0, 9 0)'), (2, 2, 3, 'LINESTRING(20 0, 9 0)')$$),
	'POINT(21 0)');

-- At 70 degrees north, node 2 is 763 m to the east and node 1 is 1,116 m to the north.
SELECT idaq_nearest_node(drawn($$(1, 1, 2, 'SRID=4326;LINESTRING(20 70.01, 20.02 70)')$$),
	'SRID=4326;POINT(20 70)');

-- Agreement with geography in a town, across the date line, around a pole and the world over.
SELECT setseed(0.25);
CREATE TABLE regions (name text, west float8, width float8, south float8, height float8);
INSERT INTO regions VALUES ('town', 18.9, 0.1, 69.6, 0.04), ('date line', 179.9, 0.2, -17, 0.1),
	('pole', -180, 360, 89.5, 0.5), ('world', -180, 360, -90, 180);
CREATE TABLE places AS
SELECT name, row_number() OVER () AS node, i,
	ST_SetSRID(ST_Point(CASE WHEN x > 180 THEN x - 360 ELSE x END, y), 4326) AS point
FROM (SELECT name, i, west + width * random() AS x, south + height * random() AS y
	FROM regions, generate_series(1, 260) AS i) AS scattered;
CREATE TABLE sticks AS
SELECT a.name, a.node AS source, b.node AS target, ST_MakeLine(a.point, b.point) AS geom
FROM places AS a JOIN places AS b ON a.name = b.name AND b.i = a.i + 100 WHERE a.i <= 100;
INSERT INTO sticks SELECT name, 0, 0, geom
FROM regions, generate_series(1, 10), (VALUES (NULL::geometry), ('LINESTRING EMPTY')) AS v (geom);
CREATE INDEX ON sticks USING gist (geom);
CREATE VIEW agreement AS
SELECT name, count(*) FILTER (WHERE
	idaq_nearest_node(format('SELECT * FROM sticks WHERE name = %L', name), point) =
	(SELECT node FROM places AS p WHERE p.name = click.name AND p.i <= 200
		ORDER BY ST_Distance(p.point::geography, click.point::geography) LIMIT 1))
FROM places AS click WHERE i > 200 GROUP BY name ORDER BY name;
SET jit = off;
SET client_min_messages = error; -- each call warns of the edges without a line
SET enable_seqscan = off;
TABLE agreement;
RESET enable_seqscan;
DROP INDEX sticks_geom_idx;
TABLE agreement;
RESET client_min_messages;
DROP VIEW agreement;
DROP TABLE regions, places, sticks;

-- A point in another SRID is transformed.
SELECT idaq_nearest_node('streets', ST_Transform('SRID=32631;POINT(190 90)'::geometry, 4326));
SELECT idaq_nearest_node('streets', 'SRID=4326;POINT(0 91)'); :state
SELECT idaq_nearest_node(drawn($$(1, 1, 2, 'SRID=4326;LINESTRING(0 0, 1 0)')$$), 'POINT(500000 4000000)');
SELECT idaq_nearest_node(drawn($$(1, 1, 2, 'LINESTRING(0 0, 1 0)')$$), 'SRID=4326;POINT(0 0)'); :state
-- The details here are in the words of PostGIS and PROJ.
\set VERBOSITY terse
SELECT idaq_nearest_node('streets', 'SRID=123456;POINT(0 0)'); :state
SELECT idaq_nearest_node('streets', 'SRID=32633;POINT(1e300 0)'); :state
\set VERBOSITY default

-- Points.
SELECT idaq_nearest_node('streets', 'MULTIPOINT(99 99)'), idaq_nearest_node('streets', 'POINT(99 99 5 6)');
SELECT idaq_nearest_node('streets', 'POINT(1e9 0)'),
	idaq_nearest_node('streets', 'POINT(1.7e308 -1.7e308)') BETWEEN 1 AND 8;
SELECT idaq_nearest_node('streets', NULL), idaq_nearest_node(NULL, 'POINT(0 0)');
SELECT idaq_nearest_node('streets', (kind || ' EMPTY')::geometry)
FROM unnest('{POINT,POINT Z,MULTIPOINT,POLYGON,GEOMETRYCOLLECTION}'::text[]) AS kind;
SELECT idaq_nearest_node('streets', 'LINESTRING(0 0, 1 1)'); :state
SELECT idaq_nearest_node('streets', 'MULTIPOINT(0 0, 1 1)');
SELECT idaq_nearest_node('streets', 'GEOMETRYCOLLECTION(POINT(0 0))');
SELECT idaq_nearest_node('streets', ST_Point('NaN', 0));
SELECT idaq_nearest_node('streets', ST_Point(0, '-Infinity'));

-- Edges need no id, and those without a line are passed over.
SELECT idaq_nearest_node('SELECT source, target, geom FROM streets', 'POINT(99 99)');
SELECT idaq_nearest_node(drawn($$(1, 1, 2, NULL), (2, 2, 3, 'LINESTRING EMPTY'), (9, 9, 9, 'POINT(0 0)'),
	(3, 3, 4, 'SRID=3857;MULTILINESTRING((5 5, 9 9))')$$), 'POINT(0 0)');
SELECT idaq_nearest_node(drawn('(1, 1, 2, NULL)'), 'POINT(0 0)');
SELECT idaq_nearest_node('SELECT * FROM streets WHERE false', 'SRID=4326;POINT(0 0)');
SELECT idaq_nearest_node(drawn($$(1, 1, 2, 'POLYGON((0 0, 1 0, 1 1, 0 0))')$$), 'POINT(0 0)'); :state
SELECT idaq_nearest_node(drawn($$(1, NULL::int, 2, 'LINESTRING(0 0, 1 0)')$$), 'POINT(0 0)'); :state
SELECT idaq_nearest_node('SELECT source, geom FROM streets', 'POINT(0 0)'); :state
SELECT idaq_nearest_node('nowhere', 'POINT(0 0)'); :state

\i sql/include/postgis_drop.sql
