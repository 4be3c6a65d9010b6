-- idaq_topology on cases that can be checked by hand.
\i sql/include/postgis_streets.sql
\set SHOW_CONTEXT never
\set state '\\echo :LAST_ERROR_SQLSTATE'
-- The lines have the ids 1, 2, 3 and so on. A bare list of vertices is a LineString.
CREATE FUNCTION edges_of(shapes text[], tolerance float8 = 0, split text = NULL, srid int = 0)
RETURNS SETOF text LANGUAGE sql AS $f$
	SELECT format('%s: line %s, %s-%s, %s, %s', id, line, source, target, round(share::numeric, 3),
		ST_AsText(geom, 7))
	FROM idaq_topology(format($$SELECT id, ST_SetSRID(regexp_replace(shape, '^([^A-Z]*)$',
		'LINESTRING(\1)')::geometry, %s) FROM unnest(%L::text[]) WITH ORDINALITY AS u (shape, id)$$,
		srid, shapes), tolerance, split) $f$;

-- A T-junction, a bridge with a vertex over the road, and a shared vertex.
\set town 'ARRAY[''0 0, 60 0, 100 0'', ''20 0, 20 10'', ''40 -10, 40 0, 40 30'', ''60 -10, 60 0, 60 10'']'
SELECT edges_of(:town, split => 'none');
SELECT edges_of(:town);
SELECT edges_of(:town, split => 'Crossing');
-- Three lines through one point that no double can hold, and an end that is on a line but for rounding.
SELECT edges_of(ARRAY['0 0, 1 1', '0 1, 0.5 0', '0 0.5, 1 0'], split => 'crossing');
SELECT edges_of(ARRAY['500000 5000000, 500003 5000001', '500001 5000000.33333333, 500001 5000009']);

-- A vertex where two other lines cross.
SELECT edges_of(ARRAY['0 0, 2 2', '0 2, 2 0', '0 1, 1 1, 2 1'], split => 'crossing');

-- Near misses: between ends, short of a line and beyond it. The line that passes is not bent.
\set misses 'ARRAY[''0 0, 100 0'', ''101 0, 200 0'', ''25 50, 25 0.5'', ''75 50, 75 -0.5'']'
SELECT edges_of(:misses, 0.4);
SELECT edges_of(:misses, 1);
SELECT edges_of(:misses, 1, 'crossing');
SELECT edges_of(:misses, 1, 'none');
-- Ends from both sides, an end beside a junction, and one beside many vertices make one node each.
SELECT edges_of(ARRAY['0 0, 100 0', '50 9, 50 0.8', '50.1 -9, 50.1 -0.8'], 1);
SELECT edges_of(ARRAY['-9 0, 0 0, 9 0', '0 -9, 0 0, 0 9', '9 9, 0.5 0.5'], 1);
SELECT edges_of(ARRAY['0 0, 4.5 0, 5 0, 5.5 0, 10 0', '5.1 9, 5.1 0.5'], 1);
-- A chain of near ends.
SELECT edges_of(ARRAY['0 0, 0 9', '1 0, 5 9', '2 0, 10 9', '3 0, 15 9'], 1, 'none');

-- The tolerance is in metres. At 60 degrees north the gaps are 0.56 m and 1.11 m; in feet, 0.91 and 1.22.
SELECT edges_of(ARRAY['10 59.99, 10 60.01', '10.00001 60, 10.01 60', '10 60.01001, 10 60.02'], 1, srid => 4326);
SELECT edges_of(ARRAY['0 0, 100 0', '50 3, 50 99', '104 0, 200 0'], 1, srid => 2222);
-- The date line, the two ways to count longitudes, and a pole.
SELECT edges_of(ARRAY['179 0, -179 0', '-179.5 0, -179.5 1', '179.5 -1, 179.5 1', '181 0, 182 0'],
	0, 'crossing', 4326);
SELECT edges_of(ARRAY['0 89, 0 90', '120 90, 120 89'], srid => 4326);

-- A ring alone, touched, and nearly closed; a lasso; a line that crosses itself.
SELECT edges_of(ARRAY['0 0, 1 0, 1 1, 0 1, 0 0']);
SELECT edges_of(ARRAY['0 0, 1 0, 1 1, 0 1, 0 0', '1 0.5, 2 0.5']);
SELECT edges_of(ARRAY['0 0, 10 0, 10 10, 0 10, 0 0.5'], 1);
SELECT edges_of(ARRAY['0 0, 8 0, 8 3, 4 0']);
SELECT edges_of(ARRAY['0 0, 8 0, 8 3, 4 3, 4 -2']);
SELECT edges_of(ARRAY['0 0, 8 0, 8 3, 4 3, 4 -2'], split => 'crossing');
-- Duplicates and overlaps stay, as parallel edges.
SELECT edges_of(ARRAY['0 0, 4 0', '4 0, 0 0', '3 0, 5 0'], split => 'crossing');
-- Lines of no length, or shorter than the tolerance. Repeated vertices do not split.
SELECT edges_of(ARRAY['0 0, 0 0, 5 0, 5 0, 9 0', '9 0, 9 0', '9 0, 9.5 0', '9.5 0, 20 0'], 1);

-- Parts that join up, and parts that do not.
SELECT edges_of(ARRAY['MULTILINESTRING((1 0, 2 0), (0 0, 1 0))',
	'MULTILINESTRING((0 5, 1 5), EMPTY, (5 5, 8 5))', 'MULTILINESTRING((0 9, 2 9), (2 9, 3 9), (2 9, 2 8))']);
-- A node has one Z. M is each line's own, and a line without them gains neither.
SELECT edges_of(ARRAY['LINESTRING ZM(0 0 10 0, 4 0 14 40)', 'LINESTRING ZM(1 0 11.5 7, 1 1 12 8)', '2 0, 2 1']);
SELECT edges_of(ARRAY['LINESTRING Z(0 0 0, 2 0 0)', 'LINESTRING Z(1 -1 6, 1 1 6)'], split => 'crossing');
-- Rows that hold no line.
SELECT edges_of(ARRAY['0 0, 1 0', 'POLYGON((0 0, 1 0, 1 1, 0 0))', NULL, 'LINESTRING EMPTY', 'POINT(0 0)',
	'CIRCULARSTRING(0 0, 1 1, 2 0)', 'LINESTRING(0 0, 1 NaN)']);
SELECT edges_of(ARRAY[NULL]);
SELECT edges_of('{}');

-- As ogr2ogr loads them, and then as edges: 100 m along the first line and 50 m up the second.
CREATE TABLE loaded (ogc_fid serial, wkb_geometry geometry(MultiLineString, 32632));
INSERT INTO loaded (wkb_geometry)
VALUES ('MULTILINESTRING((0 0, 100 0, 200 0))'), ('MULTILINESTRING((100 0, 100 20), (100 20, 100 50))');
CREATE TABLE noded AS SELECT id, source, target, ST_Length(geom) AS cost, geom FROM idaq_topology('loaded');
SELECT totals, ST_AsEWKT(geom) FROM idaq_route_lines('noded', 'POINT(0 0)', 'POINT(100 50)', '{1}');
-- With a cost, the rows are edges as they are: line and share are not taken for objectives.
SELECT totals, edge_ids, ST_AsText(geom)
FROM idaq_trip('SELECT *, ST_Length(geom) AS cost FROM idaq_topology(''loaded'')',
	'{POINT(10 0):POINT(100 30)}', '{1}', directed => false);
-- Geography.
SELECT line, source, target, ST_SRID(geom), round(ST_Length(geom::geography))
FROM idaq_topology('SELECT ogc_fid, ST_Transform(wkb_geometry, 4326)::geography FROM loaded');

-- Ids: none, text with the query that the hint gives, null and repeated.
SELECT line FROM idaq_topology('SELECT wkb_geometry FROM loaded');
CREATE VIEW named AS SELECT 'way/' || ogc_fid AS id, wkb_geometry FROM loaded;
SELECT line FROM idaq_topology('named'); :state
SELECT named.id, count(*)
FROM idaq_topology($$SELECT hashtextextended(id::text, 0) AS id, wkb_geometry FROM public.named$$)
	JOIN named ON line = hashtextextended(named.id::text, 0) GROUP BY 1 ORDER BY 1;
SELECT line FROM idaq_topology('SELECT NULL::int AS id, * FROM loaded'); :state
SELECT line FROM idaq_topology('SELECT 7 AS id, * FROM loaded'); :state

-- Arguments and errors.
SELECT count(*) FROM idaq_topology(NULL);
SELECT count(*) FROM idaq_topology('loaded', NULL, NULL);
SELECT idaq_topology('loaded', -1); :state
SELECT idaq_topology('loaded', 'NaN');
SELECT idaq_topology('loaded', 'Infinity');
SELECT idaq_topology('loaded', 0, 'all'); :state
SELECT idaq_topology('SELECT 1 AS id'); :state
SELECT idaq_topology('DELETE FROM loaded RETURNING *'); :state
SELECT idaq_topology('SELECT ogc_fid, ST_SetSRID(wkb_geometry, 32630 + ogc_fid) FROM loaded'); :state
SELECT edges_of(ARRAY['0 0, 500000 0'], srid => 4326); :state
SELECT edges_of(ARRAY['-1e308 0, 1e308 0']); :state
SET client_min_messages = error;
SELECT edges_of(ARRAY['0 0, 9 0', '5 -5, 5 5'], 1.7e308, 'crossing', srid) FROM unnest('{0,4326}'::int[]) AS srid;
SELECT count(*) FROM edges_of(ARRAY['0 0, 5e-324 0', '0 5e-324, 5e-324 0', '-1e100 1, 1e100 1e99'], 0, 'crossing');
RESET client_min_messages;

-- 1,000 lines across 1,000 others need more memory than this, and longer than this.
CREATE VIEW mesh AS SELECT i AS id, CASE WHEN i % 2 = 0 THEN ST_MakeLine(ST_Point(i, 0), ST_Point(i, 2001))
	ELSE ST_MakeLine(ST_Point(0, i), ST_Point(2001, i)) END FROM generate_series(1, 2000) AS i;
SET idaq.max_memory = '4MB';
\set VERBOSITY sqlstate
SELECT count(*) FROM idaq_topology('mesh', 0, 'crossing');
RESET idaq.max_memory;
SET statement_timeout = '50ms';
SELECT count(*) FROM idaq_topology('mesh', 0, 'crossing');
RESET statement_timeout;
\set VERBOSITY default

DROP VIEW named, mesh;
DROP TABLE loaded, noded;
DROP FUNCTION edges_of;
\i sql/include/postgis_drop.sql
