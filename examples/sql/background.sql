-- One SVG path for each layer under the routes: what lies in the frame whose top left corner is
-- (:west, :north), :width by :height pixels at :scale pixels to the metre.
WITH shapes AS (
    SELECT kind AS layer, geom FROM scenery
    UNION ALL
    SELECT CASE WHEN is_main THEN 'main' WHEN forward OR backward THEN 'street' ELSE 'footway' END,
           geom
    FROM streets
    UNION ALL
    SELECT 'lane', geom FROM streets WHERE forward AND lane_forward OR backward AND lane_backward
), layers AS (
    SELECT layer, string_agg(ST_AsSVG(simplified, 0, 1), ' ' ORDER BY simplified) AS path
    FROM shapes,
         ST_TransScale(geom, -(:west), -(:north), :scale, :scale) AS in_pixels,
         ST_Simplify(in_pixels, 0.3) AS simplified
    WHERE ST_SetSRID(in_pixels, 0) && ST_MakeEnvelope(0, -(:height), :width, 0)
    GROUP BY layer
)
SELECT json_object_agg(layer, coalesce(path, '')) FROM layers;
