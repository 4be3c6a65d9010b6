-- What the map page needs to know of an import.
SELECT json_build_object(
    'file', file, 'profile', profile, 'importedAt', imported_at,
    'bounds', bounds, 'sampleTrip', sample_trip,
    'objectives', ARRAY(
        SELECT json_build_object(
            'name', objective, 'meaning', col_description(attrelid, attnum),
            'perKm', (SELECT 1000 * sum(cost) / nullif(sum(ST_Length(geom::geography)), 0)
                      FROM (SELECT * FROM {schema}.edges LIMIT 500) AS edge,
                           CAST(to_jsonb(edge)->>objective AS float8) AS cost
                      WHERE cost >= 0 AND cost < 'Infinity'))
        FROM unnest(objectives) WITH ORDINALITY AS listed (objective, seq)
        JOIN pg_attribute ON attrelid = {edges}::regclass AND attname = objective
        ORDER BY seq),
    'weightings', ARRAY(SELECT json_build_object('name', name, 'lambda', lambda)
                        FROM {schema}.weightings ORDER BY id))
FROM {schema}.import;
