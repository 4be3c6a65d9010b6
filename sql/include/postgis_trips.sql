\set ECHO none
-- Edges from rows of (id, source, target, cost, reverse_cost, vertices).
CREATE FUNCTION net(rows text, srid int = 32631, kind text = 'LINESTRING') RETURNS text LANGUAGE sql
RETURN format('SELECT id, source, target, cost, reverse_cost,
	public.ST_GeomFromText(%L || ''('' || vertices || '')'', %s) AS geom
	FROM (VALUES %s) AS v (id, source, target, cost, reverse_cost, vertices)', kind, srid, rows);

-- Points from text such as '0 0, 1 0'.
CREATE FUNCTION points(list text, srid int = 0) RETURNS geometry[] LANGUAGE sql
RETURN ARRAY(SELECT ST_GeomFromText('POINT(' || point || ')', srid) FROM string_to_table(list, ',') AS point);

CREATE FUNCTION trip(edges text, stops text, graph idaq_graph = NULL, max_distance float8 = NULL)
RETURNS TABLE (cost numeric, edge_ids bigint[], moved numeric[], line text) LANGUAGE sql
BEGIN ATOMIC
	SELECT trim_scale(round(costs[1]::numeric, 6)), edge_ids,
		ARRAY(SELECT trim_scale(round(m::numeric, 1)) FROM unnest(moved) AS m), ST_AsText(geom, 6)
	FROM idaq_trip(edges, points(stops), '{1}', graph => graph, max_distance => max_distance);
END;
\set ECHO all
