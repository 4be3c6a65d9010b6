-- The objectives in order, each with its meaning.
SELECT json_object_agg(attname, col_description(attrelid, attnum) ORDER BY attnum)
FROM demo.import JOIN pg_attribute ON attrelid = 'demo.edges'::regclass AND attname = ANY (objectives);
