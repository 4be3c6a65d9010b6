\i sql/include/postgis_streets.sql
CREATE FUNCTION line_of(edges text, nodes bigint[], ids bigint[]) RETURNS text LANGUAGE sql
	AS 'SELECT ST_AsEWKT(idaq_geometry(edges, nodes, ids))';
\set state '\\echo :LAST_ERROR_SQLSTATE'
\set SHOW_CONTEXT never

-- Travel order, however the edges are drawn.
SELECT line_of('streets', '{1,2,3}', '{1,2}');
SELECT line_of('streets', '{3,2,1}', '{2,1}');
SELECT line_of('streets', '{2,3,5,4,2}', '{2,5,4,3}');
SELECT line_of('streets', '[5:7]={1,2,3}', '[-1:0]={1,2}');
SELECT line_of('SELECT * FROM streets; -- all', '{1,2,3}', '{1,2}');

-- One edge, or a way there and back: the neighbours show which end is which.
SELECT line_of('streets', '{2,3}', '{2}'), line_of('streets', '{3,2}', '{2}');
SELECT line_of('streets', '{2,3,2}', '{2,2}');
-- Without neighbours a line runs from source to target.
SELECT line_of('streets', '{7,8}', '{8}'), line_of('streets', '{8,7}', '{8}');

-- One node.
SELECT n, line_of('streets', ARRAY[n], '{}') FROM generate_series(1, 8) AS n;

-- A loop runs as drawn, even if its last vertex is the better fit.
SELECT drawn($$(1, 1, 2, 'LINESTRING(100 0, 0 0)'),
	(2, 2, 2, 'LINESTRING(100.5 0, 110 10, 90 10, 100 0)'),
	(3, 2, 3, 'LINESTRING(100 0, 100 0)'), (4, 3, 4, 'LINESTRING(200 0, 100 0)')$$) AS odd \gset
SELECT line_of(:'odd', '{1,2,2,3,4}', '{1,2,3,4}');
SELECT line_of(:'odd', '{2,2,1}', '{2,1}');
SELECT line_of(:'odd', '{2,2}', '{2}');
-- Edges of no length.
SELECT line_of(:'odd', '{2,3}', '{3}');
SELECT line_of(:'odd', '{2,3,4}', '{3,4}'), line_of(:'odd', '{4,3,2}', '{4,3}');

-- Z and M are kept, also up a lift that is drawn downwards.
SELECT drawn($$(1, 1, 2, 'SRID=4326;LINESTRING(8 47 400, 8.001 47 401)'),
	(2, 2, 3, 'SRID=4326;LINESTRING(8.001 47 420, 8.001 47 401)'),
	(3, 3, 4, 'SRID=4326;MULTILINESTRING((8.002 47 421, 8.001 47 420))'),
	(4, 4, 5, 'SRID=4326;LINESTRING(8.002 47, 8.003 47)')$$) AS hill \gset
SELECT line_of(:'hill', '{1,2,3,4}', '{1,2,3}');
SELECT line_of(:'hill', '{2,3}', '{2}'), line_of(:'hill', '{3,2}', '{2}');
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0 1 5, 1 0 2 6)')$$), '{2,1}', '{1}');
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRINGM(0 0 5, 1 0 6)')$$), '{2,1}', '{1}');
-- No height is made up for a line without one.
SELECT line_of(:'hill', '{3,4,5}', '{3,4}');

-- A small gap is bridged.
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 100 0)'),
	(2, 2, 3, 'LINESTRING(200 0, 100.9 0)')$$), '{1,2,3}', '{1,2}');
SELECT line_of(drawn($$(1, 1, 2, 'SRID=4326;LINESTRING(0 60, 0.01 60)'),
	(2, 2, 3, 'SRID=4326;LINESTRING(0.010015 60, 0.02 60)')$$), '{1,2,3}', '{1,2}');
-- Not one of over a unit, of over a metre, or of over a hundredth of the route.
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 100 0)'), (2, 2, 3, 'LINESTRING(100 0, 200 0)'),
	(3, 3, 4, 'LINESTRING(201.1 0, 300 0)')$$), '{1,2,3,4}', '{1,2,3}'); :state
SELECT line_of(drawn($$(1, 1, 2, 'SRID=4326;LINESTRING(0 0, 0.01 0)'),
	(2, 2, 3, 'SRID=4326;LINESTRING(0.010015 0, 0.02 0)')$$), '{1,2,3}', '{1,2}');
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 1 0)'),
	(2, 2, 3, 'LINESTRING(1.1 0, 2 0)')$$), '{1,2,3}', '{1,2}');

-- Rows may share an id if their nodes or their equal lines leave no doubt.
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 1 0)'), (1, 2, 1, 'LINESTRING(1 0, 0 0)'),
	(1, 2, 3, 'LINESTRING(1 0, 2 0)')$$), '{3,2,1}', '{1,1}');
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 2 0)'),
	(1, 1, 2, 'LINESTRING(0 0, 1 1, 2 0)')$$), '{1,2}', '{1}'); :state

-- Columns.
CREATE DOMAIN outline AS geometry;
CREATE TABLE "Odd ""Streets" AS
SELECT 0 AS gone, id::numeric AS "GID", source::float8 AS "Source", target::int2,
	geom::outline AS "the line; --" FROM streets;
ALTER TABLE "Odd ""Streets" DROP gone;
SELECT line_of('"Odd ""Streets"', '{1,2,3}', '{1,2}'), line_of('"Odd ""Streets"', '{3}', '{}');
DROP TABLE "Odd ""Streets";
DROP DOMAIN outline;
SELECT line_of('SELECT ST_Centroid(geom) AS the_geom, * FROM streets', '{7,8}', '{8}');
SELECT line_of('SELECT id, source, target, ST_Centroid(geom), geom AS the_geom FROM streets',
	'{7,8}', '{8}');
SELECT line_of('SELECT id, source, target, geom a, geom b FROM streets', '{7,8}', '{8}'); :state
SELECT line_of('SELECT id, source, target, geom::text FROM streets', '{7,8}', '{8}'); :state
SELECT line_of('SELECT source, target, geom FROM streets', '{7,8}', '{8}'); :state
SELECT line_of('SELECT id::text, source, target, geom FROM streets', '{7,8}', '{8}'); :state

-- Arguments.
SELECT line_of(NULL, '{1}', '{}'), line_of('streets', NULL, '{}'), line_of('streets', '{1}', NULL),
	line_of('streets', '{}', '{}');
SELECT line_of('', '{1}', '{}'); :state
SELECT line_of('streets', '{1,2}', '{}'); :state
SELECT line_of('streets', '{}', '{1}');
SELECT line_of('streets', '{1,NULL,2}', '{1}'); :state
SELECT line_of('streets', '{1,2}', '{1,NULL}');
SELECT line_of('streets', '{{1,2}}', '{1}'); :state
SELECT line_of('streets', '{1,2}', '{-9223372036854775808}'); :state
SELECT line_of('streets', '{1,3}', '{1}'); :state
SELECT line_of('streets', '{9223372036854775807}', '{}'); :state
SELECT line_of('SELECT * FROM streets WHERE false', '{1,2}', '{1}');

-- Geometry that is no line matters only to a route that uses it.
SELECT drawn($$(1, 1, 2, 'MULTILINESTRING((0 0, 1 0), (2 0, 3 0))'), (2, 2, 3, 'LINESTRING(3 0, 4 0)')$$)
	AS parted \gset
SELECT line_of(:'parted', '{2,3}', '{2}');
SELECT line_of(:'parted', '{1,2,3}', '{1,2}'); :state
SELECT line_of(drawn('(1, 1, 2, NULL)'), '{1,2}', '{1}'); :state
SELECT line_of(drawn($$(1, 1, 2, 'MULTILINESTRING EMPTY')$$), '{1,2}', '{1}');
\set VERBOSITY terse
SELECT line_of(drawn($$(1, 1, 2, 'POINT(0 0)')$$), '{1,2}', '{1}');
SELECT line_of(drawn($$(1, 1, 2, 'CIRCULARSTRING(0 0, 1 1, 2 0)')$$), '{1,2}', '{1}');
SELECT line_of(drawn($$(1, 1, 2, ST_MakeLine(ST_Point(0, 0), ST_Point('Infinity', 0)))$$),
	'{1,2}', '{1}');
SELECT line_of(drawn($$(1, 1, 2, 'LINESTRING(0 0, 1 0)'), (2, 2, 3, 'SRID=4326;LINESTRING(1 0, 2 0)')$$),
	'{1,2,3}', '{1,2}');
SELECT ST_NPoints(idaq_geometry(drawn($$(1, 1, 2, 'LINESTRING(-1e308 0, 1e308 0)')$$), '{1,2}', '{1}'));

DROP FUNCTION line_of;
\i sql/include/postgis_drop.sql
