-- Routes from :source on a user's `edges`. Without a :target, it takes the node with the most
-- distinct routes among the twenty farthest.
WITH network AS MATERIALIZED (
    SELECT idaq_build_graph('edges', :'objectives'::text[], :'directed'::boolean) AS graph
), reached AS (
    SELECT node, costs FROM network, idaq_costs(graph, :'source'::bigint, :'lambdas'::float8[])
), found AS (
    SELECT * FROM idaq_routes(
        (TABLE network), ARRAY[:'source'::bigint],
        CASE WHEN :'target' <> '' THEN ARRAY[nullif(:'target', '')::bigint]
             ELSE ARRAY(SELECT node FROM reached WHERE node <> :'source'
                        ORDER BY costs[1] DESC, node LIMIT 20) END,
        :'lambdas'::float8[])
), numbered AS (
    SELECT row_number() OVER (ORDER BY totals) AS route_id, target, lambda_ids, totals
    FROM found
    WHERE target = (SELECT target FROM found GROUP BY target
                    ORDER BY count(*) DESC, max(totals) DESC, target LIMIT 1)
)
SELECT json_build_object('reached', (SELECT count(*) FROM reached), 'target', min(target),
                         'routes', json_agg(to_jsonb(numbered) - 'target' ORDER BY route_id))
FROM numbered;
