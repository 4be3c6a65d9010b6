-- Fills the tables of streets.sql from osmium's output in osm_ways and osm_areas.

-- A line of osm_ways reads: w17 Thighway=path,bicycle=yes Nn1x8.54y47.37,n2x8.55y47.37
INSERT INTO ways
SELECT substr(way, 2)::bigint,
       jsonb_object(string_to_array(translate(substr(tags, 2), '=', ','), ','))
FROM osm_ways;

INSERT INTO way_nodes
SELECT substr(way, 2)::bigint, seq, part[1]::bigint,
       ST_SetSRID(ST_MakePoint(nullif(part[2], '')::float8, nullif(part[3], '')::float8), 4326)
FROM osm_ways,
     string_to_table(substr(nodes, 2), ',') WITH ORDINALITY AS listed (node, seq),
     string_to_array(translate(substr(node, 2), 'xy', '  '), ' ') AS part;

INSERT INTO areas
SELECT CASE WHEN tags->>'building' <> 'no' THEN 'building'
            WHEN tags->>'natural' = 'water' THEN 'water'
            ELSE 'park' END,
       geom
FROM osm_areas
WHERE tags->>'building' <> 'no' OR tags->>'natural' = 'water' OR tags->>'leisure' = 'park';
