-- The extension installs into a schema that has other functions of the same names.
CREATE DATABASE idaq_namesakes;
\set previous :DBNAME
\connect idaq_namesakes
CREATE FUNCTION idaq_lambdas(name text) RETURNS text LANGUAGE sql RETURN 'mine';
CREATE FUNCTION idaq_build_graph(size integer) RETURNS text LANGUAGE sql RETURN 'mine too';
CREATE EXTENSION idaq;
SELECT idaq_lambdas('a'), idaq_build_graph(1), idaq_lambdas(2, 1),
	obj_description('idaq_lambdas(text)'::regprocedure) IS NULL AS untouched;
\connect :previous
DROP DATABASE idaq_namesakes;
