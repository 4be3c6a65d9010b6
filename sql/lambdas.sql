-- idaq_lambdas
SELECT idaq_lambdas(2, 4);
SELECT idaq_lambdas(3, 2);
SELECT idaq_lambdas(3, 1);
SELECT idaq_lambdas(1, 2147483647);

-- There are (7 + 4) choose 4 = 330 ways to share 7 steps among 5 objectives.
SELECT count(*) AS lambdas, count(DISTINCT l[i:i]) AS different,
	bool_and(abs((SELECT sum(w) FROM unnest(l[i:i]) w) - 1) < 1e-15) AS sum_to_one
FROM idaq_lambdas(5, 7) l, generate_subscripts(l, 1) i;

SELECT array_dims(idaq_lambdas(2, 99999));
SELECT idaq_lambdas(NULL, 1) IS NULL AS is_null;

\set state '\\echo :SQLSTATE'
SELECT idaq_lambdas(2, 100000); :state
SELECT idaq_lambdas(32, 2147483647); :state
SELECT idaq_lambdas(33, 1); :state
SELECT idaq_lambdas(0, 1); :state
SELECT idaq_lambdas(2, 0); :state
