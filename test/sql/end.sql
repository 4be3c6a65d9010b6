\set ECHO none
\connect :home
DROP DATABASE regression_idaq_safety WITH (FORCE);
\set ECHO all
