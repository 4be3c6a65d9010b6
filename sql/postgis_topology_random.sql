-- idaq_topology against PostGIS on seeded lines. Each comparison also shows that it had work to do.
\i sql/include/postgis_streets.sql
SET jit = off;
SET client_min_messages = error;
SELECT setseed(0.125);

-- Bent lines anywhere, of which a few are long; and lines on a lattice, which touch and overlap.
CREATE TABLE scattered AS
SELECT id, ST_MakeLine(ST_Point(x + size * random(), y + size * random(), 32632) ORDER BY k) AS geom
FROM (SELECT id, 5e5 + 900 * random() AS x, 5e6 + 900 * random() AS y,
		CASE WHEN id % 50 = 0 THEN 900 ELSE 100 END AS size
	FROM generate_series(1, 200) AS id) AS corner, generate_series(1, 4) AS k
GROUP BY id;
CREATE TABLE lattice AS
SELECT id, ST_MakeLine(ARRAY[ST_Point(x, y), ST_Point(x + 2 * dx, y + 2 * dy), ST_Point(x + 5 * dx, y + 5 * dy)]) AS geom
FROM (SELECT id, floor(20 * random()) AS x, floor(20 * random()) AS y, floor(3 * random()) - 1 AS dx,
	floor(3 * random()) - 1 AS dy FROM generate_series(1, 200) AS id) AS drawn
WHERE (dx, dy) <> (0, 0);
CREATE VIEW on_globe AS SELECT id, ST_Transform(geom, 4326) AS geom FROM scattered;
CREATE FUNCTION ends(geometry) RETURNS SETOF geometry LANGUAGE sql
	AS 'VALUES (ST_StartPoint($1)), (ST_EndPoint($1))';

-- 'crossing' gives the pieces of ST_Node, one for one.
WITH ours AS MATERIALIZED (SELECT id, geom FROM idaq_topology('scattered', 0, 'crossing')),
theirs AS MATERIALIZED (SELECT path, geom FROM ST_Dump((SELECT ST_Node(ST_Collect(geom)) FROM scattered)))
SELECT count(*) > 1000, count(*) = ALL (ARRAY[count(DISTINCT id), count(DISTINCT path),
	(SELECT count(*) FROM ours), (SELECT count(*) FROM theirs)])
FROM ours JOIN theirs ON round(ST_Length(ours.geom) * 1000) = round(ST_Length(theirs.geom) * 1000)
	AND ST_HausdorffDistance(ours.geom, theirs.geom) < 1e-6;

-- On the lattice, each line has its nodes exactly where the rule for the split says.
CREATE TABLE wanted AS
SELECT 'touching' AS split, a.id AS line, point FROM lattice a, lattice b, ends(b.geom) AS point
WHERE a.geom && b.geom AND ST_Intersects(a.geom, point)
UNION SELECT 'touching', a.id, (ST_Dump(ST_Intersection(ST_Points(a.geom), ST_Points(b.geom)))).geom
FROM lattice a JOIN lattice b ON a.id <> b.id AND a.geom && b.geom
UNION SELECT 'crossing', a.id, (ST_DumpPoints(ST_Intersection(a.geom, b.geom))).geom
FROM lattice a JOIN lattice b ON a.id <> b.id AND a.geom && b.geom
UNION SELECT unnest('{none,crossing}'::text[]), id, point FROM lattice, ends(geom) AS point;
SELECT split, count(*) > 300, count(*) FILTER (WHERE ours.line IS NULL OR theirs.line IS NULL)
FROM (SELECT DISTINCT split, line, round(ST_X(point) * 1e6) AS x, round(ST_Y(point) * 1e6) AS y
		FROM unnest('{none,touching,crossing}'::text[]) AS split, idaq_topology('lattice', 0, split),
			ends(geom) AS point) AS ours
	FULL JOIN (SELECT split, line, round(ST_X(point) * 1e6) AS x, round(ST_Y(point) * 1e6) AS y
		FROM wanted) AS theirs USING (split, line, x, y)
GROUP BY split ORDER BY split;

-- With a tolerance, the ends form the nodes that ST_ClusterDBSCAN finds.
WITH cluster AS (SELECT id AS line, n, ST_ClusterDBSCAN(point, 20, 1) OVER () AS cluster
	FROM scattered, ends(geom) WITH ORDINALITY AS e (point, n))
SELECT count(DISTINCT node) < 350, count(DISTINCT (node, cluster)) = ALL (ARRAY[count(DISTINCT node),
	count(DISTINCT cluster)])
FROM (SELECT cluster, (ARRAY[source, target])[n] AS node
	FROM cluster JOIN idaq_topology('scattered', 20, 'none') USING (line)) AS pairs;

CREATE TABLE results AS
SELECT lines, tolerance, split, edge.*
FROM (VALUES ('scattered', 0), ('scattered', 5), ('on_globe', 5), ('lattice', 0), ('lattice', 0.8))
		AS setting (lines, tolerance),
	unnest('{none,touching,crossing}'::text[]) AS split, idaq_topology(lines, tolerance, split) AS edge;
CREATE INDEX ON results (line);
ANALYZE results;

-- A line shares a node with each line that passes within the tolerance of its end.
WITH near AS MATERIALIZED (SELECT DISTINCT a.id AS one, b.id AS other
	FROM scattered a JOIN scattered b ON a.id <> b.id AND ST_Expand(a.geom, 5) && b.geom, ends(a.geom) AS point
	WHERE ST_DWithin(point, b.geom, 4.99))
SELECT lines, split, count(*) > 50, bool_and(EXISTS (SELECT FROM results a JOIN results b USING (lines, tolerance, split)
	WHERE (a.lines, a.tolerance, a.split, a.line, b.line) = (s.lines, 5, s.split, one, other)
		AND ARRAY[a.source, a.target] && ARRAY[b.source, b.target]))
FROM near, (SELECT DISTINCT lines, split FROM results WHERE tolerance = 5 AND split <> 'none') AS s
GROUP BY lines, split ORDER BY lines, split;

-- Always: a node has one place and a place one node; the shares sum to 1; a line's edges follow on.
SELECT bool_and(agree) FROM (
	SELECT count(DISTINCT (node, ST_AsEWKB(point))) = ALL (ARRAY[count(DISTINCT node), max(node),
		count(DISTINCT ST_AsEWKB(point))]) AS agree
	FROM results, LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) AS e (node, point)
	GROUP BY lines, tolerance, split) AS each_result;
SELECT count(*) = 9 * 200 + 6 * (SELECT count(*) FROM lattice), bool_and(abs(total - 1) < 1e-12)
FROM (SELECT sum(share) AS total FROM results GROUP BY lines, tolerance, split, line) AS each_line;
SELECT bool_and(source = reached) FROM (SELECT source,
	lag(target) OVER (PARTITION BY lines, tolerance, split, line ORDER BY id) AS reached FROM results) AS steps;
-- Without a tolerance, a share is the edge's length over the line's.
SELECT bool_and(abs(share * ST_Length(scattered.geom) - ST_Length(results.geom)) < 1e-6)
FROM results JOIN scattered ON scattered.id = line WHERE lines = 'scattered' AND tolerance = 0;

-- The order of the rows changes nothing.
SELECT count(*) FROM (
	SELECT id, line, source, target, share, geom FROM results WHERE (lines, tolerance, split) = ('scattered', 5, 'crossing')
	EXCEPT SELECT * FROM idaq_topology('SELECT * FROM scattered ORDER BY md5(id::text)', 5, 'crossing')) AS changed;

DROP VIEW on_globe;
DROP TABLE scattered, lattice, wanted, results;
DROP FUNCTION ends;
\i sql/include/postgis_drop.sql
