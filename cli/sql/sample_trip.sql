-- Finds two places that a route joins: of a few starts, the one that reaches the most nodes,
-- and a node that is farther from it than most.
WITH starts AS (
    SELECT DISTINCT node
    FROM (SELECT CASE WHEN forward THEN source ELSE target END AS node
          FROM streets ORDER BY hashint8(id) LIMIT 4) AS scattered
), reached AS (
    SELECT source, node, costs[1] AS cost
    FROM idaq_costs((SELECT graph FROM {schema}.network), ARRAY(SELECT node FROM starts),
                    (SELECT lambda FROM {schema}.weightings ORDER BY id LIMIT 1))
), trip AS (
    SELECT source, (array_agg(node ORDER BY cost, node))[1 + count(*) * 3 / 4] AS target
    FROM reached GROUP BY source ORDER BY count(*) DESC, source LIMIT 1
)
UPDATE {schema}.import SET sample_trip = (
    SELECT array_agg(ARRAY[round(ST_X(place)::numeric, 7), round(ST_Y(place)::numeric, 7)]
                     ORDER BY seq)
    FROM trip, unnest(ARRAY[source, target]) WITH ORDINALITY AS stop (node, seq),
         LATERAL (SELECT CASE node WHEN e.source THEN ST_StartPoint(geom) ELSE ST_EndPoint(geom) END
                  FROM {schema}.edges AS e WHERE node IN (e.source, e.target) LIMIT 1) AS at (place));
