-- What the installed extensions promise, one statement a row. Additions only add rows.
LOAD 'idaq';

CREATE TEMP VIEW interface (extension, promise) AS
WITH members AS (
	SELECT extname, classid, objid FROM pg_extension AS e
	JOIN pg_depend ON refclassid = e.tableoid AND refobjid = e.oid AND deptype = 'e'
	WHERE extname IN ('idaq', 'idaq_postgis')
), settings AS (
	SELECT * FROM pg_settings WHERE name LIKE 'idaq.%'
)
SELECT extname, promise
FROM members JOIN pg_proc AS p ON (classid, objid) = (p.tableoid, p.oid), LATERAL (VALUES
	(true, format('function %s(%s) returns %s', proname, pg_get_function_arguments(p.oid),
		pg_get_function_result(p.oid))),
	(true, format('symbol %s serves %s', prosrc, p.oid::regprocedure)),
	(provolatile <> 'v', format('%s is not volatile', p.oid::regprocedure)),
	(provolatile = 'i', format('%s is immutable', p.oid::regprocedure)),
	(proparallel = 's', format('%s is parallel safe', p.oid::regprocedure))) AS facts (holds, promise)
WHERE holds
UNION ALL
SELECT extname, format('type %s has I/O %s, %s, %s, %s', typname, typinput, typoutput, typreceive,
	typsend)
FROM members JOIN pg_type AS t ON (classid, objid) = (t.tableoid, t.oid) WHERE typcategory <> 'A'
UNION ALL
SELECT 'idaq', format('setting %s is %s, default %s%s, set by %s', name, vartype, boot_val, unit,
	context)
FROM settings
UNION ALL
SELECT 'idaq', format('setting %s takes %s', name, unnest(enumvals)) FROM settings;

CREATE TEMP TABLE recorded (promise text);
CREATE TEMP VIEW broken AS
SELECT promise FROM recorded EXCEPT SELECT promise FROM interface ORDER BY 1;
