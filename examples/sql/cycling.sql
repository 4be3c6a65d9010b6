-- Turns the tables of streets.sql into `edges`, with four objectives for a cyclist, in metres:
--   distance       the length
--   bike_cost      the length, halved on a cycle lane or path
--   highway_cost   the length, halved over 50 m from a main road
--   building_cost  the length, halved over 15 m from a building

-- The most specific access tag decides; without one, the kind of road does.
CREATE FUNCTION admits_bicycles(tags jsonb) RETURNS boolean IMMUTABLE RETURN CASE
    WHEN tags->>'area' = 'yes'
      OR tags->>'highway' IN ('construction', 'proposed', 'abandoned', 'razed') THEN false
    WHEN tags->>'bicycle' IN ('yes', 'designated', 'permissive', 'destination') THEN true
    WHEN tags->>'bicycle' IN ('no', 'private', 'dismount', 'use_sidepath') THEN false
    WHEN coalesce(tags->>'vehicle', tags->>'access') IN ('no', 'private')
      OR tags->>'motorroad' = 'yes' THEN false
    ELSE tags->>'highway' ~ '^(trunk|primary|secondary|tertiary)(_link)?$'
      OR tags->>'highway' IN ('residential', 'unclassified', 'living_street', 'service', 'road',
                              'track', 'path', 'cycleway')
END;

CREATE FUNCTION is_main_road(tags jsonb) RETURNS boolean IMMUTABLE
RETURN tags->>'highway' ~ '^(motorway|trunk|primary)(_link)?$';

-- Directions are 1 (as the way is drawn), -1 (against it) and 0 (both).
CREATE FUNCTION oneway_direction(value text) RETURNS int IMMUTABLE RETURN CASE
    WHEN value IN ('yes', 'true', '1') THEN 1
    WHEN value IN ('-1', 'reverse') THEN -1
    WHEN value IN ('no', 'false', '0') THEN 0
END;

CREATE FUNCTION traffic_direction(tags jsonb) RETURNS int IMMUTABLE RETURN coalesce(
    oneway_direction(tags->>'oneway'),
    (tags->>'junction' IN ('roundabout', 'circular') OR tags->>'highway' = 'motorway')::int,
    0);

-- The directions of a way's cycle lanes; an unpainted `opposite` only grants passage.
-- A lane on one side of a two-way street is taken to serve both directions.
CREATE FUNCTION cycleways(tags jsonb) RETURNS TABLE (direction int, is_lane boolean) IMMUTABLE
BEGIN ATOMIC
    SELECT coalesce(oneway_direction(tags->>(side || ':oneway')),
                    traffic_direction(tags) * CASE WHEN kind ^@ 'opposite' THEN -1 ELSE 1 END),
           kind ~ '^(opposite_)?(lane|track)$'
    FROM unnest('{cycleway,cycleway:both,cycleway:left,cycleway:right}'::text[]) AS side,
         jsonb_extract_path_text(tags, side) AS kind
    WHERE kind ~ '^opposite|^(lane|track|shared_lane|share_busway)$';
END;

CREATE FUNCTION may_ride(tags jsonb, heading int) RETURNS boolean IMMUTABLE RETURN coalesce(
    tags->>(CASE heading WHEN 1 THEN 'bicycle:forward' ELSE 'bicycle:backward' END)
        IN ('yes', 'designated', 'permissive'),
    oneway_direction(tags->>'oneway:bicycle') IN (0, heading),
    traffic_direction(tags) IN (0, heading)
        OR EXISTS (SELECT FROM cycleways(tags) WHERE direction IN (0, heading)));

CREATE FUNCTION has_lane(tags jsonb, heading int) RETURNS boolean IMMUTABLE
RETURN tags @> '{"highway": "cycleway"}' OR tags @> '{"bicycle": "designated"}'
    OR EXISTS (SELECT FROM cycleways(tags) WHERE is_lane AND direction IN (0, heading));

-- Metres come from the UTM zone in the middle of the map.
SELECT coalesce(CASE WHEN avg(ST_Y(point)) < 0 THEN 32701 ELSE 32601 END
                + floor((percentile_disc(0.5) WITHIN GROUP (ORDER BY ST_X(point)) + 180) / 6)::int % 60,
                32601) AS srid
FROM way_nodes \gset

-- Cut the ways wherever two meet. Such a node ends one piece and starts the next.
CREATE TABLE streets AS
WITH marked AS (
    SELECT *, count(*) OVER (PARTITION BY node_id) > 1 OR point IS NULL AS is_cut FROM way_nodes
), numbered AS (
    SELECT *, count(*) FILTER (WHERE is_cut) OVER (PARTITION BY way_id ORDER BY seq) AS cuts
    FROM marked
), pieces AS (
    SELECT way_id, piece, array_agg(node_id ORDER BY seq) AS nodes,
           ST_Transform(ST_MakeLine(point ORDER BY seq), :srid) AS geom
    FROM numbered, generate_series(cuts - is_cut::int, cuts) AS piece
    WHERE point IS NOT NULL
    GROUP BY way_id, piece
    HAVING count(*) > 1
), judged AS MATERIALIZED (
    SELECT way_id, is_main_road(tags) AS is_main,
           admits_bicycles(tags) AND may_ride(tags, 1) AS forward,
           admits_bicycles(tags) AND may_ride(tags, -1) AS backward,
           has_lane(tags, 1) AS lane_forward, has_lane(tags, -1) AS lane_backward
    FROM ways
)
SELECT row_number() OVER (ORDER BY way_id, piece) AS id,
       nodes[1] AS source, nodes[cardinality(nodes)] AS target, judged.*, geom
FROM pieces JOIN judged USING (way_id);

CREATE TABLE scenery AS SELECT kind, ST_Transform(geom, :srid) AS geom FROM areas;
CREATE INDEX ON scenery USING gist (geom);
CREATE INDEX ON streets USING gist (geom) WHERE is_main;
ANALYZE streets, scenery;

-- A negative value in one objective closes that direction.
CREATE TABLE edges AS
SELECT id, source, target,
       CASE WHEN forward THEN metres ELSE -1 END AS distance,
       CASE WHEN lane_forward THEN metres / 2 ELSE metres END AS bike_cost,
       CASE WHEN EXISTS (SELECT FROM streets AS road
                         WHERE road.is_main AND ST_DWithin(road.geom, street.geom, 50))
            THEN metres ELSE metres / 2 END AS highway_cost,
       CASE WHEN EXISTS (SELECT FROM scenery
                         WHERE kind = 'building' AND ST_DWithin(scenery.geom, street.geom, 15))
            THEN metres ELSE metres / 2 END AS building_cost,
       CASE WHEN backward THEN metres ELSE -1 END AS reverse_distance,
       CASE WHEN lane_backward THEN metres / 2 ELSE metres END AS reverse_bike_cost,
       geom::geometry(LineString, :srid)
FROM streets AS street, ST_Length(geom) AS metres
WHERE forward OR backward;

CREATE INDEX ON edges USING gist (geom);
ANALYZE edges;
