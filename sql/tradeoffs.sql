-- idaq_frontier and idaq_pareto on cases that can be checked by hand.
\i sql/include/roads.sql

-- (7, 9) lies below the line from (4, 20) to (9, 6), so all three routes are corners.
SELECT route_id, totals, node_ids, edge_ids FROM idaq_frontier('roads', 1, 4);
SELECT * FROM idaq_pareto('roads', 1, 4);

-- Each lambda sums to 1 and leads idaq_routes to its route.
SELECT f.route_id, round((f.lambda[1] + f.lambda[2])::numeric, 12) AS sum,
	f.edge_ids = r.edge_ids AS same
FROM idaq_frontier('roads', 1, 4) f, idaq_routes('roads', 1, 4, f.lambda) r;

-- Without (7, 9), the worst lambda is (14, 5): it pays 156 instead of 143, which is 9.1% more.
SELECT t AS tolerance, array_agg(totals ORDER BY route_id) AS totals
FROM unnest('{0, 0.09, 0.1, 0.4, 1}'::float8[]) t, idaq_frontier('roads', 1, 4, tolerance => t)
GROUP BY t ORDER BY t;

-- A limit admits a total that equals it.
SELECT l AS limits, array(SELECT totals FROM idaq_pareto('roads', 1, 4, limits => l)) AS totals
FROM (VALUES ('{NULL, 9}'::float8[]), ('{NULL, 8.999}'), ('{7, NULL}'), ('{7, 9}'), ('{6, 9}'),
	('{0, 0}'), ('{NULL, Infinity}'), ('[5:6]={7, 9}'), (NULL)) v (l);

-- No lambda wants (5, 3), (3, 4) only ties, and (0, 9) and (7, 0) are dominated.
CREATE TEMP TABLE choices (id, source, target, a, b) AS VALUES
	(1, 1, 2, 0, 9), (2, 1, 2, 7, 0), (3, 1, 2, 3, 4), (4, 1, 2, 5, 3), (5, 1, 2, 0, 8),
	(6, 1, 2, 6, 0), (7, 1, 2, 6, 0), (8, 2, 2, 0, 0), (9, 2, 3, 0, 0), (10, 3, 2, 0, 0);
SELECT totals, node_ids FROM idaq_frontier('choices', 1, 3);
SELECT totals, node_ids FROM idaq_pareto('choices', 1, 3);

-- Proportional and all-zero objectives, and very different scales, change nothing.
\set padded 'SELECT id, source, target, km * 1e-30 AS a, minutes * 1e30 AS b, km / 3 AS c, 0 AS d FROM roads'
SELECT edge_ids FROM idaq_frontier(:'padded', 1, 4);
SELECT edge_ids FROM idaq_pareto(:'padded', 1, 4);

-- 0.1 + 0.2 + 0.3 and 0.3 + 0.2 + 0.1 differ as float8, and still count as one total.
CREATE TEMP TABLE orders (id, source, target, a, b) AS VALUES
	(1, 1, 2, 0.1, 0.3), (2, 2, 3, 0.2, 0.2), (3, 3, 6, 0.3, 0.1),
	(4, 1, 4, 0.3, 0.1), (5, 4, 5, 0.2, 0.2), (6, 5, 6, 0.1, 0.3);
SELECT (SELECT count(*) FROM idaq_frontier('orders', 1, 6)) AS frontier,
	(SELECT count(*) FROM idaq_pareto('orders', 1, 6)) AS pareto;
SELECT totals, node_ids FROM idaq_pareto('orders', 1, 6, limits => '{0.6, NULL}');
SELECT totals, node_ids FROM idaq_pareto('orders', 1, 6, limits => '{NULL, 0.6}');

-- Options, a source that is its target, a target out of reach, and missing or NULL arguments.
SELECT * FROM idaq_frontier('roads', 4, 1, ARRAY['minutes'], directed => false);
SELECT * FROM idaq_pareto('roads', 4, 1, ARRAY['minutes', 'km'], directed => false);
SELECT * FROM idaq_frontier('roads', 2, 2, tolerance => NULL);
SELECT * FROM idaq_pareto('roads', 2, 2, limits => '{0, 0}');
SELECT count(*) FROM (VALUES ('roads', 4, 1), ('roads', 0, 9), (NULL, 1, 4), ('roads', NULL, 4),
	('roads', 1, NULL)) v (e, s, t),
	LATERAL (SELECT totals FROM idaq_frontier(e, s, t)
		UNION ALL SELECT totals FROM idaq_pareto(e, s, t)) r;

-- A stored graph gives the same.
CREATE TEMP TABLE stored AS SELECT idaq_build_graph('roads') AS g;
SELECT f.totals, f.edge_ids FROM stored, idaq_frontier(g, 1, 4) f;
SELECT f.totals, f.edge_ids FROM stored, idaq_frontier(g, 1, 4, 1) f;
SELECT p.* FROM stored, idaq_pareto(g, 1, 4, ARRAY[NULL, 9]) p;

-- Errors.
SELECT * FROM idaq_frontier('roads', 1, 4, tolerance => -0.1);
SELECT * FROM idaq_frontier('roads', 1, 4, tolerance => 'NaN');
SELECT * FROM idaq_frontier('roads', 1, 4, tolerance => 'Infinity');
SELECT count(*) FROM idaq_frontier('roads', 1, 4, array_fill('km'::text, ARRAY[8]));
SELECT count(*) FROM idaq_frontier('roads', 1, 4, array_fill('km'::text, ARRAY[9]));
SELECT count(*) FROM idaq_pareto('roads', 1, 4, array_fill('km'::text, ARRAY[32]));
SELECT * FROM idaq_pareto('roads', 1, 4, limits => '{1, -1}');
SELECT * FROM idaq_pareto('roads', 1, 4, limits => '{NaN, 1}');
SELECT * FROM idaq_pareto('roads', 1, 4, limits => '{}');
SELECT * FROM idaq_pareto('roads', 1, 4, limits => '{{1, 2}}');
SELECT * FROM idaq_pareto('roads', 1, 4, limits => '{1}');
SELECT * FROM idaq_pareto('roads', 1, 4, limits => array_fill(1, ARRAY[33]));
SELECT p.* FROM stored, idaq_pareto(g, 1, 4, ARRAY[1, 2, 3]) p;
\set huge 'SELECT id, source, target, 1e308 AS cost FROM roads'
SELECT * FROM idaq_frontier(:'huge', 1, 4);
SELECT * FROM idaq_pareto(:'huge', 1, 4);

-- Forty choices between (2^i, 0) and (0, 2^i) make 2^40 routes, all on one line.
CREATE TEMP TABLE doubling AS
SELECT 2 * i + side AS id, i AS source, i + 1 AS target, side * 2 ^ i AS a, (1 - side) * 2 ^ i AS b
FROM generate_series(0, 39) i, generate_series(0, 1) side;
SET idaq.max_memory = '8MB';
SELECT count(*) FROM idaq_pareto('doubling', 0, 40);
SELECT count(*) FROM idaq_pareto('doubling', 0, 40, limits => '{NULL, 99}');
SELECT totals FROM idaq_frontier('doubling', 0, 40);
RESET idaq.max_memory;
SET statement_timeout = '100ms';
SELECT count(*) FROM idaq_pareto('doubling', 0, 40);
