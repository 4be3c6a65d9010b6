"""The page's questions as SQL: once with parameters to run, and once written out to copy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from psycopg import sql

from . import Failure

MOST_STOPS = 26
MOST_LAMBDAS = 64
MOST_LIMITS = 8

TRIP = """\
SELECT lambda_ids, totals, moved, geom
FROM idaq_trip(
    {edges},
    {stops},
    {lambdas},
    graph => (SELECT graph FROM {network}),
    tolerance => {tolerance})
ORDER BY totals"""

REACH = """\
SELECT max_cost, streets, area
FROM idaq_isochrones(
    {edges},
    {stops},
    {lambdas},
    {limits},
    graph => (SELECT graph FROM {network}))
ORDER BY max_cost DESC"""

# PostGIS turns a geometry within JSON into GeoJSON.
AS_JSON = """SELECT json_build_object(
    'rows', (SELECT coalesce(json_agg(found), '[]') FROM ({found}) AS found),
    'importedAt', (SELECT imported_at FROM {imported}), 'moved', {moved})"""
STOPS = """ARRAY(SELECT ST_Point(x, y, 4326)
                 FROM unnest(%(xs)s::float8[], %(ys)s::float8[]) AS stop (x, y))"""
# Isochrones do not say how far their origins moved. One that is too far has drawn a warning.
MOVED = """ARRAY(SELECT (SELECT distance FROM idaq_snap({edges}, stop, 'Infinity')
                         WHERE distance <= 1000) FROM unnest({stops}) AS stop)"""


@dataclass(frozen=True)
class Question:
    query: sql.Composed
    parameters: dict[str, Any]
    written_out: str


def _rows(arguments: Mapping[str, str], name: str, most: int) -> list[list[float]]:
    """Reads "1,2;3,4" as two rows of equal length."""
    try:
        rows = [[float(cell) for cell in row.split(",")]
                for row in arguments.get(name, "").split(";")]
    except ValueError:
        raise Failure(f"{name} must be numbers, parted by commas and semicolons") from None
    if not all(len(row) == len(rows[0]) and all(map(math.isfinite, row)) for row in rows):
        raise Failure(f"{name} must be finite numbers, in rows of equal length")
    if len(rows) > most:
        raise Failure(f"at most {most} {name} can be given")
    return rows


def _stops(arguments: Mapping[str, str]) -> list[list[float]]:
    stops = _rows(arguments, "stops", MOST_STOPS)
    if not all(len(stop) == 2 and abs(stop[0]) <= 180 and abs(stop[1]) <= 90 for stop in stops):
        raise Failure("each stop must be a longitude and a latitude, in degrees")
    return stops


def _array(items: list[str]) -> str:
    return "ARRAY[" + ",\n          ".join(items) + "]"


class Questions:
    def __init__(self, quoted_schema: str, edges_literal: str) -> None:
        self._names = {"edges": edges_literal, "network": f"{quoted_schema}.network",
                       "imported": f"{quoted_schema}.import"}

    def _question(self, template: str, moved: str, arguments: Mapping[str, str],
                  **numbers: float | list[float]) -> Question:
        stops, lambdas = _stops(arguments), _rows(arguments, "lambdas", MOST_LAMBDAS)
        parameters = {"xs": [x for x, _ in stops], "ys": [y for _, y in stops],
                      "lambdas": lambdas, **numbers}
        markers = {name: f"%({name})s::float8{'[]' if isinstance(given, list) else ''}"
                   for name, given in parameters.items()}
        names = {key: name.replace("%", "%%") for key, name in self._names.items()}
        query = AS_JSON.format(**names, found=template.format(**names, **markers, stops=STOPS),
                               moved=moved.format(**names, stops=STOPS))
        written_out = template.format(
            **self._names, lambdas=_array([str(row) for row in lambdas]),
            stops=_array([f"ST_Point({x}, {y}, 4326)" for x, y in stops]),
            **{name: f"ARRAY{given}" if isinstance(given, list) else given
               for name, given in numbers.items()})
        return Question(sql.Composed([sql.SQL(query)]), parameters, written_out + ";")

    def trip(self, arguments: Mapping[str, str]) -> Question:
        tolerance = _rows(arguments, "tolerance", 1)[0][0] if "tolerance" in arguments else 0.0
        return self._question(TRIP, "NULL", arguments, tolerance=tolerance)

    def reach(self, arguments: Mapping[str, str]) -> Question:
        limits = [row[0] for row in _rows(arguments, "limits", MOST_LIMITS)]
        return self._question(REACH, MOVED, arguments, limits=limits)
