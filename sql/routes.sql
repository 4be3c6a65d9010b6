-- idaq_routes and idaq_costs
\i sql/include/roads.sql

SELECT * FROM idaq_routes('roads', 1, 4, ARRAY[[1, 0], [2, 1], [0, 1], [1, 1], [10, 1]]);
SELECT algorithm, array_agg((lambda_ids, edge_ids) ORDER BY route_id)
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) algorithm,
	idaq_routes('roads', 1, 4, ARRAY[[1, 0], [2, 1], [0, 1], [1, 1], [10, 1]], algorithm => algorithm)
GROUP BY 1 ORDER BY 1;

-- Its own target; out of reach; against the edges' direction.
SELECT * FROM idaq_routes('roads', 2, 2, ARRAY[[1, 0], [0, 1]]);
SELECT count(*) FROM idaq_routes('roads', 4, 1, ARRAY[1, 0]);
SELECT node_ids, edge_ids FROM idaq_routes('roads', 4, 1, ARRAY[1, 0], directed => false);

-- Many to many. Unknown, repeated and NULL ids do not stop the batch.
SELECT route_id, source, target, lambda_ids, node_ids
FROM idaq_routes('roads', ARRAY[2, 77, 1, 2, NULL, 77], ARRAY[4, 3, 88], ARRAY[[1, 0], [0, 1]]);

-- The two ways from 1 to 4 have totals that differ only by rounding, in opposite directions.
SELECT lambda_ids, cardinality(edge_ids) AS edges FROM idaq_routes($$
	SELECT * FROM (VALUES (1, 1, 2, 0.1, 0.3), (2, 2, 4, 0.2, 0), (3, 1, 3, 0.3, 0.1),
		(4, 3, 4, 0, 0.2)) AS e (id, source, target, a, b)$$,
	1, 4, ARRAY[[1, 0], [0, 1]]);

-- Enough lambdas for the informed search: km takes over at weights 11:3, minutes at 3:2.
SELECT edge_ids, lambda_ids[1] AS first, lambda_ids[cardinality(lambda_ids)] AS last
FROM idaq_routes('roads', 1, 4, idaq_lambdas(2, 999));
SELECT count(*) FROM idaq_routes('roads', 4, 1, idaq_lambdas(2, 999));

SELECT count(*) FROM idaq_routes('roads', 1, NULL, ARRAY[1, 0]);
SELECT count(*) FROM idaq_routes('roads', ARRAY[1], NULL, ARRAY[1, 0]);
SELECT count(*) FROM idaq_routes('roads', ARRAY[1], '{}', ARRAY[1, 0]);
SELECT count(*) FROM idaq_routes('roads', 1, 99, ARRAY[1, 0]);

SELECT * FROM idaq_costs('roads', 1, ARRAY[[1, 0], [2, 1], [0, 1]]) ORDER BY 1, 2;

-- A cost above max_cost is NULL, and a node with only such costs has no row.
SELECT algorithm, array_agg((node, costs) ORDER BY node)
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) algorithm,
	idaq_costs('roads', 1, ARRAY[[1, 0], [0, 1]], algorithm => algorithm, max_cost => 3)
GROUP BY 1 ORDER BY 1;

-- Two whole blocks of lambdas and part of a third, which under max_cost reach different nodes.
CREATE TEMP VIEW ladder AS
SELECT i AS source, i + step AS target, 1 + i * step % 7 AS a, 1 + (i + step) % 3 * 4 AS b
FROM generate_series(1, 100) i, generate_series(1, 2) step;
WITH caps (cap) AS (VALUES ('Infinity'::float8), (60)),
matrix AS (
	SELECT cap, source, node, lambda_id, cost
	FROM caps, idaq_costs('ladder', ARRAY[1, 20], idaq_lambdas(2, 20), max_cost => cap),
		unnest(costs) WITH ORDINALITY AS u (cost, lambda_id)
	WHERE cost IS NOT NULL),
trees AS (
	SELECT cap, source, node, lambda_id, cost
	FROM caps, unnest(ARRAY[1, 20]) source,
		idaq_paths('ladder', source, idaq_lambdas(2, 20), algorithm => 'dijkstra')
	WHERE cost <= cap)
SELECT cap, bool_and(matrix.cost IS NOT DISTINCT FROM trees.cost) AS equal,
	count(*) = count(DISTINCT (source, node, lambda_id)) AS each_once
FROM matrix FULL JOIN trees USING (cap, source, node, lambda_id) GROUP BY 1 ORDER BY 1;

-- A matrix; 3 cannot reach 2.
SELECT * FROM idaq_costs('roads', ARRAY[1, 3], ARRAY[[1, 0], [0, 1]], targets => ARRAY[4, 2, 99])
ORDER BY 1, 2;
SELECT count(*) FROM idaq_costs('roads', 1, ARRAY[1, 0], targets => '{}');

-- One call reads the edges once.
CREATE FUNCTION pg_temp.noisy_roads() RETURNS SETOF roads LANGUAGE plpgsql AS
	$$BEGIN RAISE NOTICE 'reading'; RETURN QUERY TABLE roads; END$$;
SELECT count(*) FROM idaq_routes('SELECT * FROM pg_temp.noisy_roads()', ARRAY[1, 2], ARRAY[3, 4],
	ARRAY[[1, 0], [0, 1]]);
SELECT count(*) FROM idaq_costs('SELECT * FROM pg_temp.noisy_roads()', ARRAY[1, 2], idaq_lambdas(2, 20));
