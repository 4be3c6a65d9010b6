\set ECHO none
SET client_min_messages = warning;
CREATE EXTENSION idaq_postgis CASCADE;
RESET client_min_messages;

--          4 ------ 5           edges 2 and 5 are drawn from target to source
--          |        |           edge 7 is one-way, from 3 to the dead end 6
-- 1 ------ 2 ------ 3 ---> 6    edge 8 is a scrap beside node 1
-- 7-8
CREATE TABLE streets (id int, source int, target int, length float8, noise float8,
	reverse_length float8, geom geometry(LineString, 32631));
INSERT INTO streets VALUES
	(1, 1, 2, 100, 1, 100, 'SRID=32631;LINESTRING(0 0, 50 0, 100 0)'),
	(2, 2, 3, 100, 9, 100, 'SRID=32631;LINESTRING(200 0, 150 0, 100 0)'),
	(3, 2, 4, 100, 1, 100, 'SRID=32631;LINESTRING(100 0, 100 100)'),
	(4, 5, 4, 100, 1, 100, 'SRID=32631;LINESTRING(200 100, 100 100)'),
	(5, 3, 5, 100, 1, 100, 'SRID=32631;LINESTRING(200 100, 200 0)'),
	(7, 3, 6, 30, 1, -1, 'SRID=32631;LINESTRING(200 0, 230 0)'),
	(8, 7, 8, 10, 1, 10, 'SRID=32631;LINESTRING(0 -20, 10 -20)');

-- Edges from rows such as (1, 1, 2, 'LINESTRING(0 0, 1 0)'), each of cost 1 both ways.
CREATE FUNCTION drawn(rows text) RETURNS text LANGUAGE sql AS $$
	SELECT 'SELECT id, source, target, 1 AS cost, 1 AS reverse_cost, geom::geometry FROM (VALUES '
		|| rows || ') AS v (id, source, target, geom)' $$;

\pset format unaligned
\pset tuples_only on
\pset null NULL
\set ECHO all
