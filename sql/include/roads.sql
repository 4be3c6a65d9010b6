-- Three routes from 1 to 4, as (km, minutes): 1-2-4 (4, 20), 1-2-3-4 (7, 9) and 1-3-4 (9, 6).
CREATE TEMP TABLE roads (id int, source int, target int, km float8, minutes float8);
INSERT INTO roads VALUES
	(1, 1, 2, 2, 4), (2, 2, 4, 2, 16), (3, 1, 3, 5, 3), (4, 3, 4, 4, 3), (5, 2, 3, 1, 2);
