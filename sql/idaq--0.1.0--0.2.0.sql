\echo Use "ALTER EXTENSION idaq UPDATE" to load this file. \quit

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
