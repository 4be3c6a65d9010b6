\echo Use "CREATE EXTENSION idaq" to load this file. \quit

-- A function that takes edges runs a query: it is stable, and no safer for parallel workers than
-- an unknown query. One that takes a graph depends on its arguments alone. None is strict, since
-- NULL is the default of some arguments.

-- Stored graphs

CREATE TYPE idaq_graph;

CREATE FUNCTION idaq_graph_in(cstring) RETURNS idaq_graph
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_graph_in(cstring) IS 'I/O';

CREATE FUNCTION idaq_graph_out(idaq_graph) RETURNS cstring
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_graph_out(idaq_graph) IS 'I/O';

CREATE FUNCTION idaq_graph_recv(internal) RETURNS idaq_graph
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_graph_recv(internal) IS 'I/O';

CREATE FUNCTION idaq_graph_send(idaq_graph) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_graph_send(idaq_graph) IS 'I/O';

-- Uncompressed, so that a search can fetch the first bytes alone and recognise the value.
CREATE TYPE idaq_graph (
	INPUT = idaq_graph_in,
	OUTPUT = idaq_graph_out,
	RECEIVE = idaq_graph_recv,
	SEND = idaq_graph_send,
	INTERNALLENGTH = VARIABLE,
	STORAGE = external
);
COMMENT ON TYPE idaq_graph IS 'network with several objectives per arc, ready to search';

CREATE FUNCTION idaq_build_graph(
	edges text, objectives text[] = NULL, directed boolean = true)
	RETURNS idaq_graph
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000;
COMMENT ON FUNCTION idaq_build_graph(text, text[], boolean)
	IS 'read edges into a graph that can be stored and searched';

CREATE FUNCTION idaq_graph_info(
	graph idaq_graph,
	OUT nodes bigint, OUT arcs bigint, OUT objectives text[], OUT bytes bigint,
	OUT directed boolean, OUT has_edge_ids boolean, OUT format_version integer)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_graph_info(idaq_graph) IS 'size and objectives of a graph';

-- Row estimates

CREATE FUNCTION idaq_trees_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_trees_support(internal)
	IS 'planner support for idaq_paths and idaq_trees';

CREATE FUNCTION idaq_costs_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_costs_support(internal) IS 'planner support for idaq_costs';

CREATE FUNCTION idaq_routes_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_routes_support(internal) IS 'planner support for idaq_routes';

-- Searches under given lambdas

CREATE FUNCTION idaq_lambdas(objectives integer, steps integer) RETURNS float8[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION idaq_lambdas(integer, integer)
	IS 'every mix of the objectives in steps of 1/steps';

CREATE FUNCTION idaq_paths(
	edges text, source bigint, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, predecessor bigint, cost float8)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_paths(text, bigint, float8[], text[], boolean, text, float8)
	IS 'shortest-path tree for each lambda';

CREATE FUNCTION idaq_paths(
	graph idaq_graph, source bigint, lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, predecessor bigint, cost float8)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_paths(idaq_graph, bigint, float8[], text, float8)
	IS 'shortest-path tree for each lambda, on a stored graph';

CREATE FUNCTION idaq_trees(
	edges text, source bigint, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, predecessor bigint, edge bigint, cost float8,
		totals float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_trees(text, bigint, float8[], text[], boolean, text, float8)
	IS 'shortest-path tree for each lambda, with edges and totals';

CREATE FUNCTION idaq_trees(
	graph idaq_graph, source bigint, lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, predecessor bigint, edge bigint, cost float8,
		totals float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_trees(idaq_graph, bigint, float8[], text, float8)
	IS 'shortest-path tree for each lambda, with edges and totals, on a stored graph';

CREATE FUNCTION idaq_costs(
	edges text, source bigint, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity', targets bigint[] = NULL)
	RETURNS TABLE (source bigint, node bigint, costs float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_costs_support;
COMMENT ON FUNCTION idaq_costs(text, bigint, float8[], text[], boolean, text, float8, bigint[])
	IS 'cost under each lambda from a source to each node';

CREATE FUNCTION idaq_costs(
	graph idaq_graph, source bigint, lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity', targets bigint[] = NULL)
	RETURNS TABLE (source bigint, node bigint, costs float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_costs_support;
COMMENT ON FUNCTION idaq_costs(idaq_graph, bigint, float8[], text, float8, bigint[])
	IS 'cost under each lambda from a source to each node, on a stored graph';

CREATE FUNCTION idaq_costs(
	edges text, sources bigint[], lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity', targets bigint[] = NULL)
	RETURNS TABLE (source bigint, node bigint, costs float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_costs_support;
COMMENT ON FUNCTION idaq_costs(text, bigint[], float8[], text[], boolean, text, float8, bigint[])
	IS 'cost under each lambda from several sources to each node';

CREATE FUNCTION idaq_costs(
	graph idaq_graph, sources bigint[], lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity', targets bigint[] = NULL)
	RETURNS TABLE (source bigint, node bigint, costs float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_costs_support;
COMMENT ON FUNCTION idaq_costs(idaq_graph, bigint[], float8[], text, float8, bigint[])
	IS 'cost under each lambda from several sources to each node, on a stored graph';

CREATE FUNCTION idaq_routes(
	edges text, source bigint, target bigint, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto')
	RETURNS TABLE (route_id integer, source bigint, target bigint, lambda_ids integer[],
		costs float8[], totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_routes_support;
COMMENT ON FUNCTION idaq_routes(text, bigint, bigint, float8[], text[], boolean, text)
	IS 'distinct best routes between two nodes';

CREATE FUNCTION idaq_routes(
	graph idaq_graph, source bigint, target bigint, lambdas float8[],
	algorithm text = 'auto')
	RETURNS TABLE (route_id integer, source bigint, target bigint, lambda_ids integer[],
		costs float8[], totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_routes_support;
COMMENT ON FUNCTION idaq_routes(idaq_graph, bigint, bigint, float8[], text)
	IS 'distinct best routes between two nodes, on a stored graph';

CREATE FUNCTION idaq_routes(
	edges text, sources bigint[], targets bigint[], lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto')
	RETURNS TABLE (route_id integer, source bigint, target bigint, lambda_ids integer[],
		costs float8[], totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_routes_support;
COMMENT ON FUNCTION idaq_routes(text, bigint[], bigint[], float8[], text[], boolean, text)
	IS 'distinct best routes between each source and each target';

CREATE FUNCTION idaq_routes(
	graph idaq_graph, sources bigint[], targets bigint[], lambdas float8[],
	algorithm text = 'auto')
	RETURNS TABLE (route_id integer, source bigint, target bigint, lambda_ids integer[],
		costs float8[], totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_routes_support;
COMMENT ON FUNCTION idaq_routes(idaq_graph, bigint[], bigint[], float8[], text)
	IS 'distinct best routes between each source and each target, on a stored graph';

CREATE FUNCTION idaq_stats(
	edges text, source bigint, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity')
	RETURNS TABLE (algorithm text, kernel text, nodes bigint, arcs bigint, developed bigint,
		scanned bigint, load_ms float8, search_ms float8, peak_bytes bigint)
	AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE COST 100000 ROWS 1;
COMMENT ON FUNCTION idaq_stats(text, bigint, float8[], text[], boolean, text, float8)
	IS 'work, time and memory of the search of idaq_paths';

CREATE FUNCTION idaq_stats(
	graph idaq_graph, source bigint, lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity')
	RETURNS TABLE (algorithm text, kernel text, nodes bigint, arcs bigint, developed bigint,
		scanned bigint, load_ms float8, search_ms float8, peak_bytes bigint)
	AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION idaq_stats(idaq_graph, bigint, float8[], text, float8)
	IS 'work, time and memory of the search of idaq_paths, on a stored graph';

-- Searches without lambdas

CREATE FUNCTION idaq_frontier(
	edges text, source bigint, target bigint,
	objectives text[] = NULL, directed boolean = true, tolerance float8 = 0)
	RETURNS TABLE (route_id integer, lambda float8[], totals float8[], node_ids bigint[],
		edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 20;
COMMENT ON FUNCTION idaq_frontier(text, bigint, bigint, text[], boolean, float8)
	IS 'fewest routes that include a best one for every lambda';

CREATE FUNCTION idaq_frontier(
	graph idaq_graph, source bigint, target bigint,
	tolerance float8 = 0)
	RETURNS TABLE (route_id integer, lambda float8[], totals float8[], node_ids bigint[],
		edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 20;
COMMENT ON FUNCTION idaq_frontier(idaq_graph, bigint, bigint, float8)
	IS 'fewest routes that include a best one for every lambda, on a stored graph';

CREATE FUNCTION idaq_pareto(
	edges text, source bigint, target bigint,
	objectives text[] = NULL, directed boolean = true, limits float8[] = NULL)
	RETURNS TABLE (route_id integer, totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 100;
COMMENT ON FUNCTION idaq_pareto(text, bigint, bigint, text[], boolean, float8[])
	IS 'a route for each non-dominated vector of totals';

CREATE FUNCTION idaq_pareto(
	graph idaq_graph, source bigint, target bigint,
	limits float8[] = NULL)
	RETURNS TABLE (route_id integer, totals float8[], node_ids bigint[], edge_ids bigint[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 100;
COMMENT ON FUNCTION idaq_pareto(idaq_graph, bigint, bigint, float8[])
	IS 'a route for each non-dominated vector of totals, on a stored graph';

-- Catchments

CREATE FUNCTION idaq_catchments(
	edges text, sources bigint[], lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto',
	max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, source bigint, predecessor bigint, cost float8)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_catchments(text, bigint[], float8[], text[], boolean, text, float8)
	IS 'cheapest source of each node for each lambda';

CREATE FUNCTION idaq_catchments(
	graph idaq_graph, sources bigint[], lambdas float8[],
	algorithm text = 'auto', max_cost float8 = 'Infinity')
	RETURNS TABLE (lambda_id integer, node bigint, source bigint, predecessor bigint, cost float8)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 SUPPORT idaq_trees_support;
COMMENT ON FUNCTION idaq_catchments(idaq_graph, bigint[], float8[], text, float8)
	IS 'cheapest source of each node for each lambda, on a stored graph';

-- Turns and prepared graphs

CREATE FUNCTION idaq_add_turns(graph idaq_graph, turns text, u_turns boolean = true)
	RETURNS idaq_graph
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000;
COMMENT ON FUNCTION idaq_add_turns(idaq_graph, text, boolean)
	IS 'graph that also obeys these turn rules';

CREATE FUNCTION idaq_prepare_graph(
	graph idaq_graph, lambdas float8[] = NULL, order_from idaq_graph = NULL)
	RETURNS idaq_graph
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION idaq_prepare_graph(idaq_graph, float8[], idaq_graph)
	IS 'graph that answers trips and matrices from a contraction hierarchy';

CREATE FUNCTION idaq_graph_details(
	graph idaq_graph,
	OUT turn_rules bigint, OUT u_turns boolean, OUT prepared boolean, OUT lambdas float8[],
	OUT memory_bytes bigint)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION idaq_graph_details(idaq_graph)
	IS 'turn rules and preparation of a graph, and its memory when open';

-- Shared graphs

CREATE FUNCTION idaq_list_shared_graphs()
	RETURNS TABLE (digest text, state text, nodes bigint, arcs bigint, has_turns boolean,
		prepared boolean, bytes bigint, pids integer[], calls integer, last_used timestamptz)
	AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL SAFE ROWS 10;
COMMENT ON FUNCTION idaq_list_shared_graphs() IS 'rows of the view idaq_shared_graphs';

CREATE VIEW idaq_shared_graphs AS SELECT * FROM idaq_list_shared_graphs();
COMMENT ON VIEW idaq_shared_graphs IS 'graphs that the server holds in shared memory';

REVOKE ALL ON FUNCTION idaq_list_shared_graphs() FROM PUBLIC;
GRANT EXECUTE ON FUNCTION idaq_list_shared_graphs() TO pg_read_all_stats;
GRANT SELECT ON idaq_shared_graphs TO pg_read_all_stats;
