-- How far a point moves to its node, in metres.
\i sql/include/postgis_streets.sql
\set SHOW_CONTEXT never
\set totals 'SELECT totals FROM idaq_route_lines'
CREATE TABLE roads AS SELECT i AS id, i AS source, i + 1 AS target, 151 AS metres, 151 AS reverse_metres,
	ST_MakeLine(ST_Point(8.538 + i * 0.002, 47.37, 4326), ST_Point(8.540 + i * 0.002, 47.37, 4326)) AS geom
FROM generate_series(1, 2) AS i;
\set in_utm '''SELECT id, source, target, metres, ST_Transform(geom, 32632) FROM roads'''

-- Near, far and very far.
:totals ('streets', 'POINT(-100 0)', 'POINT(100 0)', '{1,0}');
:totals ('streets', 'POINT(-101 0)', 'POINT(100 10100)', '{1,0}');
:totals ('streets', 'POINT(100 0)', 'POINT(100 10101)', '{1,0}');

-- Swapped coordinates, in the SRID of the edges and in another.
SELECT round(ST_Distance(ST_Point(47.37, 8.542)::geography, ST_Point(8.544, 47.37)::geography) / 1000);
:totals ('roads', ST_Point(8.540, 47.37), ST_Point(47.37, 8.542), '{1}');
:totals (:in_utm, ST_Point(5246400, 465300), ST_Point(8.544, 47.37, 4326), '{1}');
:totals (:in_utm, ST_Point(8.540, 47.37, 4326), ST_Point(47.37, 8.544, 4326), '{1}');
-- Degrees without their SRID.
:totals (:in_utm, ST_Point(8.540, 47.37), ST_Point(8.544, 47.37, 4326), '{1}');
-- Where the edges have no SRID, their lengths show what is far.
:totals ('SELECT id, source, target, metres, ST_SetSRID(geom, 0) FROM roads',
	ST_Point(8.540, 47.4), ST_Point(47.37, 8.544), '{1}');

-- 1,000 units in feet, survey feet with a height in metres, chains, and systems of the user's own.
INSERT INTO spatial_ref_sys (srid, srtext, proj4text) VALUES
	(990001, NULL, '+proj=utm +zone=32 +units=km'), (990002, '', '+proj=utm +zone=32 +to_meter=2.5'),
	(990003, 'PROJCRS["a [UNIT[",CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["yard",0.9144]]]', NULL),
	(990004, 'COMPD_CS["c",PROJCS["p",GEOGCS["g",UNIT["degree",0.017]],UNIT["foot",0.3048006]],'
		'VERT_CS["v",UNIT["metre",1]]]', NULL),
	(990005, 'PROJCS["cut short",UNIT["', '+units=');
\set VERBOSITY terse
SELECT srid, totals FROM unnest('{2222,990004,3167,990001,990002,990003,990005}'::int[]) AS srid,
	idaq_route_lines(drawn(format($$(1, 1, 2, 'SRID=%s;LINESTRING(0 0, 500 0)')$$, srid)),
		'POINT(-1000 0)', 'POINT(500 0)', '{1}');
\set VERBOSITY default

-- The widest gap that is bridged is one unit, whatever its size.
SELECT ST_AsText(idaq_geometry(drawn($$(1, 1, 2, 'SRID=990001;LINESTRING(0 0, 100 0)'),
	(2, 2, 3, 'SRID=990001;LINESTRING(101 0, 200 0)')$$), '{1,2,3}', '{1,2}'));
SELECT idaq_geometry(drawn($$(1, 1, 2, 'SRID=2222;LINESTRING(0 0, 1000 0)'),
	(2, 2, 3, 'SRID=2222;LINESTRING(1002 0, 2000 0)')$$), '{1,2,3}', '{1,2}');

DROP TABLE roads;
\i sql/include/postgis_drop.sql
