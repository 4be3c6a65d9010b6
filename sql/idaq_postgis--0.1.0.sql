\echo Use "CREATE EXTENSION idaq_postgis" to load this file. \quit

-- %1$s is PostGIS's type. A bare "geometry" would mean a table of that name in the target schema.
DO $do$ BEGIN EXECUTE pg_catalog.format($sql$

CREATE FUNCTION idaq_nearest_node(edges text, point %1$s) RETURNS bigint
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT COST 10000;
COMMENT ON FUNCTION idaq_nearest_node IS 'node nearest to a point';

CREATE FUNCTION idaq_geometry(edges text, node_ids bigint[], edge_ids bigint[]) RETURNS %1$s
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT COST 10000;
COMMENT ON FUNCTION idaq_geometry IS 'route as one line, in travel order';

CREATE FUNCTION idaq_route_lines(
	edges text, origin %1$s, destination %1$s, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto')
	RETURNS TABLE (route_id integer, lambda_ids integer[], costs float8[], totals float8[],
		geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10;
COMMENT ON FUNCTION idaq_route_lines IS 'distinct best routes between two points, as lines';

$sql$, (SELECT pg_catalog.format('%s.geometry', extnamespace::pg_catalog.regnamespace)
		FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'postgis'));
END $do$;
