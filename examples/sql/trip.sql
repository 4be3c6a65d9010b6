-- The demo's question: the two :'stops', under 25 weightings.

-- The map is drawn in metres, in the UTM zone of the stops.
CREATE TABLE trip AS
SELECT array_agg(ST_Point(longitude, latitude, 4326) ORDER BY seq) AS stops,
       CASE WHEN avg(latitude) < 0 THEN 32701 ELSE 32601 END
           + floor((min(longitude) + 180) / 6)::int % 60 AS srid
FROM json_array_elements(:'stops') WITH ORDINALITY AS listed (stop, seq),
     CAST(stop->>0 AS float8) AS longitude, CAST(stop->>1 AS float8) AS latitude;

-- The profile's seven weightings, then mixes that no objective leads.
INSERT INTO demo.weightings
SELECT '', ARRAY(SELECT unnest(lambdas[i:i]))
FROM idaq_lambdas(4, 4) AS lambdas, generate_subscripts(lambdas, 1) AS i
WHERE 0.5 >= ALL (lambdas[i:i])
ORDER BY i
LIMIT 18;
