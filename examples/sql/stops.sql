-- For each stop, whether a street lies within so many :metres.
SELECT json_agg(EXISTS (SELECT FROM idaq_snap('demo.edges', stop, :metres)) ORDER BY seq)
FROM trip, unnest(stops) WITH ORDINALITY AS listed (stop, seq);
