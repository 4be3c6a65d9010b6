-- idaq_catchments, by hand and against one search for each source.
\pset format unaligned
\pset tuples_only on

-- A street 1-2-3-4-5 whose last block is slow: node 4 is nearer to 5, but reached sooner from 1.
CREATE TEMP TABLE blocks (id, source, target, km, minutes) AS
VALUES (1, 1, 2, 1, 1), (2, 2, 3, 1, 1), (3, 3, 4, 2, 1), (4, 4, 5, 1, 10);
SELECT * FROM idaq_catchments('blocks', '{1,5}', '{{1,0},{0,1}}', directed => false) ORDER BY 1, 2;
SELECT * FROM idaq_catchments('blocks', '{4,NULL,2,2,99}', '{1,0}', max_cost => 0.5) ORDER BY 1, 2;
SELECT count(*) FROM idaq_catchments('blocks', '{}', '{1,0}');

-- A source belongs to itself, even if another reaches it for nothing.
SELECT * FROM idaq_catchments('SELECT source, target, 0 AS cost FROM blocks', '{1,3}', '{1}') ORDER BY 2;

-- Small whole costs give many ties and some edges of no cost.
CREATE TEMP TABLE tangle AS
SELECT id, abs(hashint4(id)) % 150 AS source, abs(hashint4(-id)) % 150 AS target,
	abs(hashint4(id + 1000)) % 4 AS a, abs(hashint4(id + 2000)) % 9 AS b
FROM generate_series(1, 330) AS id;
SELECT array_agg(source) AS sources FROM tangle WHERE id <= 7 \gset
CREATE TEMP TABLE each_source AS
SELECT source, node, lambda_id, cost, min(cost) OVER (PARTITION BY node, lambda_id) AS best
FROM idaq_costs('tangle', :'sources'::bigint[], idaq_lambdas(2, 16), algorithm => 'dijkstra'),
	unnest(costs) WITH ORDINALITY AS c (cost, lambda_id);
CREATE TEMP TABLE found AS
SELECT algorithm, max_cost, c.*
FROM unnest('{dijkstra,idaq,idaq_vector}'::text[]) AS algorithm, unnest('{5,Infinity}'::float8[]) AS max_cost,
	LATERAL (
		SELECT 'table' AS input, *
		FROM idaq_catchments('tangle', :'sources', idaq_lambdas(2, 16), algorithm => algorithm, max_cost => max_cost)
		UNION ALL
		SELECT kind, c.*
		FROM (VALUES ('stored', idaq_build_graph('tangle')),
				('prepared', idaq_prepare_graph(idaq_build_graph('tangle'), idaq_lambdas(2, 16)))) AS g (kind, graph),
			idaq_catchments(graph, :'sources', idaq_lambdas(2, 16), algorithm, max_cost) AS c
	) AS c (input, lambda_id, node, source, predecessor, cost);
ANALYZE each_source, found;

-- Each row once, at the least cost, from a source that has it and that its predecessor shares.
SELECT f.algorithm, f.input, f.max_cost,
	count(*) = (SELECT count(DISTINCT (node, lambda_id)) FROM each_source WHERE best <= f.max_cost),
	bool_and(coalesce(f.cost = e.best AND f.cost = e.cost, false)),
	bool_and(f.source = coalesce(p.source, f.node) AND (f.predecessor IS NULL) = (f.source = f.node))
FROM found AS f
	LEFT JOIN each_source AS e USING (lambda_id, node, source)
	LEFT JOIN found AS p ON (p.algorithm, p.input, p.max_cost, p.lambda_id, p.node)
		= (f.algorithm, f.input, f.max_cost, f.lambda_id, f.predecessor)
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

SELECT * FROM idaq_catchments(idaq_add_turns(idaq_build_graph('blocks'), 'SELECT ARRAY[1, 2] AS path'), '{1}', '{1,0}');
