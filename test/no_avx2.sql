-- For a server whose CPU lacks AVX2: the portable kernel is chosen, and its costs are right.
-- Single-user mode ends a statement at a semicolon that an empty line follows.
CREATE EXTENSION idaq;

CREATE TABLE ring AS
SELECT i AS source, (i + hop) % 200 AS target, (i * 7 + hop) % 11 AS a, (i * 5 + hop) % 13 AS b
FROM generate_series(0, 199) AS i, unnest(ARRAY[1, 3, 17]) AS hop;

SELECT kernel FROM idaq_stats('ring', 0, idaq_lambdas(2, 32), algorithm => 'idaq_vector');

DO $$
DECLARE
    lambdas float8[] := idaq_lambdas(2, 32);
BEGIN
    ASSERT (SELECT kernel FROM idaq_stats('ring', 0, lambdas, algorithm => 'idaq_vector'))
        = 'portable', 'the portable kernel was not chosen';
    ASSERT (SELECT count(*)
            FROM idaq_paths('ring', 0, lambdas, algorithm => 'idaq_vector')
            JOIN idaq_paths('ring', 0, lambdas, algorithm => 'dijkstra') AS baseline
                USING (lambda_id, node, cost))
        = 33 * 200, 'the costs differ from those of dijkstra';
END
$$;
