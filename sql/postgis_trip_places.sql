-- Every place a stop can be. A row is cost, edges, moved and line.
\i sql/include/postgis_streets.sql
\i sql/include/postgis_trips.sql

-- The middle of a long edge, with a node of another street 60 m away: 1,000 m along the edge.
SELECT net($$(1, 1, 2, 2000, 2000, '0 0, 2000 0'), (2, 3, 4, 940, 940, '1000 60, 1000 900'),
	(3, 4, 1, 3000, 3000, '1000 900, 0 900, 0 0')$$) AS highway \gset
SELECT * FROM trip(:'highway', '1000 0, 2000 0');
SELECT * FROM trip(:'highway', '1000 29, 2000 0');
SELECT * FROM trip(:'highway', '1000 31, 2000 0');

-- Two stops on a two-way edge, in either order and in one place; edge 1 costs double backwards.
SELECT net($$(1, 1, 2, 100, 200, '0 0, 100 0')$$) AS hill \gset
SELECT * FROM trip(:'hill', '20 3, 70 -4');
SELECT * FROM trip(:'hill', '70 0, 20 0');
SELECT * FROM trip(:'hill', '20 3, 20 -3');
SELECT * FROM trip(:'hill', '20 0, 90 0, 50 0, 60 0');
SELECT * FROM trip(:'hill', '-30 40, 130 40');

-- On a one-way edge, going back means going round. Edge 2 is open only against its direction.
SELECT net($$(1, 1, 2, 100, -1, '0 0, 100 0'), (2, 1, 2, -1, 300, '0 0, 0 100, 100 100, 100 0')$$) AS block \gset
SET client_min_messages = error; -- so many closed directions draw a warning
SELECT * FROM trip(:'block', '20 0, 70 0');
SELECT * FROM trip(:'block', '70 0, 20 0');
SELECT * FROM trip(:'block', '0 50, 100 50');
SELECT costs FROM idaq_trip(:'block', points('70 0, 20 0'), '{1}', directed => false);
RESET client_min_messages;

-- Leaving a dear edge and coming back by a parallel one beats staying on it: 100 + 1 + 100.
SELECT net($$(1, 1, 2, 1000, 1000, '0 0, 100 0'), (2, 1, 2, 1, 1, '0 0, 50 50, 100 0')$$) AS parallel \gset
SELECT * FROM trip(:'parallel', '10 0, 90 0');

-- A stop on a junction may use every edge there, although the lowest one only leads in.
SELECT net($$(1, 1, 2, 100, -1, '0 0, 100 0'), (2, 2, 3, 100, -1, '100 0, 200 0'),
	(3, 2, 4, 100, -1, '100 0, 100 100')$$) AS fork \gset
SELECT * FROM trip(:'fork', '100 0, 100 100');
SELECT * FROM trip(:'fork', '0 0, 100 0, 200 0');
SELECT * FROM trip(:'fork', '100 0, 100 0');

-- Edge 2 is drawn from its target: its fraction and its one way still count from the source.
SELECT net($$(1, 1, 2, 100, 100, '0 0, 100 0'), (2, 2, 3, 100, -1, '200 0, 100 0')$$) AS backwards \gset
SELECT edge, fraction, distance, ST_AsEWKT(geom) FROM idaq_snap(:'backwards', 'POINT(125 5)');
SELECT * FROM trip(:'backwards', '50 0, 125 0, 175 0');
SELECT * FROM trip(:'backwards', '175 0, 125 0', max_distance => 10);

-- A row for each direction, with one line or with each its own way round: both serve the stop.
SELECT net($$(1, 1, 2, 100, -1, '0 0, 100 0'), (2, 2, 1, 200, -1, '100 0, 0 0'),
	(3, 2, 3, 100, -1, '100 0, 200 0'), (4, 3, 2, 200, -1, '100 0, 200 0')$$) AS twins \gset
SELECT * FROM trip(:'twins', '20 0, 170 0');
SELECT * FROM trip(:'twins', '170 0, 20 0');
SELECT * FROM trip(:'twins', '70 0, 20 0');

-- A loop of 400 m at node 1: two-way, one-way as drawn, and one-way against its line.
SET client_min_messages = error;
SELECT ways, trip.*
FROM (VALUES (400, 400), (400, -1), (-1, 400)) AS ways (cost, reverse_cost),
	net(format($$(1, 1, 1, %s, %s, '0 0, 100 0, 100 100, 0 100, 0 0'), (2, 2, 1, 50, 50, '-50 0, 0 0')$$,
		ways.cost, reverse_cost)) AS edges,
	unnest('{"-50 0, 50 0", "50 0, 0 50"}'::text[]) AS stops, trip(edges, stops)
ORDER BY ways, stops;
RESET client_min_messages;

-- An edge of no length keeps its cost, and an edge of no cost its length.
SELECT net($$(1, 1, 2, 100, 100, '0 0, 100 0'), (2, 2, 3, 7, 7, '100 0, 100 0'),
	(3, 3, 4, 0, 0, '100 0, 200 0')$$) AS nothing \gset
SELECT * FROM trip(:'nothing', '50 0, 150 0');
SELECT * FROM trip(:'nothing', '180 0, 120 0');

-- A closed edge is passed over, and the stop's distance says so.
SELECT net($$(1, 1, 2, -1, -1, '0 0, 100 0'), (2, 3, 4, 100, 100, '0 30, 100 30'),
	(3, 4, 2, 30, 30, '100 30, 100 0')$$) AS closed \gset
SELECT * FROM trip(:'closed', '10 0, 60 0');
SELECT edge, fraction, distance FROM idaq_snap(:'closed', 'POINT(10 0)');

-- At 60 degrees north the edge 0.0015 degrees east (83.7 m) is nearer than the one 0.001 north (111.4 m).
SELECT net($$(1, 1, 2, 100, 100, '9.99 60.001, 10.0015 60.001'),
	(2, 2, 3, 100, 100, '10.0015 60.001, 10.0015 59.997')$$, 4326) AS north \gset
SELECT edge, round(fraction::numeric, 3), round(distance::numeric, 1) FROM idaq_snap(:'north', 'POINT(10 60)');
SELECT round(costs[1]), round(moved[1]::numeric, 1), round(moved[2]::numeric, 1)
FROM idaq_trip(:'north', ARRAY['POINT(10 60)', ST_Transform('SRID=4326;POINT(10.0015 59.998)', 32632)], '{1}');

-- In feet, distances are still metres: 100 ft are 30.5 m.
SELECT net($$(1, 1, 2, 1000, 1000, '980000 200000, 981000 200000')$$, 2263) AS feet \gset
SELECT * FROM trip(:'feet', '980250 200100, 980750 200000', max_distance => 31);
SELECT * FROM trip(:'feet', '980250 200100, 980750 200000', max_distance => 30);

-- Heights are carried along, and count for neither distance nor share.
SELECT * FROM trip(net($$(1, 1, 2, 100, 100, '0 0 0, 50 0 500, 100 0 500')$$, kind => 'LINESTRING Z'), '25 0, 75 0');

-- Parts that join up are one line.
SELECT * FROM trip(net($$(1, 1, 2, 100, 100, '(0 0, 40 0), (40 0, 100 0)')$$, kind => 'MULTILINESTRING'), '25 0, 75 0');

-- Geography, and text and UUID ids by way of their hashes.
CREATE TABLE segments (id text, source uuid, target uuid, metres float8, geog geography(LineString));
INSERT INTO segments VALUES
	('west', md5('p')::uuid, md5('q')::uuid, 111, 'LINESTRING(0 0, 0.001 0)'),
	('east', md5('q')::uuid, md5('r')::uuid, 111, 'LINESTRING(0.001 0, 0.002 0)');
SELECT * FROM trip('segments', '0 0, 0.002 0');
SELECT cost, edge_ids = ARRAY[hashtextextended('west', 0), hashtextextended('east', 0)], line
FROM trip('SELECT hashtextextended(id, 0) AS id, uuid_hash_extended(source, 0) AS source,
	uuid_hash_extended(target, 0) AS target, metres, geog FROM segments', '0 0, 0.002 0');

-- A stop up a side street: back the same way is 4; without U-turns it is the back road, 7.
SELECT net($$(1, 1, 2, 1, 1, '0 0, 100 0'), (2, 2, 3, 1, 1, '100 0, 200 0'), (3, 2, 4, 1, 1, '100 0, 100 100'),
	(4, 4, 3, 5, 5, '100 100, 200 0'), (5, 8, 9, 1, 1, '5000 0, 5100 0')$$) AS spur \gset
SELECT u_turns, trip.*
FROM unnest('{t,f}'::bool[]) AS u_turns, unnest('{"0 0, 100 100, 200 0", "0 0, 100 50, 200 0"}'::text[]) AS stops,
	trip(:'spur', stops, idaq_add_turns(idaq_build_graph(:'spur'), NULL, u_turns))
ORDER BY u_turns, cost;
SELECT * FROM trip(:'spur', '0 0, 100 100, 5100 0');

-- Part of an edge counts as the edge for a rule: 1 to 2 is forbidden, so the way is 1, 3, 4.
SELECT * FROM trip(:'spur', '50 0, 175 0',
	idaq_add_turns(idaq_build_graph(:'spur'), 'SELECT ARRAY[1, 2] AS path', false));

DROP TABLE segments;
DROP FUNCTION trip, points, net;
\i sql/include/postgis_drop.sql
