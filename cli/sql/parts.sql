-- Everything that would go with the named relations, in words that a restore or a renaming of the
-- schema leaves as they are. NOT NULL is left out, as only newer servers count it as a constraint.
WITH relations AS (
    SELECT c.oid, relname FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = relnamespace
    WHERE nspname = %(schema)s AND relname = ANY (%(names)s)
)
SELECT 'relation ' || relname FROM relations
WHERE obj_description(oid, 'pg_class') IS DISTINCT FROM %(mark)s
UNION
SELECT 'column ' || relname || '.' || attname FROM relations JOIN pg_attribute ON attrelid = oid
WHERE attnum > 0 AND NOT attisdropped
UNION
SELECT type || ' ' || regexp_replace(identity, '("([^"]|"")*"|[^ .]+)\.', '')
FROM relations JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = oid,
     pg_identify_object(classid, objid, objsubid)
WHERE deptype = 'a' AND NOT (classid = 'pg_constraint'::regclass
                             AND objid IN (SELECT oid FROM pg_constraint WHERE contype = 'n'))
ORDER BY 1;
