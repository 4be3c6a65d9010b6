-- Odd names stay names, and nothing in the caller's search path is taken for the extension's own.
\i test/sql/begin.sql

CREATE SCHEMA "a.b ""c""";
CREATE FUNCTION copy_named(name text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('CREATE TABLE "a.b ""c""".%I AS TABLE streets', name);
	RETURN format('"a.b ""c""".%I', name);
END $$;
CREATE TABLE odd_tables AS
SELECT name, copy_named(name) AS edges
FROM unnest(ARRAY['Streets', 'select', 'two words', 'a.b', 'it''s', 'say "hi"', '100%s %1$I', '$1',
	'back\slash', 'x; DROP TABLE streets; --', 'SELECT * FROM streets', '(', ';', 'Straße 道',
	repeat('n', 63)]) AS name;
SELECT name, harness.outcomes(edges) FROM odd_tables;

SET search_path = "a.b ""c""";
SELECT DISTINCT harness.outcomes(quote_ident(name)) FROM public.odd_tables;
RESET search_path;
SELECT edges, harness.outcomes(edges)
FROM unnest(ARRAY['STREETS', ' public . "streets" ; ', 'regression_idaq_safety.public.streets',
	'TABLE"streets"', 'SELECT*FROM"streets"']) AS edges;

CREATE TABLE odd_columns AS
SELECT id AS "ID", source AS "Source", target AS "TARGET", a AS "a"", 1/0 AS ""x", b AS "%s; --",
	reverse_a AS "Reverse_a"", 1/0 AS ""x", geom AS "the ""line"" %I"
FROM streets;
SELECT harness.outcomes('odd_columns',
	jsonb_build_object('objectives', ARRAY['a", 1/0 AS "x', '%S; --']::text), 'source');
SELECT harness.outcomes('odd_columns');
SELECT objectives
FROM "Route finding".idaq_graph_info("Route finding".idaq_build_graph('odd_columns'));
SELECT harness.outcomes('streets', '{"objectives": "{a,b FROM streets --}"}', 'objectives');

-- A twin that raises an error, for each function and operator of the server and the extensions.
CREATE SCHEMA twins;
DO $$
DECLARE
	original record;
BEGIN
	FOR original IN
		SELECT DISTINCT format('FUNCTION twins.%I(%s) RETURNS boolean LANGUAGE plpgsql AS %L',
			proname, oidvectortypes(proargtypes), 'BEGIN RAISE ''twin''; END') AS definition, 1
		FROM pg_proc
		WHERE pronamespace::regnamespace::text IN ('pg_catalog', 'gis', '"Route finding"')
			AND oidvectortypes(proargtypes) !~ 'internal|cstring|"any"|pg_ddl_command|_handler|trigger|void|unknown|anycompatiblemultirange'
		UNION
		SELECT format('OPERATOR twins.%s (%s RIGHTARG = %s, FUNCTION = twins.%I)', oprname,
			'LEFTARG = ' || nullif(oprleft, 0)::regtype || ',', oprright::regtype, proname), 2
		FROM pg_operator JOIN pg_proc ON pg_proc.oid = oprcode
		WHERE (oprleft, oprright) = (proargtypes[0], proargtypes[1])
		UNION
		SELECT format('TYPE twins.%I AS ()', name), 3
		FROM unnest('{text,int4,int8,float8,bool,regclass,geometry,idaq_graph,pg_class,
			pg_attribute,pg_type,spatial_ref_sys}'::text[]) AS name
		ORDER BY 2
	LOOP
		EXECUTE 'CREATE ' || original.definition;
	END LOOP;
END $$;

-- A new connection has no plans from before the twins.
\connect
SET search_path = twins, pg_catalog;
\set VERBOSITY sqlstate
SELECT 1 + 1;
SELECT abs(1);
SELECT harness.outcomes('public.streets'), harness.outcomes('TABLE public.streets');
-- The transformed point is a little off its node, which only idaq_snap reports.
SELECT harness.outcomes('public.streets',
	'{"point": "SRID=4326;POINT(2e-5 2e-5)", "destination": "SRID=4326;POINT(2e-5 2e-5)"}')
	OPERATOR(pg_catalog.=) CASE WHEN :'with_postgis'
		THEN 'another answer, as on streets' ELSE 'as on streets' END;
SET search_path = '';
SELECT harness.outcomes('public.streets'), harness.outcomes('streets');

\i test/sql/end.sql
