-- What the functions must not assume of the server.
\set VERBOSITY terse
\set fail 'SELECT * FROM idaq_paths(''SELECT 1 source, 2 target, NULL::int a'', 1, ''{1}'')'

-- After an error in the edges, a chained transaction is as writable as the one before.
BEGIN;
:fail;
ROLLBACK AND CHAIN;
SHOW transaction_read_only;
:fail;
COMMIT AND CHAIN;
SHOW transaction_read_only;
SELECT * FROM idaq_paths($$SELECT 1 source, 2 target, cost
	FROM idaq_paths('SELECT 1 source, 2 target, NULL::int a', 1, '{1}')$$, 1, '{1}');
ROLLBACK AND CHAIN;
SHOW transaction_read_only;
ROLLBACK;

-- A read-only one stays so, even if a savepoint has caught such an error before.
BEGIN;
SAVEPOINT before;
:fail;
ROLLBACK TO before;
SET default_transaction_read_only = on;
COMMIT;
BEGIN;
:fail;
ROLLBACK AND CHAIN;
SHOW transaction_read_only;
ROLLBACK;
RESET default_transaction_read_only;

-- Planning runs no stable argument.
CREATE FUNCTION pg_temp.lookup(value anyelement) RETURNS anyelement STABLE LANGUAGE plpgsql AS $$
BEGIN
	RAISE NOTICE 'ran';
	RETURN value;
END $$;
SET idaq.enable_scan = on;
EXPLAIN (COSTS OFF) SELECT * FROM idaq_routes('t', pg_temp.lookup(1), 3, pg_temp.lookup(ARRAY[1]));
EXPLAIN (COSTS OFF)
SELECT * FROM idaq_costs('t', pg_temp.lookup(ARRAY[1]), '{1}', targets => pg_temp.lookup(ARRAY[1]));
EXPLAIN (COSTS OFF) SELECT * FROM idaq_trees('t', 1, pg_temp.lookup(ARRAY[1]));
