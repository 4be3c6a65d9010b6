"""Short routes from a stored graph: one at a time, and under pgbench."""

import itertools
import re
import subprocess
from collections.abc import Callable

from results import BenchError, Row, labelled, race, row
from settings import Scale
from workbench import (Network, check_costs, connection, counted, literal, load,
                       quickest_pgrouting, route_costs, spread_lambdas)

LAMBDAS = spread_lambdas(8)
TRIP_COUNT = 21
RANK = 300

Trip = tuple[int, int]


def _make_trips(network: Network) -> list[Trip]:
    """Scattered sources, each with its 300th nearest node by length; kept in NAME_trips."""
    lines = connection().run(f"""
        CREATE TABLE {network.name}_trips AS
        SELECT row_number() OVER () AS trip, source, node AS target
        FROM (SELECT source FROM {network.name} ORDER BY md5(id::text) LIMIT {4 * TRIP_COUNT}) AS s,
            LATERAL (SELECT node
                     FROM idaq_paths({network.graph}, source, '{{1, 0, 0, 0}}', max_cost => 3000)
                     ORDER BY cost, node OFFSET {RANK} LIMIT 1) AS t
        LIMIT {TRIP_COUNT};
        SELECT source, target FROM {network.name}_trips ORDER BY trip""").lines
    return [(int(source), int(target)) for source, target in (line.split("|") for line in lines)]


def _routes(edges: str, source: object, target: object, algorithm: str = "auto") -> str:
    return (f"idaq_routes({edges}, {source}, {target}, {literal(LAMBDAS)},"
            f" algorithm => '{algorithm}')")


def _trip_timer(edges: str, network: Network, trips: list[Trip]) -> Callable[[], float]:
    """Checks every trip; each call of the result then times the next one."""
    for trip in trips:
        check_costs(route_costs(_routes(edges, *trip)),
                    route_costs(_routes(network.graph, *trip, algorithm="dijkstra")))
    turns = itertools.cycle(trips)
    return lambda: connection().run(f"SELECT count(*) FROM {_routes(edges, *next(turns))}").ms


def _pgbench(query: str, clients: int, length: str) -> float:
    script = (f"\\set trip random(1, {TRIP_COUNT})\n"
              f"SELECT count(*) FROM porto_trips AS t, LATERAL ({query}) AS r WHERE trip = :trip;")
    done = subprocess.run(["pgbench", "--no-vacuum", "--file=-", "--random-seed=1", length,
                           "--protocol=prepared", f"--client={clients}"],
                          input=script, text=True, capture_output=True)
    rate = re.search(r"^tps = ([\d.]+)", done.stdout, re.MULTILINE)
    if done.returncode != 0 or rate is None:
        raise BenchError(f"pgbench failed: {done.stderr}")
    return float(rate[1])


def _throughput(scale: Scale, porto: Network, trip: Trip) -> list[Row]:
    peer, trial = quickest_pgrouting(porto, scale.repeats(3), *trip)
    check_costs(route_costs(_routes(porto.graph, *trip)), peer.exact_routes(LAMBDAS, *trip))
    ends = ("t.source", "t.target")
    timed = f"--time={scale.repeats(3)}"

    # pgRouting takes seconds for one query, so it is given a count and not a time.
    queries = {"stored": (counted(f"SELECT * FROM {_routes(porto.graph, *ends)}"), timed),
               "table": (counted("SELECT * FROM " + _routes("'porto'", *ends)), timed),
               "pgRouting": (counted(peer.query(LAMBDAS, *ends)), "--transactions=1")}
    return trial + [row(work="pgbench", contender=name, clients=clients,
                        per_second=_pgbench(f"{query} OFFSET 0", clients, length))
                    for clients in scale.clients for name, (query, length) in queries.items()]


def stored(scale: Scale) -> list[Row]:
    porto, large = load("porto"), load(f"road{scale.large}")
    trips = _make_trips(porto)
    times = race({"table": _trip_timer("'porto'", porto, trips),
                  "stored": _trip_timer(porto.graph, porto, trips),
                  "stored large": _trip_timer(large.graph, large, _make_trips(large))},
                 TRIP_COUNT * scale.repeats(5))
    return labelled(times, work="route") + _throughput(scale, porto, trips[0])
