-- No argument and no value in the edges crashes a function or raises an internal error (XX000).
\i test/sql/begin.sql
\i test/sql/odd_arguments.sql

SELECT * FROM harness.try_odd_values('idaq');

-- Everything NULL at once.
SELECT harness.outcomes(NULL, jsonb_object_agg(parameter, NULL::text)) FROM harness.parameters;

-- Odd values in one edge and then in all, under each algorithm.
CREATE FUNCTION with_value(column_name text, value text, rows text) RETURNS text LANGUAGE sql
RETURN (
	SELECT format('SELECT %s FROM streets', string_agg(CASE name
		WHEN column_name THEN format('CASE WHEN %s THEN %L ELSE %3$s::numeric END AS %3$s',
			rows, value, name)
		ELSE name END, ', '))
	FROM unnest('{id,source,target,a,b,reverse_a,geom}'::text[]) AS name);
SELECT column_name, value, string_agg(DISTINCT regexp_replace(outcome, '^a.*', 'rows'), ', ')
FROM unnest('{id,source,a,reverse_a}'::text[]) AS column_name,
	unnest('{NULL,NaN,Infinity,-Infinity,0,0.5,5e-324,1.7e308,1e400,9223372036854775807,
		9223372036854775808}'::text[]) WITH ORDINALITY AS v (value, n),
	unnest('{id = 2,true}'::text[]) AS rows,
	unnest('{dijkstra,idaq,idaq_vector}'::text[]) AS algorithm,
	harness.calls(jsonb_build_object('algorithm', algorithm,
		'edges', with_value(column_name, value, rows))),
	harness.outcome(function, query)
WHERE extension = 'idaq'
GROUP BY column_name, n, value
ORDER BY column_name, n;

SELECT objectives, steps, regexp_replace(outcome, '^a.*', 'rows')
FROM unnest('{NULL,-2147483648,0,1,32,2147483647}'::int[]) AS objectives,
	unnest('{NULL,0,1,2147483647}'::int[]) AS steps,
	harness.outcome((SELECT min(function) FROM harness.reference),
		format('SELECT "Route finding".idaq_lambdas(%L, %L)', objectives, steps))
ORDER BY objectives, steps;

\i test/sql/end.sql
