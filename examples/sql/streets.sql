-- A map in OpenStreetMap's terms. town.sql or osm.sql fills it, and cycling.sql reads it.
CREATE EXTENSION idaq_postgis CASCADE;

CREATE TABLE ways (way_id bigint, tags jsonb);

-- A node that lies outside the extract has no point.
CREATE TABLE way_nodes (way_id bigint, seq bigint, node_id bigint, point geometry(Point, 4326));

-- kind is building, park or water. The last two only make the picture easier to read.
CREATE TABLE areas (kind text, geom geometry(Geometry, 4326));
