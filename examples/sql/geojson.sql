-- The routes as a GeoJSON feature collection, which is always in longitude and latitude.
SELECT json_build_object('type', 'FeatureCollection', 'attribution', :'credit',
                         'features', json_agg(ST_AsGeoJSON(route.*, 'geom', 7)::json))
FROM (SELECT route_id, lambda_ids,
             (SELECT array_agg(lambda ORDER BY id) FROM demo.weightings
              WHERE id = ANY (lambda_ids)) AS lambdas,
             totals[1] AS distance, totals[2] AS bike_cost,
             totals[3] AS highway_cost, totals[4] AS building_cost, geom
      FROM routes ORDER BY route_id) AS route;
