\set ECHO none
DROP TABLE streets;
DROP FUNCTION drawn;
DROP EXTENSION idaq_postgis, postgis;
