-- The extensions in any schema, and the caller's path, rights and read-only promise.
\pset format unaligned
\pset tuples_only on
\set VERBOSITY terse
CREATE SCHEMA "Gis %s";
CREATE SCHEMA routing;
CREATE SCHEMA moved;
CREATE SCHEMA app;
CREATE EXTENSION postgis SCHEMA "Gis %s";
CREATE TABLE routing.geometry ();
CREATE EXTENSION idaq_postgis SCHEMA routing;
SELECT proname, obj_description(oid, 'pg_proc') FROM pg_proc
WHERE pronamespace = 'routing'::regnamespace ORDER BY proname;
ALTER EXTENSION idaq_postgis SET SCHEMA moved;

CREATE TABLE app.ways (id bigint, source bigint, target bigint, cost float8, secret float8,
	geom "Gis %s".geometry);
INSERT INTO app.ways VALUES
	(1, 1, 2, 1, 0, 'SRID=4326;LINESTRING(0 0, 1 0)'),
	(2, 2, 3, 1, 0, 'SRID=4326;LINESTRING(2 0, 1 0)'),
	(3, 1, 3, 5, 0, 'SRID=4326;LINESTRING(0 0, 1 1, 2 0)');

-- Everything that the extension's queries name has a namesake first in the path.
CREATE TABLE app.geometry ();
CREATE TABLE app.spatial_ref_sys ();
SET search_path = app, "Gis %s";
CREATE FUNCTION app.wrong("Gis %s".geometry, "Gis %s".geometry) RETURNS bool
	LANGUAGE plpgsql AS $$ BEGIN RAISE 'namesake'; END $$;
CREATE FUNCTION app.wrong(bigint, bigint) RETURNS bool
	LANGUAGE plpgsql AS $$ BEGIN RAISE 'namesake'; END $$;
CREATE FUNCTION app.wrong(int, int) RETURNS bool
	LANGUAGE plpgsql AS $$ BEGIN RAISE 'namesake'; END $$;
CREATE FUNCTION app.unnest(bigint[]) RETURNS SETOF bigint
	LANGUAGE plpgsql AS $$ BEGIN RAISE 'namesake'; END $$;
CREATE FUNCTION app.st_transform("Gis %s".geometry, int) RETURNS "Gis %s".geometry
	LANGUAGE plpgsql AS $$ BEGIN RAISE 'namesake'; END $$;
CREATE OPERATOR app.&& (FUNCTION = wrong, LEFTARG = "Gis %s".geometry, RIGHTARG = "Gis %s".geometry);
CREATE OPERATOR app.<#> (FUNCTION = wrong, LEFTARG = "Gis %s".geometry, RIGHTARG = "Gis %s".geometry);
CREATE OPERATOR app.= (FUNCTION = wrong, LEFTARG = bigint, RIGHTARG = bigint);
CREATE OPERATOR app.= (FUNCTION = wrong, LEFTARG = int, RIGHTARG = int);

PREPARE all_three (text) AS
SELECT moved.idaq_nearest_node($1, 'SRID=3857;POINT(111000 0)'),
	ST_AsText(moved.idaq_geometry($1, '{3}', '{}')), totals, ST_AsText(geom)
FROM moved.idaq_route_lines($1, 'POINT(0 0)', 'POINT(2 0)', '{1}', ARRAY['cost']);
SET search_path = app, "Gis %s", pg_catalog;
EXECUTE all_three ('ways');
EXECUTE all_three ('SELECT * FROM ways');
SET search_path = '';
SELECT moved.idaq_nearest_node('app.ways', 'SRID=3857;POINT(111000 0)');
SELECT totals FROM moved.idaq_route_lines('app.ways', 'POINT(0 0)', 'POINT(2 0)', '{1,0}');
SELECT moved.idaq_nearest_node('ways', 'POINT(0 0)');
SET search_path = pg_catalog, "Gis %s", app;

-- Column privileges and row-level security.
CREATE ROLE regress_idaq_mapper;
GRANT USAGE ON SCHEMA app, moved, "Gis %s" TO regress_idaq_mapper;
GRANT SELECT (id, source, target, cost) ON ways TO regress_idaq_mapper;
SET ROLE regress_idaq_mapper;
SELECT moved.idaq_nearest_node('ways', 'POINT(0 0)');
SELECT moved.idaq_geometry('ways', '{1,2}', '{1}');
RESET ROLE;
GRANT SELECT (geom) ON ways TO regress_idaq_mapper;
SET ROLE regress_idaq_mapper;
EXECUTE all_three ('ways');
RESET ROLE;
ALTER TABLE ways ENABLE ROW LEVEL SECURITY;
CREATE POLICY only_the_detour ON ways USING (id > 2);
SET ROLE regress_idaq_mapper;
EXECUTE all_three ('ways');
SELECT moved.idaq_geometry('ways', '{1,2}', '{1}');
RESET ROLE;

-- No lookup writes, and the transaction may write afterwards.
CREATE FUNCTION app.erase() RETURNS bool LANGUAGE sql AS 'DELETE FROM app.ways RETURNING true';
SELECT moved.idaq_nearest_node('SELECT * FROM ways WHERE erase()', 'POINT(0 0)');
SELECT moved.idaq_geometry('SELECT * FROM ways WHERE erase()', '{1,2}', '{1}');
SELECT moved.idaq_nearest_node('DELETE FROM ways RETURNING *', 'POINT(0 0)');
SELECT moved.idaq_nearest_node('TABLE ways; TABLE ways', 'POINT(0 0)');
BEGIN;
UPDATE ways SET source = moved.idaq_nearest_node('ways', ST_StartPoint(geom)) WHERE id = 3
RETURNING source;
SELECT count(*), erase() FROM ways;
ROLLBACK;

-- A query whose columns change type between two lookups.
CREATE TABLE moved.ways AS SELECT source::text, target, geom FROM app.ways;
SELECT moved.idaq_nearest_node($$SELECT source, target, geom FROM ways
	WHERE set_config('search_path', 'moved', false) IS NOT NULL$$, 'POINT(0 0)');

RESET search_path;
SET client_min_messages = warning;
DROP SCHEMA app, routing, moved, "Gis %s" CASCADE;
DROP ROLE regress_idaq_mapper;
