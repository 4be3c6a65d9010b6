-- No argument crashes a function of idaq_postgis or raises an internal error (XX000).
\i test/sql/begin.sql
\i test/sql/odd_arguments.sql

SELECT * FROM harness.try_odd_values('idaq_postgis');

\i test/sql/end.sql
