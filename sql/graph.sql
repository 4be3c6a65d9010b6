-- Building a graph, and searching it in place of its edges.
\pset null '(null)'

-- A 6 by 6 grid with one-way streets, ties, free edges, a parallel edge, a loop and an island.
CREATE TABLE streets AS
SELECT row_number() OVER () AS id, node AS source, node + step AS target,
	(node * 7 + step) % 5 AS minutes, (node * 3 + step) % 4 * 0.5 AS toll,
	CASE WHEN node % 4 = 0 THEN -1 ELSE node % 3 END AS reverse_minutes
FROM generate_series(0, 35) AS node, unnest(ARRAY[1, 6]) AS step
WHERE node + step <= 35 AND (step = 6 OR node % 6 < 5);
INSERT INTO streets VALUES (61, 0, 1, 9, 0, -1), (62, 7, 7, 1, 1, 1), (63, 98, 99, 1, 1, 1);

CREATE TABLE graphs AS
SELECT objectives, directed, idaq_build_graph('streets', objectives, directed) AS g
FROM (VALUES (NULL, true), ('{toll,minutes}'::text[], false)) AS options (objectives, directed);

-- If undirected, an arc counts twice unless its edge already costs the same both ways.
-- Bytes: 60 + 13 for the names + 12 per node + 4 + 28 per arc.
SELECT count(*) AS forward, count(*) FILTER (WHERE reverse_minutes >= 0) AS backward,
	count(*) FILTER (WHERE reverse_minutes = minutes) AS same_both_ways
FROM streets;
SELECT info.*, length(idaq_graph_send(g)) FROM graphs, idaq_graph_info(g) AS info;

-- The number of rows that a call gives on the graphs, and whether the edges give the same.
CREATE FUNCTION compare(call text, OUT rows bigint, OUT same boolean) LANGUAGE plpgsql AS $$
DECLARE
	query CONSTANT text := 'SELECT array_agg(r::text ORDER BY directed, r::text) '
		'FROM graphs, LATERAL (SELECT ' || call || ') AS r';
	stored text[];
	direct text[];
BEGIN
	EXECUTE format(query, 'g', '') INTO stored;
	EXECUTE format(query, '''streets''', ', objectives => objectives, directed => directed')
		INTO direct;
	rows := cardinality(stored);
	same := stored = direct;
END $$;

CREATE TABLE calls (call text);
COPY calls FROM STDIN;
* FROM idaq_paths(%s, 0, L%s)
* FROM idaq_paths(%s, 0, L, max_cost => 3%s)
* FROM idaq_trees(%s, 14, L%s)
* FROM idaq_costs(%s, 0, L%s)
* FROM idaq_costs(%s, '{0,35,98}'::bigint[], L, targets => '{5,99}'%s)
* FROM idaq_routes(%s, 0, 35, L%s)
* FROM idaq_routes(%s, '{0,7}'::bigint[], '{7,30,99}', L%s)
algorithm, nodes, arcs, developed, scanned FROM idaq_stats(%s, 0, L%s)
\.
SELECT substring(call FROM 'idaq_.*'), min(rows) AS rows, bool_and(same) AS same
FROM calls, unnest('{auto,dijkstra,idaq,idaq_vector}'::text[]) AS algorithm,
	compare(replace(call, ' L', format(' idaq_lambdas(2, 9), algorithm => %L', algorithm)))
GROUP BY call ORDER BY 1;
SELECT call, compared.* FROM unnest(ARRAY[
	'idaq_frontier(%s, 0, 35%s)', 'idaq_frontier(%s, 0, 35, tolerance => 0.5%s)',
	'idaq_pareto(%s, 0, 35%s)', 'idaq_pareto(%s, 0, 35, limits => ''{NULL,12}''%s)']) AS call,
	compare('* FROM ' || call) AS compared;

-- The value does not follow its edges.
CREATE TABLE city AS SELECT idaq_build_graph('streets') AS g;
DELETE FROM streets WHERE id = 63;
SELECT r.node_ids, r.edge_ids, r.costs FROM city, idaq_routes(g, 99, 98, '{1,2}') AS r;

-- Odd input gets what it gets with edges.
SELECT idaq_build_graph(NULL) IS NULL AS no_graph, idaq_graph_info(NULL) IS NULL AS no_info;
SELECT count(*) FROM idaq_paths(NULL::idaq_graph, 0, '{1,1}');
SELECT count(*) FROM city, idaq_routes(g, 0, 1000, '{1,1}');
SELECT count(*) FROM city, idaq_paths(g, 0, '{1,1,1}');
SELECT count(*) FROM city, idaq_paths(g, 0, '{1e308,1e308}');
SELECT count(*) FROM city, idaq_paths(g, 0, '{1,1}');

-- No edges.
SELECT info.* FROM idaq_graph_info(idaq_build_graph('TABLE streets LIMIT 0')) AS info;
SELECT * FROM idaq_paths(idaq_build_graph('TABLE streets LIMIT 0')::text::idaq_graph, 0, '{1,1}');

-- No edge ids.
UPDATE city SET g = idaq_build_graph('SELECT 1 AS source, 2 AS target, 3 AS minutes');
SELECT has_edge_ids, c.* FROM city, idaq_graph_info(g), idaq_costs(g, 1, '{2}') AS c ORDER BY node;
SELECT r.* FROM city, idaq_routes(g, 1, 2, '{1}') AS r;

-- A materialized view must find its edges without the search_path.
\set SHOW_CONTEXT never
CREATE MATERIALIZED VIEW qualified AS SELECT idaq_build_graph('public.streets') AS g;
CREATE MATERIALIZED VIEW bound AS SELECT 1 AS key, idaq_build_graph('streets'::regclass::text) AS g;
CREATE UNIQUE INDEX ON bound (key);
DELETE FROM streets WHERE id = 62;
SET search_path = '';
REFRESH MATERIALIZED VIEW public.qualified;
REFRESH MATERIALIZED VIEW CONCURRENTLY public.bound;
RESET search_path;
SELECT (idaq_graph_info(qualified.g)).arcs, (idaq_graph_info(bound.g)).arcs FROM qualified, bound;

-- A role needs the right to read the graph, and none on the edges.
CREATE ROLE regress_idaq_traveller;
GRANT SELECT ON bound TO regress_idaq_traveller;
SELECT count(*) FROM qualified, idaq_paths(g, 0, '{1,1}');
SET ROLE regress_idaq_traveller;
SELECT count(*) FROM bound, idaq_paths(g, 0, '{1,1}');
SELECT count(*) FROM qualified, idaq_paths(g, 0, '{1,1}');
SELECT idaq_build_graph('streets');
RESET ROLE;

DROP MATERIALIZED VIEW qualified, bound;
DROP ROLE regress_idaq_traveller;
DROP FUNCTION compare;
DROP TABLE streets, graphs, calls, city;
