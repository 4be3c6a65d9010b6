-- Trips and isochrones obey turn rules from their first part of an edge to their last.
\i sql/include/postgis_streets.sql
CREATE FUNCTION ruled(turns text, u_turns boolean = true) RETURNS idaq_graph LANGUAGE sql
RETURN idaq_add_turns(idaq_build_graph('streets'), turns, u_turns);
CREATE FUNCTION along(VARIADIC xs float8[]) RETURNS geometry[] LANGUAGE sql
RETURN ARRAY(SELECT ST_SetSRID(ST_MakePoint(x, 0), 32631) FROM unnest(xs) AS x);

-- The ban leads round the block: 50 + 300 + 50. A stop at the junction is no way past it.
SELECT costs, edge_ids
FROM ruled('SELECT ARRAY[1, 2] AS path', false) AS g,
	unnest(ARRAY[g, idaq_prepare_graph(g, '{1,0}')]) AS v,
	LATERAL (VALUES (along(50, 150)), (along(50, 100, 150))) AS trips (stops),
	idaq_trip('streets', stops, '{1,0}', graph => v);
SELECT origin, destination, costs
FROM idaq_trip_costs('streets', along(50, 150), along(50, 150), '{1,0}',
	graph => ruled('SELECT ARRAY[1, 2] AS path, 7 AS length'));

-- Turning round at a stop within an edge: free, dearer, and by way of the block (100 + 350 + 50).
SELECT costs
FROM unnest(ARRAY[ruled(NULL), ruled('SELECT ARRAY[2, 2] AS path, 7 AS length'), ruled(NULL, false)]) AS g,
	idaq_trip('streets', along(50, 150, 50), '{1,0}', graph => g);

-- The same on a street that is stored as two one-way edges: free, dearer, and not at all.
CREATE TABLE twins (id, source, target, length, geom) AS VALUES
	(1, 1, 2, 100, 'SRID=32631;LINESTRING(0 0, 100 0)'::geometry),
	(2, 2, 1, 100, 'SRID=32631;LINESTRING(100 0, 0 0)');
SELECT (SELECT costs FROM idaq_trip('twins', along(10, 50, 20), '{1}',
	graph => idaq_add_turns(idaq_build_graph('twins'), turns)))
FROM unnest(ARRAY[NULL, 'SELECT ARRAY[1, 2] AS path, 7 AS length', 'SELECT ARRAY[1, 2] AS path']) AS turns;
DROP TABLE twins;

-- Within 80 lie edge 1 and 30 each of edges 2 and 3, less the ban or the penalty.
SELECT round(ST_Length(streets))
FROM unnest(ARRAY[ruled(NULL), ruled('SELECT ARRAY[1, 2] AS path'),
		ruled('SELECT ARRAY[1, 2] AS path, 7 AS length')]) AS g,
	idaq_isochrones('streets', along(50), '{1,0}', '{80}', graph => g);

DROP FUNCTION ruled, along;
\i sql/include/postgis_drop.sql
