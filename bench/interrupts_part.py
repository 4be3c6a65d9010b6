"""How long a query on the large network runs on after it is told to stop."""

import time
from dataclasses import dataclass

from results import BenchError, Row, row
from session import Session
from settings import Scale
from workbench import Network, connection, load

# Each way to stop a query, with the SQLSTATE that it must end in.
METHODS = {"cancel": "57014", "statement_timeout": "57014", "terminate": "57P01"}

# The one phase that ends in PostgreSQL's code, which copies a value without a check for interrupts.
SERVER_COPY = "The same in `FROM`, where PostgreSQL copies the value"


@dataclass(frozen=True)
class Phase:
    name: str
    call: str
    threads: int = 1
    window_ms: int = 500  # the stops are spread over this much of the query, or all of it
    graph: str = "open"  # or "closed", or "unused"
    rounds: int = 1  # of stops, one in each way


def _phases(network: Network) -> list[Phase]:
    table, start = f"'{network.name}'", f"{network.graph}, {network.source}"
    far = connection().value(f"SELECT node FROM idaq_paths({start}, '{{1, 1, 1, 1}}')"
                             " ORDER BY cost DESC LIMIT 1")
    one, many = "'{1, 1, 1, 1}'", "idaq_lambdas(4, 16)"

    def search(engine: str) -> str:
        return f"idaq_stats({start}, {many}, algorithm => '{engine}')"

    return [
        Phase("Reading edges, building the graph",
              f"idaq_stats({table}, {network.source}, {one}, max_cost => 0)", 1, 2000, "unused"),
        Phase("`idaq_build_graph`", f"(SELECT idaq_build_graph({table}) AS g OFFSET 0) AS built"
              " WHERE g IS NULL", 1, 2000, "unused"),
        # The wait is longest just as the copy begins, and a single round could miss that.
        Phase(SERVER_COPY, f"idaq_build_graph({table})", 1, 2000, "unused", rounds=3),
        Phase("Opening a stored graph", f"idaq_stats({start}, {one}, max_cost => 0)", 1, 2000,
              "closed"),
        Phase("`dijkstra`", search("dijkstra"), window_ms=200),
        Phase("`dijkstra`, 2 threads", search("dijkstra"), 2, 200),
        Phase("`idaq`", search("idaq"), window_ms=1500),
        Phase("`idaq_vector`", search("idaq_vector")),
        Phase("`idaq_vector`, 2 threads", search("idaq_vector"), 2),
        Phase("Rows of `idaq_paths`", f"idaq_paths({start}, {many})"),
        Phase("Rows of `idaq_trees`", f"idaq_trees({start}, {many})"),
        Phase("Rows of `idaq_costs`", f"idaq_costs({start}, idaq_lambdas(4, 1))", window_ms=800),
        Phase("`idaq_routes`", f"idaq_routes({start}, {far}, {many})", window_ms=1000),
        Phase("`idaq_frontier`", f"idaq_frontier({start}, {far})", window_ms=1000),
        Phase("`idaq_pareto`", f"idaq_pareto({start}, {far})", window_ms=1500),
    ]


def _connect(phase: Phase, network: Network) -> Session:
    victim = Session()
    victim.run(f"LOAD 'idaq'; SET idaq.threads = {phase.threads}")
    if phase.graph == "open":
        victim.run(f"SELECT FROM idaq_stats({network.graph}, {network.source}, '{{1, 1, 1, 1}}',"
                   " max_cost => 0)")
    return victim


def _latency_ms(victim: Session, query: str, method: str, delay_ms: int) -> float | None:
    """From the request to stop until the client has control again; None if it came too late."""
    victim.run(f"SET statement_timeout = {delay_ms if method == 'statement_timeout' else 0}")
    asked = time.monotonic() + delay_ms / 1000
    victim.send(query)
    reply = victim.receive(delay_ms / 1000)
    if reply is None and method != "statement_timeout":
        asked = time.monotonic()
        connection().run(f"SELECT pg_{method}_backend({victim.pid})")
    reply = reply or victim.receive()
    latency = (time.monotonic() - asked) * 1000
    assert reply is not None
    if reply.sqlstate not in ("", METHODS[method]):
        raise BenchError("\n".join(reply.lines))
    # A query that ends by itself after the request still counts for as long as it ran on.
    return latency if latency > 0 else None


def _measure(phase: Phase, network: Network, first_method: int) -> list[Row]:
    query = f"SELECT count(*) FROM {phase.call}"
    victim = _connect(phase, network)
    whole = victim.run(f"SET statement_timeout = {phase.window_ms}; {query}", ("57014",))
    methods = (list(METHODS) * 2)[first_method:first_method + len(METHODS)] * phase.rounds
    rows = []
    for moment, method in enumerate(methods):
        if phase.graph == "closed" or (moment > 0 and methods[moment - 1] == "terminate"):
            victim.close()
            victim = _connect(phase, network)
        delay_ms = 1 + int(min(whole.ms, phase.window_ms) * (moment + 0.5) / len(methods))
        latency = _latency_ms(victim, query, method, delay_ms)
        if latency is not None:
            rows.append(row(phase=phase.name, method=method, at_ms=delay_ms, ms=f"{latency:.3f}"))
    victim.close()
    return rows


def interrupts(scale: Scale) -> list[Row]:
    network = load(f"road{scale.large}")
    return [each for number, phase in enumerate(_phases(network))
            for each in _measure(phase, network, number % len(METHODS))]
