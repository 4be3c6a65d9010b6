\set ECHO none
-- Moves a pg_regress test into a database of its own, with idaq outside the search path.
\set home :DBNAME
SET client_min_messages = warning;
DROP DATABASE IF EXISTS regression_idaq_safety;
CREATE DATABASE regression_idaq_safety TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C';
ALTER DATABASE regression_idaq_safety SET jit = off;
\connect regression_idaq_safety
CREATE SCHEMA "Route finding";
GRANT USAGE ON SCHEMA "Route finding" TO PUBLIC;
CREATE EXTENSION idaq SCHEMA "Route finding";
\ir calls.sql
\pset format unaligned
\pset tuples_only on
\pset null NULL
\pset fieldsep ' | '
\set ECHO all
