-- The distinct best routes from :'origin' to :'destination' under 25 weightings.

-- The seven vectors of Zoref and Orda's cycling experiment, then mixes that no objective leads.
CREATE TABLE weightings AS
SELECT row_number() OVER (ORDER BY part, i) AS lambda_id,
       ARRAY(SELECT unnest(lambdas[i:i])) AS lambda
FROM (VALUES (1, '{{13.06, 0.17, 0.13, 0.21}, {0.13, 16.98, 0.13, 0.21},
                   {0.13, 0.17, 13.17, 0.21}, {0.13, 0.17, 0.13, 21.11},
                   {4.28, 7.45, 1.4, 3.25}, {3.89, 6.12, 1.5, 5.45},
                   {6.23, 8.27, 0.61, 0.45}}'::float8[]),
             (2, idaq_lambdas(4, 4))) AS parts (part, lambdas),
     generate_subscripts(lambdas, 1) AS i
WHERE part = 1 OR 0.5 >= ALL (lambdas[i:i])
ORDER BY lambda_id
LIMIT 25;

-- A notice tells when a point had to move off a street that is cut off from the rest.
SET client_min_messages = notice;

CREATE TABLE routes AS
SELECT row_number() OVER (ORDER BY totals) AS route_id, lambda_ids, totals, geom
FROM idaq_route_lines('edges', :'origin'::geometry, :'destination'::geometry,
                      (SELECT array_agg(lambda ORDER BY lambda_id) FROM weightings));

SELECT json_agg(json_build_object('route_id', route_id, 'lambda_ids', lambda_ids, 'totals', totals,
                                  'line', ST_AsGeoJSON(geom)::json->'coordinates')
                ORDER BY route_id)
FROM routes;
