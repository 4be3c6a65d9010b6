-- Generates a river town in the terms of OpenStreetMap. It has a direct but busy main road,
-- cycle lanes, one-way streets and a park, so that no route is best at everything.
CREATE EXTENSION IF NOT EXISTS postgis;
BEGIN;

-- Repeatable noise between -1 and 1.
CREATE FUNCTION noise(a float8, b float8) RETURNS float8 IMMUTABLE
RETURN sin(a * 12.9898 + b * 78.233 + a * b * 3.7);

-- Bends a regular grid a little, and lays it in the open sea, in metres.
CREATE FUNCTION place(x float8, y float8) RETURNS geometry IMMUTABLE
RETURN ST_SetSRID(ST_MakePoint(500000 + 130 * x + 30 * sin(y * 0.55 + x * 0.2),
                               100000 + 115 * y + 42 * sin(x * 0.42 + y * 0.25)), 32631);

CREATE TABLE corners AS
SELECT x, y, 1000 + 100 * y + x AS node_id,
       place(x + 0.09 * noise(x, y), y + 0.09 * noise(y, x + 1)) AS point,
       x BETWEEN 3 AND 13 AND y BETWEEN 7 AND 9 AS in_park
FROM generate_series(-1, 19) AS x, generate_series(-2, 11) AS y;

-- The river runs between columns 10 and 11, and four streets bridge it.
CREATE TABLE links AS
SELECT row_number() OVER (ORDER BY a.node_id, b.node_id) AS way_id,
       ARRAY[a.node_id, b.node_id] AS nodes, ST_MakeLine(a.point, b.point) AS geom, tags
FROM corners AS a
JOIN corners AS b ON (b.x - a.x, b.y - a.y) IN ((1, 0), (0, 1), (1, 1), (1, -1)),
LATERAL (SELECT a.y = b.y AS runs_east, a.x = b.x AS runs_north) AS heading,
LATERAL (SELECT CASE
    WHEN a.x = 10 AND b.x = 11 AND NOT (runs_east AND a.y IN (1, 4, 6, 8)) THEN NULL
    WHEN runs_east AND a.y = 4 OR runs_north AND a.x = 15 THEN '{"highway": "primary"}'
    WHEN (a.x, a.y, b.x, b.y) IN ((1, 4, 2, 5), (2, 5, 3, 6), (3, 6, 4, 7), (4, 7, 5, 8),
                                  (7, 8, 8, 9), (12, 8, 13, 7), (13, 7, 14, 6), (16, 6, 17, 5))
        THEN '{"highway": "residential"}'
    WHEN a.in_park AND b.in_park AND runs_north AND a.x NOT IN (3, 7, 10, 11, 13) THEN NULL
    WHEN (a.x, a.y, b.x, b.y) IN ((1, 4, 2, 3), (2, 3, 3, 2), (3, 2, 4, 1),
                                  (13, 1, 14, 2), (15, 2, 16, 3), (16, 3, 17, 4))
      OR runs_east AND (a.y = 1 AND a.x BETWEEN 4 AND 12 OR (a.x, a.y) = (14, 2))
      OR runs_east AND a.y = 6 AND a.x BETWEEN 8 AND 13
      OR runs_north AND a.x = 11
        THEN '{"highway": "tertiary", "cycleway": "lane"}'
    WHEN NOT runs_east AND NOT runs_north THEN NULL
    WHEN runs_north AND a.x NOT IN (-1, 3, 10, 13, 19) AND noise(a.x + 5, a.y) > 0.9 THEN NULL
    WHEN runs_east AND a.y = 3 THEN '{"highway": "residential", "oneway": "-1"}'
    WHEN runs_east AND a.y = 5 THEN '{"highway": "residential", "oneway": "yes"}'
    ELSE '{"highway": "residential"}'
END::jsonb AS tags) AS kind
WHERE tags IS NOT NULL;

CREATE TABLE open_space AS
SELECT 'natural=water' AS tag,
       ST_Buffer(ST_MakeLine(place(10.5 + 0.07 * sin(y * 1.3), y) ORDER BY y), 30) AS geom
FROM generate_series(-3, 12, 0.25) AS y
UNION ALL
SELECT 'leisure=park', ST_Union(block.geom)
FROM ST_Dump((SELECT ST_Polygonize(geom) FROM links)) AS block
WHERE NOT EXISTS (SELECT FROM corners WHERE NOT in_park AND ST_Intersects(point, block.geom));

-- Each block is set back from its streets and parted into houses.
CREATE TABLE areas AS
SELECT tag, geom FROM open_space
UNION ALL
SELECT 'building=yes', house
FROM ST_Dump((SELECT ST_Polygonize(geom) FROM links)) AS block,
     ST_Buffer(block.geom, -9, 'join=mitre') AS plot,
     generate_series(0, 1) AS east, generate_series(0, 1) AS north,
     ST_Translate(ST_Centroid(block.geom), 400 * east - 200, 400 * north - 200) AS quarter,
     ST_Buffer(ST_Intersection(plot, ST_Expand(quarter, 200)), -3, 'join=mitre') AS house
WHERE ST_Area(house) > 250
  AND NOT EXISTS (SELECT FROM open_space WHERE ST_Intersects(open_space.geom, plot));

CREATE TABLE outlines AS
SELECT 1000 + area_id AS way_id, tag, path[2] AS seq, corner.geom AS point,
       10000 + 1000 * area_id + path[2] % (ST_NPoints(area.geom) - 1) AS node_id
FROM (SELECT row_number() OVER (ORDER BY tag, part.geom) AS area_id, tag, part.geom
      FROM areas, ST_Dump(geom) AS part) AS area,
     ST_DumpPoints(area.geom) AS corner
WHERE path[1] = 1;

-- The lines of a file in osmium's format OPL, and the two ends of the demo's trip across town.
WITH nodes AS (
    SELECT node_id, ST_Transform(point, 4326) AS point FROM corners
    UNION
    SELECT node_id, ST_Transform(point, 4326) FROM outlines
), ways AS (
    SELECT way_id, (SELECT string_agg(key || '=' || value, ',') FROM jsonb_each_text(tags)), nodes
    FROM links
    UNION ALL
    SELECT way_id, tag, array_agg(node_id ORDER BY seq) FROM outlines GROUP BY way_id, tag
)
SELECT json_build_object(
    'lines', ARRAY(SELECT format('n%s x%s y%s', node_id, ST_X(point)::numeric(10, 7),
                                 ST_Y(point)::numeric(10, 7))
                   FROM nodes ORDER BY node_id)
          || ARRAY(SELECT format('w%s T%s Nn%s', way_id, tags, array_to_string(nodes, ',n'))
                   FROM ways AS way (way_id, tags, nodes) ORDER BY way_id),
    'trip', json_agg(ARRAY[ST_X(point)::numeric(10, 7), ST_Y(point)::numeric(10, 7)] ORDER BY x))
FROM (SELECT node_id, x FROM corners WHERE (x, y) IN ((1, 4), (17, 5))) AS ends
JOIN nodes USING (node_id);

ROLLBACK;
