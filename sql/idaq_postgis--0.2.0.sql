\echo Use "CREATE EXTENSION idaq_postgis" to load this file. \quit

-- %1$s is PostGIS's type and %2$s is idaq's. A bare name could mean a table in the target schema.
DO $do$ BEGIN EXECUTE pg_catalog.format($sql$

CREATE FUNCTION idaq_nearest_node(edges text, point %1$s) RETURNS bigint
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT COST 10000;
COMMENT ON FUNCTION idaq_nearest_node(text, %1$s) IS 'node nearest to a point';

CREATE FUNCTION idaq_geometry(edges text, node_ids bigint[], edge_ids bigint[]) RETURNS %1$s
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT COST 10000;
COMMENT ON FUNCTION idaq_geometry(text, bigint[], bigint[])
	IS 'route as one line, in travel order';

CREATE FUNCTION idaq_route_lines(
	edges text, origin %1$s, destination %1$s, lambdas float8[],
	objectives text[] = NULL, directed boolean = true, algorithm text = 'auto')
	RETURNS TABLE (route_id integer, lambda_ids integer[], costs float8[], totals float8[],
		geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10;
COMMENT ON FUNCTION idaq_route_lines(text, %1$s, %1$s, float8[], text[], boolean, text)
	IS 'distinct best routes between two points, as lines';

CREATE FUNCTION idaq_snap(
	edges text, point %1$s, max_distance float8 = 1000, objectives text[] = NULL)
	RETURNS TABLE (edge bigint, fraction float8, distance float8, geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 10000 ROWS 1;
COMMENT ON FUNCTION idaq_snap(text, %1$s, float8, text[]) IS 'nearest place on an open edge';

CREATE FUNCTION idaq_trip(
	edges text, stops %1$s[], lambdas float8[],
	objectives text[] = NULL, directed boolean = true, graph %2$s = NULL,
	max_distance float8 = 1000, tolerance float8 = 0, algorithm text = 'auto')
	RETURNS TABLE (route_id integer, lambda_ids integer[], costs float8[], totals float8[],
		edge_ids bigint[], moved float8[], geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10;
COMMENT ON FUNCTION idaq_trip(text, %1$s[], float8[], text[], boolean, %2$s, float8, float8, text)
	IS 'distinct best routes through points, as lines';

CREATE FUNCTION idaq_trip_costs(
	edges text, origins %1$s[], destinations %1$s[], lambdas float8[],
	objectives text[] = NULL, directed boolean = true, graph %2$s = NULL,
	max_distance float8 = 1000, algorithm text = 'auto')
	RETURNS TABLE (origin integer, destination integer, costs float8[])
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 100;
COMMENT ON FUNCTION idaq_trip_costs(text, %1$s[], %1$s[], float8[], text[], boolean, %2$s, float8, text)
	IS 'cost under each lambda from each origin to each destination';

CREATE FUNCTION idaq_isochrones(
	edges text, origins %1$s[], lambdas float8[], max_costs float8[],
	objectives text[] = NULL, directed boolean = true, graph %2$s = NULL,
	max_distance float8 = 1000, algorithm text = 'auto')
	RETURNS TABLE (lambda_id integer, max_cost float8, streets %1$s, area %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10;
COMMENT ON FUNCTION idaq_isochrones(text, %1$s[], float8[], float8[], text[], boolean, %2$s, float8, text)
	IS 'streets and area within each cost of the nearest origin';

CREATE FUNCTION idaq_topology(lines text, tolerance float8 = 0, split text = 'touching')
	RETURNS TABLE (id bigint, line bigint, source bigint, target bigint, share float8, geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10000;
COMMENT ON FUNCTION idaq_topology(text, float8, text) IS 'edges from bare lines';

$sql$, (SELECT pg_catalog.format('%s.geometry', extnamespace::pg_catalog.regnamespace)
		FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'postgis'),
	(SELECT pg_catalog.format('%s.idaq_graph', extnamespace::pg_catalog.regnamespace)
		FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'idaq'));
END $do$;
