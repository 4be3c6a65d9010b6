-- What every profile may use. A heading is 1 along a way as it is drawn, and -1 against it.

-- True or false for the value of an access tag, and NULL if it says nothing.
CREATE FUNCTION grants(value text) RETURNS boolean IMMUTABLE RETURN CASE
    WHEN value ~ '(^|;) *(yes|designated|permissive|destination|customers|official) *(;|$)'
        THEN true
    WHEN value ~ ('(^|;) *(no|private|permit|agricultural|forestry|delivery|emergency|military'
                  '|psv|bus|residents|restricted|dismount|use_sidepath) *(;|$)')
        THEN false
END;

-- The form of a key for one heading, such as bicycle:forward.
CREATE FUNCTION headed(key text, heading int) RETURNS text IMMUTABLE
RETURN key || CASE heading WHEN 1 THEN ':forward' ELSE ':backward' END;

-- What one key grants in one heading: bicycle:forward outranks bicycle.
CREATE FUNCTION grants(tags jsonb, key text, heading int) RETURNS boolean IMMUTABLE
RETURN coalesce(grants(tags->>headed(key, heading)), grants(tags->>key));

-- The heading that the value of a oneway tag allows: 0 is both, and 2 neither.
CREATE FUNCTION oneway_heading(value text) RETURNS int IMMUTABLE RETURN CASE
    WHEN value IN ('yes', 'true', '1') THEN 1
    WHEN value IN ('-1', 'reverse') THEN -1
    WHEN value IN ('no', 'false', '0', 'alternating') THEN 0
    WHEN value = 'reversible' THEN 2
END;

CREATE FUNCTION traffic_heading(tags jsonb) RETURNS int IMMUTABLE RETURN coalesce(
    oneway_heading(tags->>'oneway:vehicle'), oneway_heading(tags->>'oneway'),
    (tags->>'junction' IN ('roundabout', 'circular') OR tags->>'highway' = 'motorway')::int,
    0);

CREATE FUNCTION is_ferry(tags jsonb) RETURNS boolean IMMUTABLE
RETURN tags->>'route' IS NOT DISTINCT FROM 'ferry';

-- False for rivers and railways, and for roads that are yet to be built or are gone.
CREATE FUNCTION is_usable(tags jsonb) RETURNS boolean IMMUTABLE
RETURN is_ferry(tags) OR coalesce(tags->>'highway', 'no') NOT IN
    ('no', 'construction', 'proposed', 'planned', 'abandoned', 'disused', 'razed');

-- A speed such as "50" or "30 mph" in km/h, else NULL, as for four digits, which are a slip.
CREATE FUNCTION kmh(value text) RETURNS float8 IMMUTABLE
RETURN nullif(substring(value FROM '^\d\d?\d?(?:\.\d+)?(?!\d)')::float8, 0)
       * CASE WHEN value ~ 'mph' THEN 1.609344 WHEN value ~ 'knots' THEN 1.852 ELSE 1 END;

-- A duration such as "45", "1:30", "01:30:00", "PT45M" or "1 h 30 min" in minutes, else NULL.
CREATE FUNCTION minutes(value text) RETURNS float8 STABLE RETURN nullif(CASE
    WHEN value ~ '^\d+(\.\d+)?$' THEN value::float8
    WHEN value ~ '^\d\d?\d?(:[0-5]\d)(:[0-5]\d)?$|^PT(?=\d)(\d\d?H)?(\d\d?\d?M)?$'
      OR value ~ '^(?=\d)(\d\d? ?(h|hours?))?((^| )\d\d?\d? ?(m|mins?|minutes))?$'
        THEN extract(epoch FROM value::interval) / 60
END, 0);

CREATE FUNCTION metres_per_degree_east(place geometry) RETURNS float8 IMMUTABLE
RETURN 111320 * cos(radians(ST_YMin(place)));

-- Whether a thing comes within so many metres of a street. It uses an index on the thing, and
-- takes the earth to be flat around the street, which is much faster than geography.
CREATE FUNCTION is_near(thing geometry, street geometry, metres float8) RETURNS boolean IMMUTABLE
RETURN thing && ST_Expand(street, metres / metres_per_degree_east(street), metres / 111000)
   AND ST_DWithin(ST_Scale(thing, metres_per_degree_east(street), 111000),
                  ST_Scale(street, metres_per_degree_east(street), 111000), metres);
