-- Cycling, with the four objectives of Zoref and Orda's experiment.
-- To change it, copy this file and give its path to --profile. docs/command.md has the rules.

-- modes are OpenStreetMap's names for this traveller, the most specific first.
CREATE TABLE traveller AS
SELECT 'a bicycle' AS called, ARRAY['bicycle', 'vehicle'] AS modes, true AS u_turns;

-- The most specific access tag decides; without one, the kind of road does.
CREATE FUNCTION admits(tags jsonb, heading int) RETURNS boolean IMMUTABLE RETURN CASE
    WHEN NOT is_usable(tags) OR tags->>'area' = 'yes' OR tags->>'highway' = 'steps' THEN false
    -- Where cycling is allowed but hardly possible.
    WHEN tags->>'sac_scale' ~ 'demanding|alpine' OR tags->>'mtb:scale' ~ '^[3-6]'
      OR tags->>'smoothness' = 'impassable' THEN false
    WHEN grants(tags, 'bicycle', heading) IS NOT NULL THEN grants(tags, 'bicycle', heading)
    WHEN NOT coalesce(grants(tags, 'vehicle', heading), grants(tags, 'access', heading))
      OR tags->>'motorroad' = 'yes' OR tags->>'sac_scale' = 'mountain_hiking' THEN false
    ELSE is_ferry(tags)
      OR tags->>'highway' ~ '^(trunk|primary|secondary|tertiary)(_link)?$'
      OR tags->>'highway' IN ('residential', 'unclassified', 'living_street', 'service', 'road',
                              'track', 'path', 'cycleway')
END;

-- Whether the tag of one side, such as cycleway:left, is of a kind and serves a heading.
-- A lane on one side of a two-way street is taken to serve both.
CREATE FUNCTION side_serves(tags jsonb, side text, kinds text, heading int) RETURNS boolean
IMMUTABLE RETURN tags ? side AND tags->>side ~ kinds AND coalesce(
    oneway_heading(tags->>(side || ':oneway')),
    traffic_heading(tags) * CASE WHEN tags->>side ^@ 'opposite' THEN -1 ELSE 1 END) IN (0, heading);

CREATE FUNCTION has_cycleway(tags jsonb, kinds text, heading int) RETURNS boolean IMMUTABLE
RETURN side_serves(tags, 'cycleway', kinds, heading)
    OR side_serves(tags, 'cycleway:both', kinds, heading)
    OR side_serves(tags, 'cycleway:left', kinds, heading)
    OR side_serves(tags, 'cycleway:right', kinds, heading);

CREATE FUNCTION may_travel(tags jsonb, heading int) RETURNS boolean IMMUTABLE
RETURN admits(tags, heading) AND coalesce(
    grants(tags->>headed('bicycle', heading)),
    oneway_heading(tags->>'oneway:bicycle') IN (0, heading),
    traffic_heading(tags) IN (0, heading)
        OR has_cycleway(tags, '^opposite|^(lane|track|shared_lane|share_busway)$', heading));

-- A bicycle can be pushed through a barrier where it may not be ridden.
CREATE FUNCTION may_pass(tags jsonb) RETURNS boolean IMMUTABLE RETURN coalesce(
    nullif(tags->>'bicycle' = 'dismount', false),
    grants(tags->>'bicycle'),
    nullif(tags->>'locked' IS DISTINCT FROM 'yes'
           AND coalesce(grants(tags->>'vehicle'), grants(tags->>'access'), true), true),
    tags->>'barrier' NOT IN ('stile', 'turnstile', 'full-height_turnstile', 'kissing_gate',
                             'wall', 'fence', 'hedge', 'ditch', 'debris'));

CREATE FUNCTION has_lane(tags jsonb, heading int) RETURNS boolean IMMUTABLE
RETURN tags->>'highway' = 'cycleway' OR tags->>'bicycle' = 'designated'
    OR has_cycleway(tags, '^(opposite_)?(lane|track)$', heading);

CREATE VIEW costs AS
SELECT id,
       metres AS distance,
       CASE WHEN has_lane(tags, 1) THEN metres / 2 ELSE metres END AS bike_cost,
       CASE WHEN EXISTS (SELECT FROM big_roads AS road
                         WHERE highway <> 'secondary' AND is_near(road.geom, street.geom, 50))
            THEN metres ELSE metres / 2 END AS highway_cost,
       CASE WHEN EXISTS (SELECT FROM areas AS area
                         WHERE kind = 'building' AND is_near(area.geom, street.geom, 15))
            THEN metres ELSE metres / 2 END AS building_cost,
       CASE WHEN has_lane(tags, -1) THEN metres / 2 ELSE metres END AS reverse_bike_cost
FROM streets AS street;

COMMENT ON COLUMN costs.distance IS 'metres';
COMMENT ON COLUMN costs.bike_cost IS 'halved on cycle lanes';
COMMENT ON COLUMN costs.highway_cost IS 'halved off main roads';
COMMENT ON COLUMN costs.building_cost IS 'halved in the open';

-- The weights are those of the experiment.
CREATE TABLE weightings (name, lambda) AS VALUES
    ('shortest',         ARRAY[13.06, 0.17, 0.13, 0.21]),
    ('cycle lanes',      ARRAY[0.13, 16.98, 0.13, 0.21]),
    ('quiet',            ARRAY[0.13, 0.17, 13.17, 0.21]),
    ('open air',         ARRAY[0.13, 0.17, 0.13, 21.11]),
    ('balanced',         ARRAY[4.28, 7.45, 1.4, 3.25]),
    ('leisurely',        ARRAY[3.89, 6.12, 1.5, 5.45]),
    ('commuter',         ARRAY[6.23, 8.27, 0.61, 0.45]);
