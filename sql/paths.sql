-- idaq_paths, idaq_trees and idaq_stats
\i sql/include/roads.sql

SELECT * FROM idaq_paths('roads', 1, ARRAY[[1, 0], [2, 1], [0, 1]]) ORDER BY 1, 2;
SELECT * FROM idaq_trees('roads', 1, ARRAY[[1, 0], [2, 1], [0, 1]]) ORDER BY 1, 2;

-- Every engine gives those rows.
SELECT algorithm, count(*) AS rows, count(*) FILTER (WHERE t IN (
		SELECT idaq_trees('roads', 1, ARRAY[[1, 0], [2, 1], [0, 1]]))) AS same
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) algorithm,
	idaq_trees('roads', 1, ARRAY[[1, 0], [2, 1], [0, 1]], algorithm => algorithm) t
GROUP BY 1 ORDER BY 1;

-- One lambda may be a flat array, and lambda_id ignores the array's bounds.
SELECT * FROM idaq_paths('roads', 3, ARRAY[1, 1]) ORDER BY 1, 2;
SELECT * FROM idaq_paths('roads', 3, '[5:6][0:1]={{1,1},{1,1}}') ORDER BY 1, 2;

-- A node without arcs of its own reaches itself, or more if direction does not count.
SELECT * FROM idaq_paths('roads', 4, ARRAY[1, 0]);
SELECT * FROM idaq_paths('roads', 4, ARRAY[1, 0], directed => false) ORDER BY 2;

-- A cost equal to max_cost is within it.
SELECT algorithm, array_agg((lambda_id, node, cost) ORDER BY lambda_id, node)
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) algorithm,
	idaq_paths('roads', 1, ARRAY[[1, 0], [0, 1]], algorithm => algorithm, max_cost => 3)
GROUP BY 1 ORDER BY 1;
SELECT * FROM idaq_trees('roads', 1, ARRAY[1, 1], max_cost => 0);

-- Of parallel edges, the one reported is the one used; loops and zero-cost cycles do no harm.
SELECT algorithm, array_agg((lambda_id, node, edge, cost) ORDER BY lambda_id, node)
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) algorithm, idaq_trees($$
	SELECT * FROM (VALUES (1, 1, 2, 1, 5), (2, 1, 2, 5, 1), (3, 2, 2, 0, 0), (4, 2, 3, 0, 0),
		(5, 3, 2, 0, 0)) AS e (id, source, target, a, b)$$,
	1, ARRAY[[1, 0], [0, 1]], algorithm => algorithm)
WHERE node <> 1 GROUP BY 1 ORDER BY 1;

-- No rows.
SELECT count(*) FROM idaq_paths(NULL, 1, ARRAY[1, 1]);
SELECT count(*) FROM idaq_paths('roads', NULL, ARRAY[1, 1]);
SELECT count(*) FROM idaq_paths('roads', 1, NULL);
SELECT count(*) FROM idaq_paths('roads', 1, '{}');
SELECT count(*) FROM idaq_paths('roads', 99, ARRAY[1, 1]);
SELECT count(*) FROM idaq_paths('SELECT * FROM roads WHERE false', 1, ARRAY[1, 1]);

-- NULL options are the defaults.
SELECT count(*) FROM idaq_paths('roads', 2, ARRAY[1, 1], NULL, NULL, NULL, NULL);

-- Three searches of 4 nodes and 5 arcs each.
SELECT algorithm, kernel, nodes, arcs, developed, scanned,
	load_ms > 0 AND search_ms > 0 AND peak_bytes > 0 AS measured
FROM idaq_stats('roads', 1, idaq_lambdas(2, 2), algorithm => 'dijkstra');

SELECT steps + 1 AS lambdas, algorithm
FROM unnest(ARRAY[1, 7]) steps, idaq_stats('roads', 1, idaq_lambdas(2, steps));

SET idaq.kernel = portable;
SELECT algorithm, kernel FROM idaq_stats('roads', 1, idaq_lambdas(2, 7));
RESET idaq.kernel;

-- Memory does not grow with the number of lambdas, but for a few bytes each.
CREATE TEMP VIEW chain AS
	SELECT i AS source, i + 1 AS target, i % 7 AS a, i % 5 AS b FROM generate_series(1, 20000) i;
SELECT max(peak_bytes) - min(peak_bytes) <= 24 * 1024 AS flat
FROM unnest(ARRAY[63, 1023]) steps, idaq_stats('chain', 1, idaq_lambdas(2, steps));

-- A search that ends early develops next to none of the 20,000 nodes, its sample included.
SELECT s.algorithm, developed < 200 AS stopped_early
FROM unnest(ARRAY['dijkstra', 'idaq', 'idaq_vector']) a,
	idaq_stats('chain', 1, idaq_lambdas(2, 7), algorithm => a, max_cost => 30) s;
