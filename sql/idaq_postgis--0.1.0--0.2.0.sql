\echo Use "ALTER EXTENSION idaq_postgis UPDATE" to load this file. \quit

-- %1$s is PostGIS's type. A bare "geometry" would mean a table of that name in the target schema.
DO $do$ BEGIN EXECUTE pg_catalog.format($sql$

CREATE FUNCTION idaq_topology(lines text, tolerance float8 = 0, split text = 'touching')
	RETURNS TABLE (id bigint, line bigint, source bigint, target bigint, share float8, geom %1$s)
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 100000 ROWS 10000;
COMMENT ON FUNCTION idaq_topology(text, float8, text) IS 'edges from bare lines';

$sql$, (SELECT pg_catalog.format('%s.geometry', extnamespace::pg_catalog.regnamespace)
		FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'postgis'));
END $do$;
