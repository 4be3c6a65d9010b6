-- Each error, followed by its SQLSTATE
\i sql/include/roads.sql
\set state '\\echo :SQLSTATE'

-- The edges argument
SELECT idaq_paths('no_such_table', 1, '{1}'); :state
SELECT idaq_paths(' ', 1, '{1}'); :state
SELECT idaq_paths('SELECT FROM WHERE', 1, '{1}'); :state
SELECT idaq_paths('TABLE roads; TABLE roads', 1, '{1, 1}'); :state
SELECT idaq_paths('DELETE FROM roads RETURNING *', 1, '{1, 1}'); :state

-- Its columns
SELECT idaq_paths('SELECT target, km FROM roads', 1, '{1}'); :state
SELECT idaq_paths('roads', 1, '{1}', objectives => '{toll}'); :state
SELECT idaq_paths('SELECT source, target FROM roads', 1, '{1}'); :state
SELECT idaq_paths('SELECT source, target, km::text FROM roads', 1, '{1}'); :state
SELECT idaq_paths('SELECT source, target, km::text FROM roads', 1, '{1}', objectives => '{km}'); :state
SELECT idaq_paths('SELECT source::text, target, km FROM roads', 1, '{1}'); :state
SELECT idaq_paths('SELECT *, km::text AS reverse_km FROM roads', 1, '{1, 1}'); :state
SELECT idaq_paths('SELECT *, true AS paved FROM roads', 1, '{1}', objectives => '{paved}'); :state
SELECT idaq_paths('SELECT *, 1 AS "KM" FROM roads', 1, '{1}', objectives => '{Km}'); :state
SELECT idaq_trees('SELECT source, target, km FROM roads', 1, '{1}'); :state
SELECT idaq_paths(format('SELECT source, target, %s FROM roads', string_agg('km AS c' || i, ', ')),
	1, '{1}') FROM generate_series(1, 33) i; :state

-- Its values
SELECT idaq_paths('SELECT id, source, target, nullif(km, 5) AS km FROM roads', 1, '{1}'); :state
SELECT idaq_paths($$SELECT 1 AS source, 2 AS target, 'NaN'::numeric AS km$$, 1, '{1}'); :state
SELECT idaq_paths($$SELECT *, 'NaN'::float4 AS reverse_km FROM roads$$, 1, '{1, 1}'); :state
SELECT idaq_paths('SELECT 1 AS source, 2 AS target, 1e400 AS km', 1, '{1}'); :state
SELECT idaq_paths('SELECT NULL::int AS source, 2 AS target, 1 AS km', 1, '{1}'); :state
SELECT idaq_trees('SELECT NULL::int AS id, 1 AS source, 2 AS target, 1 AS km', 1, '{1}'); :state
SELECT idaq_paths('SELECT 1 AS source, 2.05 AS target, 1 AS km', 1, '{1}'); :state
SELECT idaq_paths('SELECT 1 AS source, 2.5::float8 AS target, 1 AS km', 1, '{1}'); :state
SELECT idaq_paths('SELECT 1 AS source, 9223372036854775808 AS target, 1 AS km', 1, '{1}'); :state
SELECT idaq_paths('SELECT 1 AS source, 1e19::float8 AS target, 1 AS km', 1, '{1}'); :state

-- Lambdas
SELECT idaq_paths('roads', 1, '{1, 1, 1}'); :state
SELECT idaq_paths('roads', 1, '{{1, 1}, {1, -1}}'); :state
SELECT idaq_paths('roads', 1, '{NaN, 1}'); :state
SELECT idaq_paths('roads', 1, '{Infinity, 1}'); :state
SELECT idaq_paths('roads', 1, '{{1, 1}, {0, 0}}'); :state
SELECT idaq_paths('roads', 1, '{1, NULL}'); :state
SELECT idaq_paths('roads', 1, '{{{1, 1}}}'); :state

-- Limits are met before the edges are even looked for.
SELECT idaq_paths('no_such_table', 1, array_fill(1, '{100001, 2}')); :state
SELECT idaq_paths('no_such_table', 1, array_fill(1, '{33}')); :state
SELECT idaq_paths('no_such_table', 1, '{1}', array_fill('km'::text, '{33}')); :state
SELECT count(*) FROM idaq_paths('roads', 4, array_fill(1, '{100000, 2}'));
SELECT max(cost) FROM idaq_paths('roads', 1, array_fill(1, '{32}'), array_fill('km'::text, '{32}'));

-- Other arguments
SELECT idaq_paths('roads', 1, '{1}', objectives => '{}'); :state
SELECT idaq_paths('roads', 1, '{1}', objectives => '{NULL}'); :state
SELECT idaq_paths('roads', 1, '{1, 1}', algorithm => 'astar'); :state
SELECT idaq_paths('roads', 1, '{1, 1}', max_cost => -1); :state
SELECT idaq_paths('roads', 1, '{1, 1}', max_cost => 'NaN'); :state
SELECT idaq_costs('roads', ARRAY[[1], [2]], '{1, 1}'); :state

-- Overflow of a cost, and of a total that has no weight.
SELECT idaq_paths('roads', 1, '{1e308, 1}'); :state
SELECT idaq_routes('SELECT *, 1e308::float8 AS huge FROM roads', 1, 4, '{1, 1, 0}'); :state
SELECT idaq_trees('SELECT *, 1e308::float8 AS huge FROM roads', 1, '{1, 1, 0}'); :state

-- Memory
SET idaq.max_memory = '1MB';
SELECT idaq_paths('SELECT i AS source, i + 1 AS target, 1 AS km FROM generate_series(1, 100000) i',
	1, '{1}'); :state
SELECT count(*) FROM idaq_paths('roads', 1, '{1, 1}');
