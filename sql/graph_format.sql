-- The stored format. Values are put together here as docs/graph-format.md describes them.
CREATE SCHEMA graph_format;
SET search_path = graph_format, public;

CREATE FUNCTION little_endian(number bytea) RETURNS bytea LANGUAGE sql
RETURN (SELECT string_agg(substr(number, i, 1), '' ORDER BY i DESC)
	FROM generate_series(1, length(number)) AS i);

CREATE FUNCTION words(VARIADIC numbers integer[]) RETURNS bytea LANGUAGE sql
RETURN (SELECT string_agg(little_endian(int4send(n)), '') FROM unnest(numbers) AS n);

CREATE FUNCTION longs(numbers bigint[]) RETURNS bytea LANGUAGE sql
RETURN (SELECT coalesce(string_agg(little_endian(int8send(n)), ''), '') FROM unnest(numbers) AS n);

CREATE FUNCTION doubles(numbers float8[]) RETURNS bytea LANGUAGE sql
RETURN (SELECT string_agg(little_endian(float8send(n)), '') FROM unnest(numbers) AS n);

-- By default the fixture. The digest is right, whatever else is wrong.
CREATE FUNCTION assemble(
	version integer = 1, width integer = 2, flags integer = 3, nodes integer = 5, arcs integer = 5,
	names bytea = 'minutes\000p\303\251age\000', names_size integer = NULL,
	node_ids bigint[] = '{-5,0,8307642207,9223372036854775807,42}',
	first_out integer[] = '{0,2,4,5,5,5}', heads integer[] = '{1,2,0,2,3}',
	objectives float8[] = '{1.5,0,10,0.25,2.5,0,2,4,0.1,0}',
	edge_ids bigint[] = '{1,3,1,2,-4000000000}')
RETURNS bytea LANGUAGE sql
RETURN (SELECT 'IDAQ' || words(version) || sha256(content) || content
	FROM (SELECT words(width, flags, nodes, arcs, coalesce(names_size, length(names))) || names ||
		longs(node_ids) || words(VARIADIC first_out || heads) || doubles(objectives) ||
		longs(edge_ids)) AS parts (content));

-- A value of format 1, as 0.1.0 wrote it. Every later release must give these answers for it.
CREATE TABLE fixture (g idaq_graph);
\copy fixture FROM 'test/fixtures/graph_format_1.hex'
SELECT nodes, arcs, objectives = ARRAY['minutes', U&'p\00E9age'] AS names, bytes, directed,
	has_edge_ids, format_version
FROM fixture, idaq_graph_info(g);
SELECT lambda_ids, costs, totals, node_ids, edge_ids
FROM fixture, idaq_routes(g, -5, 9223372036854775807, '{{1,0},{0,1}}');
SELECT source, node, costs
FROM fixture, idaq_costs(g, ARRAY[0, 42], '{{1,0},{0,1}}') ORDER BY 1, 2;

-- The description, the fixture and the writer agree.
CREATE TABLE edges (id, source, target, minutes, U&"p\00E9age", reverse_minutes) AS VALUES
	(1, -5, 0, 1.5, 0, 2.5), (2, 0, 8307642207, 2, 4, -1), (3, -5, 8307642207, 10, 0.25, -1),
	(-4000000000, 8307642207, 9223372036854775807, 0.1, 0, -1), (5, 42, 42, -1, 0, -1);
SELECT idaq_graph_send(g) = assemble() AS binary_form, g::text = encode(assemble(), 'hex') AS text_form,
	idaq_build_graph('edges')::text = g::text AS built,
	upper(g::text)::idaq_graph::text = g::text AS upper_case
FROM fixture;

CREATE FUNCTION fault(query text, value bytea) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	detail text;
BEGIN
	EXECUTE query USING value;
	RETURN 'none';
EXCEPTION WHEN invalid_binary_representation THEN
	GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
	RETURN detail;
END $$;

CREATE FUNCTION on_input(value bytea) RETURNS text LANGUAGE sql
RETURN fault('SELECT encode($1, ''hex'')::idaq_graph', value);

-- The cast gets round the input function, as damage on disk would.
CREATE CAST (bytea AS idaq_graph) WITHOUT FUNCTION;
CREATE FUNCTION on_search(value bytea) RETURNS text LANGUAGE sql
RETURN fault('SELECT count(*) FROM idaq_paths($1::idaq_graph, 0, ''{1,1}'')', value);

CREATE TABLE cases (damage, value) AS VALUES
	('nothing left', ''::bytea),
	('magic', overlay(assemble() PLACING 'J' FROM 1)),
	('version 0', assemble(version => 0)),
	('version 2', assemble(version => 2)),
	('cut in the header', substr(assemble(), 1, 59)),
	('cut in the names', substr(assemble(), 1, 70)),
	('cut in the arrays', substr(assemble(), 1, 278)),
	('a byte added', assemble() || '\x00'::bytea),
	('a cost changed', set_byte(assemble(), 160, 1)),
	('digest changed', set_byte(assemble(), 8, get_byte(assemble(), 8) # 1)),
	('no objectives', assemble(width => 0)),
	('33 objectives', assemble(width => 33)),
	('flag 4', assemble(flags => 7)),
	('edge ids not announced', assemble(flags => 2)),
	('edge ids missing', assemble(edge_ids => '{}')),
	('2^32 - 1 nodes', assemble(nodes => -1)),
	('2^31 arcs', assemble(arcs => -2147483648)),
	('2^31 - 1 arcs', assemble(arcs => 2147483647)),
	('4 GB of names', assemble(names_size => -1)),
	('one name', assemble(names => 'a\000')),
	('three names', assemble(names => 'a\000b\000c\000')),
	('name not closed', assemble(names => 'a\000b')),
	('name of 256 bytes', assemble(names => (repeat('a', 256) || '\000b\000')::bytea)),
	('name in Latin-1', assemble(names => 'a\000p\351age\000')),
	('node id twice', assemble(node_ids => '{-5,0,1,2,-5}')),
	('first arc skipped', assemble(first_out => '{1,2,4,5,5,5}')),
	('last arc skipped', assemble(first_out => '{0,2,4,4,4,4}')),
	('one arc too many', assemble(first_out => '{0,2,4,5,5,6}')),
	('arcs going back', assemble(first_out => '{0,4,2,5,5,5}')),
	('arcs beyond the end', assemble(first_out => '{0,2,-1,5,5,5}')),
	('head 5 of 5', assemble(heads => '{1,2,0,2,5}')),
	('head 2^32 - 1', assemble(heads => '{-1,2,0,2,3}')),
	('negative cost', assemble(objectives => '{-1,0,0,0,0,0,0,0,0,0}')),
	('negative zero', assemble(objectives => '{0,-0,0,0,0,0,0,0,0,0}')),
	('infinite cost', assemble(objectives => '{0,0,0,0,0,0,0,0,0,Infinity}')),
	('NaN', assemble(objectives => '{0,0,0,0,NaN,0,0,0,0,0}')),
	('sound: name of 255 bytes', assemble(names => (repeat('a', 255) || '\000b\000')::bytea)),
	('sound: no edge ids', assemble(flags => 0, edge_ids => '{}'));

-- A new connection, since one that has the sound graph open knows it by its digest alone.
\connect
SET search_path = graph_format, public;
SELECT damage, on_input(value), on_search(value) = on_input(value) AS on_search FROM cases;

-- No single bit can change, and no end be lost, unnoticed.
SELECT count(*) AS tried, count(*) FILTER (WHERE on_input(damaged) = 'none') AS accepted
FROM assemble() AS value, LATERAL (
	SELECT set_bit(value, i, 1 - get_bit(value, i)) FROM generate_series(0, 8 * length(value) - 1) AS i
	UNION ALL
	SELECT substr(value, 1, i) FROM generate_series(0, length(value) - 1) AS i) AS cases (damaged);

-- The messages in full.
SELECT encode(assemble(heads => '{1,2,0,2,5}'), 'hex')::idaq_graph;
SELECT idaq_graph_info('\x00'::bytea::idaq_graph);
SELECT 'streets'::text::idaq_graph;
\set VERBOSITY sqlstate
SELECT (g::text || '0')::idaq_graph FROM fixture;
SELECT overlay(g::text PLACING '  ' FROM 101)::idaq_graph FROM fixture;
SELECT ('\x' || g::text)::idaq_graph FROM fixture;
\set VERBOSITY default

SET client_min_messages = warning;
DROP SCHEMA graph_format CASCADE;
DROP CAST (bytea AS idaq_graph);
