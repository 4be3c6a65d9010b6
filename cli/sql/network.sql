-- Through regclass the view depends on its tables, so a restore fills it after them.
CREATE MATERIALIZED VIEW {schema}.network AS
SELECT idaq_prepare_graph(
           idaq_add_turns(idaq_build_graph({edges}::regclass::text, {objectives}::text[]),
                          {turns}::regclass::text, {u_turns}),
           (SELECT array_agg(lambda ORDER BY id) FROM {schema}.weightings)) AS graph;
ANALYZE {schema}.network;
