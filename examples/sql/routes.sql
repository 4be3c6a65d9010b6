-- As few routes as give every weighting one within :tolerance of its best.
DROP TABLE IF EXISTS routes;

-- A notice tells when a stop had to move off a street that is cut off from the rest.
SET client_min_messages = :messages;

CREATE TABLE routes AS
SELECT row_number() OVER (ORDER BY totals) AS route_id, lambda_ids, totals, moved, geom,
       ST_Transform(geom, srid) AS in_metres
FROM trip,
     idaq_trip('demo.edges', stops, (SELECT array_agg(lambda ORDER BY id) FROM demo.weightings),
               graph => (SELECT graph FROM demo.network), tolerance => :tolerance);

SELECT json_build_object(
    'routes', json_agg(json_build_object(
        'route_id', route_id, 'lambda_ids', lambda_ids, 'totals', totals, 'moved', moved,
        'line', ST_AsGeoJSON(in_metres)::json->'coordinates',
        'names', ARRAY(SELECT name FROM demo.weightings
                       WHERE id = ANY (lambda_ids) AND name <> '' ORDER BY id),
        'shares', ARRAY(SELECT avg(weight / (SELECT sum(w) FROM unnest(lambda) AS w))
                        FROM demo.weightings, unnest(lambda) WITH ORDINALITY AS each (weight, seq)
                        WHERE id = ANY (lambda_ids) GROUP BY seq ORDER BY seq)) ORDER BY route_id),
    -- Two routes look alike if nine tenths of one run within a hundredth of its length of the other.
    'has_lookalikes', EXISTS (
        SELECT FROM routes AS one JOIN routes AS other ON one.route_id > other.route_id,
                    ST_Length(one.in_metres) AS metres,
                    ST_Buffer(ST_Simplify(other.in_metres, metres / 2000), metres / 100) AS nearby
        WHERE ST_Length(ST_Intersection(one.in_metres, nearby)) > 0.9 * metres))
FROM routes;
