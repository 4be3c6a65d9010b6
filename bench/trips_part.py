"""Trips between points on edges, catchments, and networks made from bare lines."""

import functools
import gzip
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from results import BenchError, Row, labelled, race
from settings import DATA, Scale, available
from workbench import (Network, PgRouting, agree, check_costs, check_rows, connection, counted,
                       id_array, literal, load, random_nodes, short_trips, spread_lambdas, timer)

LAMBDAS = spread_lambdas(8)
CATCHMENT_SOURCES = 30

# Degrees around a trip's two points; pgRouting gets the smallest box that holds its routes.
MARGINS = (0.0005, 0.001, 0.002, 0.004, 0.008, 0.016, 0.032, 0.064)


@dataclass(frozen=True)
class Place:
    point: str  # as SQL
    edge: int
    fraction: float
    node: int  # the edge's source


@functools.cache
def _lines(network: Network) -> str:
    """The name of a copy of the edges with their geometry and indexes."""
    table = f"{network.name}_lines"
    columns = ", ".join(("e.id", "source", "target", *network.objectives, "reverse_distance"))
    select = f"SELECT {columns}, geom::geometry(LineString, 4326) FROM {network.name} AS e"
    if network.name == "newyork":
        lines = gzip.decompress((DATA / "new-york.co.gz").read_bytes()).splitlines(keepends=True)
        connection().run("CREATE UNLOGGED TABLE newyork_nodes (id bigint, x float8, y float8)")
        connection().copy("COPY newyork_nodes FROM STDIN (DELIMITER ' ')",
                          b"".join(line[2:] for line in lines if line.startswith(b"v ")))
        select += """ JOIN newyork_nodes AS a ON a.id = source
            JOIN newyork_nodes AS b ON b.id = target,
            ST_MakeLine(ST_Point(a.x / 1e6, a.y / 1e6, 4326), ST_Point(b.x / 1e6, b.y / 1e6, 4326))
                AS geom ORDER BY e.id"""
    connection().run(f"""
        CREATE EXTENSION IF NOT EXISTS idaq_postgis; CREATE UNLOGGED TABLE {table} AS {select};
        ALTER TABLE {table} ADD PRIMARY KEY (id); CREATE INDEX ON {table} USING gist (geom);
        VACUUM (FREEZE, ANALYZE) {table}""")
    return table


def _places(network: Network, edges: str) -> list[Place]:
    """A place partway along each of an array of edges."""
    table = _lines(network)
    lines = connection().run(f"""
        SELECT point, s.edge, s.fraction, e.source
        FROM unnest({edges}) WITH ORDINALITY AS u (id, place) JOIN {table} AS e USING (id),
            ST_LineInterpolatePoint(e.geom, 0.4) AS point, idaq_snap('{table}', point) AS s
        ORDER BY place""").lines
    return [Place(f"'{point}'::geometry", int(edge), float(fraction), int(node))
            for point, edge, fraction, node in (line.split("|") for line in lines)]


def _points(places: list[Place]) -> str:
    return f"ARRAY[{', '.join(place.point for place in places)}]"


def _peer_points(places: list[Place]) -> str:
    values = ", ".join(f"({number}, {place.edge}, {place.fraction}::float8)"
                       for number, place in enumerate(places, 1))
    return f"SELECT * FROM (VALUES {values}) AS p (pid, edge_id, fraction)"


def _short_trip(network: Network, source: int, target: int) -> tuple[str, str]:
    """idaq's and pgRouting's query from the first to the last edge of a route, both checked."""
    table = _lines(network)
    ends = _places(network, "(SELECT ARRAY[edge_ids[1], edge_ids[cardinality(edge_ids)]] FROM"
                            f" idaq_routes({network.graph}, {source}, {target}, '{{1, 0, 0, 0}}'))")
    trip = f"idaq_trip('{table}', {_points(ends)}, {literal(LAMBDAS)}, graph => {network.graph})"
    answer = connection().run(f"SELECT unnest(lambda_ids), unnest(costs) FROM {trip}")
    for margin in MARGINS:
        box = connection().value(f"SELECT ST_Expand(ST_Collect({_points(ends)}), {margin})")
        peer = PgRouting("pgr_withPoints", f"{table} WHERE geom && ''{box}''::geometry",
                         network.objectives, _peer_points(ends)).query(LAMBDAS, -1, -2)
        if agree(answer, connection().run(f"SELECT lambda_id, cost FROM ({peer}) AS peer")):
            return f"SELECT count(*) FROM {trip}", counted(peer)
    raise BenchError(f"pgr_withPoints gives other costs than {trip}")


def _in_turn(queries: tuple[str, ...]) -> Callable[[], float]:
    turns = itertools.cycle(queries)
    return lambda: connection().run(next(turns)).ms


def _short_trips(scale: Scale, networks: list[Network]) -> list[Row]:
    runners = {}
    for network in networks:
        own, peer = zip(*(_short_trip(network, *trip) for trip in short_trips(network)))
        runners[f"{network.name} idaq"] = _in_turn(own)
        runners[f"{network.name} baseline"] = _in_turn(peer)
    times = race(runners, len(own) * scale.repeats(3))
    return [each | dict(zip(("network", "contender"), each["contender"].split()), work="trip")
            for each in times]


def _matrix(scale: Scale, network: Network) -> list[Row]:
    # An edge some way before the end of a route is neither a dead end nor cut off.
    count = max(scale.repeats(100), 3)
    places = _places(network, f"""ARRAY(
        SELECT edge FROM (SELECT DISTINCT edge_ids[cardinality(edge_ids) - 10] AS edge
            FROM idaq_routes({network.graph}, {id_array([network.source])},
                {id_array(random_nodes(network)[:4 * count])}, '{{1, 0, 0, 0}}')) AS r
        WHERE edge IS NOT NULL ORDER BY hashint8(edge) LIMIT {2 * count})""")
    origins, destinations = places[:count], places[count:]
    call = (f"idaq_trip_costs('{_lines(network)}', {_points(origins)}, {_points(destinations)},"
            f" {literal(LAMBDAS)}, graph => {network.graph})")
    edges = PgRouting("", network.name, network.objectives).edges(LAMBDAS[-1])
    check_rows("idaq_trip_costs", connection().run(
        f"SELECT (origin, destination), costs[{len(LAMBDAS)}] FROM {call} WHERE origin <= 3"
    ), connection().run(
        f"SELECT (-start_pid, -end_pid - 3), agg_cost FROM pgr_withPointsCost('{edges}',"
        f" '{_peer_points(origins[:3] + destinations)}', ARRAY[-1, -2, -3],"
        f" ARRAY(SELECT -3 - generate_series(1, {len(destinations)})))"))
    nodes = (f"idaq_costs({network.graph}, {id_array([each.node for each in origins])},"
             f" {literal(LAMBDAS)}, targets => {id_array([each.node for each in destinations])})")
    return labelled(race({"idaq": timer(f"SELECT count(costs) FROM {call}"),
                          "baseline": timer(f"SELECT count(costs) FROM {nodes}")},
                         scale.repeats(7), budget_seconds=2), work="matrix")


def _catchments(scale: Scale, network: Network) -> list[Row]:
    sources = id_array(random_nodes(network)[:CATCHMENT_SOURCES])
    call = f"idaq_catchments({network.graph}, {sources}, {literal(LAMBDAS)})"
    with_root = (f"SELECT source, target, {', '.join(network.objectives)}, reverse_distance"
                 f" FROM {network.name} UNION ALL SELECT 0, unnest({sources}), 0, 0, 0, 0, -1")
    check_costs(f"SELECT * FROM {call}",
                f"SELECT * FROM idaq_paths($q${with_root}$q$, 0, {literal(LAMBDAS)},"
                " algorithm => 'dijkstra') WHERE node <> 0")
    paths = f"idaq_paths({network.graph}, {network.source}, {literal(LAMBDAS)})"
    return labelled(race({"idaq": timer(f"SELECT count(node + source + cost) FROM {call}"),
                          "baseline": timer(f"SELECT count(node + predecessor + cost)"
                                            f" FROM {paths}")},
                         scale.repeats(9), budget_seconds=1), work="catchments")


def _topology_ms(lines: str) -> float:
    """Includes storing the edges, as pgr_createTopology does. They must add up to the lines."""
    ms = connection().run(f"CREATE UNLOGGED TABLE made AS"
                          f" SELECT * FROM idaq_topology('SELECT id, geom FROM {lines}')").ms
    lengths = [float(connection().value(f"SELECT sum(ST_Length(geom)) FROM {table}"))
               for table in ("made", lines)]
    connection().run("DROP TABLE made")
    if not math.isclose(*lengths):
        raise BenchError(f"idaq_topology changed the length of {lines}: {lengths}")
    return ms


def _peer_topology_ms(lines: str) -> float:
    """It splits no line, so it must find as many nodes as idaq_topology does without splitting."""
    connection().run("CREATE UNLOGGED TABLE bare AS SELECT id, NULL::bigint AS source,"
                     f" NULL::bigint AS target, geom FROM {lines};"
                     "CREATE INDEX ON bare (id); CREATE INDEX ON bare USING gist (geom);"
                     "ANALYZE bare")
    ms = connection().run("SELECT pgr_createTopology('bare', 1e-9, 'geom')").ms
    check_rows("idaq_topology", connection().run(
        f"SELECT count(DISTINCT node) FROM idaq_topology('SELECT id, geom FROM {lines}',"
        " split => 'none'), unnest(ARRAY[source, target]) AS node"
    ), connection().run("SELECT count(*) FROM bare_vertices_pgr"))
    connection().run("DROP TABLE bare, bare_vertices_pgr")
    return ms


def _topology(scale: Scale, network: Network) -> list[Row]:
    """Manhattan beside pgRouting; New York beside the westernmost tenth of its lines."""
    lines = _lines(network)
    baseline = functools.partial(_peer_topology_ms, lines)
    if network.name == "newyork":
        connection().run(f"CREATE UNLOGGED TABLE tenth AS SELECT * FROM (SELECT * FROM {lines}"
                         f" ORDER BY ST_XMin(geom), id LIMIT (SELECT count(*) / 10 FROM {lines}))"
                         " AS west ORDER BY id; VACUUM (FREEZE, ANALYZE) tenth")
        baseline = functools.partial(_topology_ms, "tenth")
    return labelled(race({"idaq": functools.partial(_topology_ms, lines), "baseline": baseline},
                         scale.repeats(3), budget_seconds=2), work="topology")


def trips(scale: Scale) -> list[Row]:
    networks = [load(name) for name in ("manhattan", "newyork") if available(name)]
    return _short_trips(scale, networks) + [
        each for measure in (_matrix, _catchments, _topology) for network in networks
        for each in labelled(measure(scale, network), network=network.name)]
