-- No stop moves, and no row is missing, without a word. A row is cost, edges, moved and line.
\i sql/include/postgis_streets.sql
\i sql/include/postgis_trips.sql
CREATE VIEW lengths AS SELECT id, source, target, length, reverse_length, geom FROM streets;

-- Far points: one swapped, both swapped, degrees on a table in metres, and just too far.
SELECT net($$(1, 1, 2, 151, 151, '8.540 47.37, 8.542 47.37')$$, 4326) AS zurich \gset
SELECT * FROM trip(:'zurich', '8.540 47.37, 47.37 8.542');
SELECT * FROM trip(:'zurich', '47.37 8.540, 47.37 8.542');
SELECT * FROM trip(net($$(1, 1, 2, 151, 151, '465000 5246000, 465151 5246000')$$), '8.540 47.37, 8.542 47.37');
SELECT * FROM trip('lengths', '150 1100, 100 0');
SELECT * FROM trip('lengths', '150 1101, 100 0');
SELECT * FROM idaq_snap('lengths', 'POINT(150 120)', 19);

-- A missing stop would make another trip; a matrix only lacks its rows.
SELECT costs FROM idaq_trip('lengths', '{POINT(0 0):NULL:POINT(100 0)}', '{1}');
SELECT costs FROM idaq_trip('lengths', '{POINT(0 0)}', '{1}');
SELECT * FROM idaq_trip_costs('lengths', '{NULL:POINT(0 0):POINT(0 9000)}', '{POINT EMPTY:POINT(30 0)}', '{1}');

-- The scrap 20 m south of edge 1, as the first, a middle and the last stop.
SELECT * FROM trip('lengths', '5 -19, 100 0');
SELECT * FROM trip('lengths', '50 0, 5 -19, 100 0');
SELECT * FROM trip('lengths', '100 0, 5 -19');
SELECT * FROM trip('lengths', '5 -19, 100 0', max_distance => 18);
-- A trip within the scrap stays there.
SELECT * FROM trip('lengths', '2 -19, 8 -19');

-- The one-way dead end is a place to arrive at, but not to leave from.
SELECT * FROM trip('lengths', '100 0, 220 0');
SELECT * FROM trip('lengths', '220 0, 100 0');

-- A filter that parts the network: the stop moves 130 m, or the trip fails.
SELECT * FROM trip('SELECT * FROM lengths WHERE id IN (1, 3, 7)', '0 0, 230 0');
SELECT * FROM trip('SELECT * FROM lengths WHERE id IN (1, 3, 7)', '0 0, 230 0', max_distance => 100);

-- Matrices move their points in the same way, and count the pairs that are left.
SELECT * FROM idaq_trip_costs('lengths', points('5 -19, 50 0, 220 0'), points('100 0, 100 50'), '{1}');
SELECT * FROM idaq_trip_costs('lengths', points('5 -19, 50 0'), points('100 0, 100 50'), '{1}', max_distance => 10);
SELECT * FROM idaq_trip_costs('lengths', points('2.5 -19'), points('7.5 -19'), '{1}');
-- Down the one-way dead end no point need move. One that must also be left moves in both its roles.
SELECT * FROM idaq_trip_costs('lengths', points('210 0'), points('225 0'), '{1}');
SELECT * FROM idaq_trip_costs('lengths', points('150 0, 220 0'), points('150 0, 220 0'), '{1}');
-- Where every point would have to move, the routes that there are count for more.
SELECT * FROM idaq_trip_costs('lengths', points('210 0, 225 0'), points('210 0, 225 0'), '{1}');

-- The graph's costs and closures rule; its ids and nodes must be those of the edges.
CREATE TABLE stored AS SELECT idaq_build_graph('lengths') AS graph;
CREATE FUNCTION after(change text, stops text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
	CREATE TABLE changed AS TABLE lengths;
	EXECUTE change;
	RETURN QUERY SELECT trip::text FROM stored, trip('changed', stops, graph);
	DROP TABLE changed;
END $$;
\set SHOW_CONTEXT never
SELECT after('UPDATE changed SET length = 1', '50 0, 200 0');
SELECT after('UPDATE changed SET length = -1, reverse_length = -1 WHERE id = 2', '50 0, 150 0');
SELECT after('DELETE FROM changed WHERE id = 2', '50 0, 220 0');
SELECT after('UPDATE changed SET target = 4 WHERE id = 2', '50 0, 220 0');
SELECT after('UPDATE changed SET id = 9 WHERE id = 1', '50 0, 220 0');
SELECT after($$INSERT INTO changed VALUES (9, 1, 4, 1, 1, 'SRID=32631;LINESTRING(0 0, 100 100)')$$, '50 50, 200 0');
SELECT costs FROM stored, idaq_trip('lengths', points('0 0, 1 0'), '{1}', directed => false, graph => graph);
SELECT costs FROM stored, idaq_trip('streets', points('0 0, 1 0'), '{1}', '{noise}', graph => graph);
\set SHOW_CONTEXT errors

-- Long calls can be cancelled, and large ones are refused.
CREATE TABLE grid AS
SELECT row_number() OVER () AS id, x * 100 + y AS source, (x + dx) * 100 + y + 1 - dx AS target,
	1 + x * y % 7 AS a, 1 + (x + y) % 5 AS b, ST_MakeLine(ST_Point(x, y), ST_Point(x + dx, y + 1 - dx)) AS geom
FROM generate_series(0, 79) AS x, generate_series(0, 79) AS y, generate_series(0, 1) AS dx;
CREATE INDEX ON grid USING gist (geom);
CREATE INDEX ON grid (id);
\set VERBOSITY sqlstate
SET statement_timeout = '200ms';
SELECT count(*) FROM idaq_trip('grid', points('0 0.5, 79 79'), idaq_lambdas(2, 99999));
SELECT count(*) FROM idaq_trip('grid', array_fill(ST_Point(1, 1.5), '{500000}'), '{1,1}');
SELECT count(*) FROM idaq_trip_costs('grid', array_fill(ST_Point(0, 0.5), '{100}'), points('79 79'), idaq_lambdas(2, 9999));
SELECT count(*) FROM idaq_isochrones('grid', points('0 0.5'), idaq_lambdas(2, 9999), '{1000}');
RESET statement_timeout;
SET idaq.max_memory = '4MB';
SELECT count(*) FROM idaq_trip('grid', points('0 0.5, 1 1'), '{1,1}', algorithm => 'dijkstra');
SELECT count(*) FROM idaq_trip('grid', array_fill(ST_Point(1, 1.5), '{100000}'), '{1,1}');
SELECT count(*) FROM idaq_trip_costs('grid', points('0 0'), array_fill(ST_Point(1, 1.5), '{100}'), idaq_lambdas(2, 9999));
SELECT count(*) FROM idaq_isochrones('grid', points('0 0'), '{1,1}', '{1000}');
RESET idaq.max_memory;
\set VERBOSITY default

DROP VIEW lengths;
DROP TABLE stored, grid;
DROP FUNCTION after, trip, points, net;
\i sql/include/postgis_drop.sql
