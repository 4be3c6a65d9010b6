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

CREATE FUNCTION idaq_graph_details(
	graph idaq_graph,
	OUT turn_rules bigint, OUT u_turns boolean, OUT prepared boolean, OUT lambdas float8[],
	OUT memory_bytes bigint)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION idaq_graph_details(idaq_graph)
	IS 'turn rules and preparation of a graph, and its memory when open';
