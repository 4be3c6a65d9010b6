-- What the planner is told about the functions.

-- Only a function that runs no query may go to a parallel worker.
SELECT DISTINCT proargtypes[0]::regtype::text AS first_argument, proname = 'idaq_stats' AS timed,
	provolatile, proparallel
FROM pg_proc WHERE proname LIKE 'idaq\_%' AND proretset AND proargtypes[0] = 'idaq_graph'::regtype
	OR proname LIKE 'idaq\_%' AND proargnames[1] = 'edges'
ORDER BY 1, 2;

CREATE TABLE chain AS
SELECT i AS id, i AS source, i + 1 AS target, 1 AS a, 2 AS b FROM generate_series(1, 49) AS i;

-- In the call, %s stands for the graph as a constant.
CREATE FUNCTION row_counts(call text, OUT estimated bigint, OUT actual bigint)
LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	EXECUTE format('EXPLAIN (ANALYZE, FORMAT JSON) SELECT * FROM ' || call,
		quote_literal(idaq_build_graph('chain')) || '::idaq_graph') INTO plan;
	estimated := plan[0]['Plan']['Plan Rows'];
	actual := plan[0]['Plan']['Actual Rows']::numeric; -- with decimals from PostgreSQL 18 on
END $$;

-- Exact where the arguments are known, but for routes, which lambdas share. A network that is not
-- known counts as 10,000 nodes, an array as 10 ids or 8 lambdas.
SELECT call, counts.* FROM (VALUES
	($$idaq_paths(%s, 1, '{1,1}')$$),
	($$idaq_trees(%s, 1, idaq_lambdas(2, 4))$$),
	($$idaq_paths(%s, 1, ARRAY[[1, random()], [2, random()]])$$),
	($$idaq_paths(lambdas => '{{1,1},{1,2},{1,3}}', source => 1, graph => %s)$$),
	($$idaq_costs(%s, 1, idaq_lambdas(2, 4))$$),
	($$idaq_costs(%s, ARRAY[1, 2], '{1,1}', targets => ARRAY[7, 8, 9])$$),
	($$idaq_routes(%s, 1, 50, '{1,1}')$$),
	($$idaq_routes(%s, ARRAY[1, 2], ARRAY[7, 8, 9], idaq_lambdas(2, 3))$$),
	($$idaq_stats(%s, 1, '{1,1}')$$),
	($$idaq_paths(%s, 1, (SELECT idaq_lambdas(2, 1)))$$),
	($$idaq_costs(%s, (SELECT ARRAY[1]), '{1,1}', targets => '{2}')$$),
	($$idaq_paths('chain', 1, '{1,1}')$$),
	($$idaq_paths(NULL::idaq_graph, 1, NULL)$$)) AS calls (call), row_counts(call) AS counts;

-- Planning builds no graph, or this would fail.
DO $$ BEGIN
	EXECUTE $q$EXPLAIN SELECT * FROM idaq_paths(idaq_build_graph('no_such_table'), 1, '{1}')$q$;
END $$;

DROP FUNCTION row_counts;
DROP TABLE chain;
