"""The networks inside PostgreSQL, pgRouting's side of each question, and the check of answers."""

import functools
import gzip
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace

from results import BenchError, Row, labelled, race
from session import PSQL, Session
from settings import DATA, PROGRAMS, REAL_TRIPS

Lambdas = list[list[float]]


@dataclass(frozen=True)
class Network:
    """A table of edges; the table NAME_graph holds its stored graph in the column g."""

    name: str
    source: int
    objectives: tuple[str, ...]

    @property
    def graph(self) -> str:
        return f"(SELECT g FROM {self.name}_graph)"


@functools.cache
def connection() -> Session:
    session = Session()
    session.run("CREATE EXTENSION idaq; SET client_min_messages = warning;"
                "CREATE EXTENSION pgrouting CASCADE")
    return session


@functools.cache
def load(name: str) -> Network:
    if name in REAL_TRIPS:
        header, _, edges = gzip.decompress((DATA / f"{name}.csv.gz").read_bytes()).partition(b"\n")
        columns, source = header.decode().strip().split(",")[3:], REAL_TRIPS[name][0]
    else:
        printed = subprocess.check_output([PROGRAMS / "engines", "-x", name])
        header, _, edges = printed.partition(b"\n")
        columns = ["distance", "time_ds", "highway_cost", "stress", "reverse_distance"]
        source = int(header)
    typed = ", ".join(f"{column} {'text' if column == 'geom' else 'float8'}" for column in columns)
    connection().run(f"CREATE TABLE {name} (id bigint, source bigint, target bigint, {typed})")
    subprocess.run([*PSQL, f"--command=COPY {name} FROM STDIN (FORMAT csv)"], input=edges,
                   check=True)
    connection().run(f"CREATE TABLE {name}_graph AS SELECT idaq_build_graph('{name}') AS g;"
                     f"VACUUM (FREEZE, ANALYZE) {name}, {name}_graph; CHECKPOINT")
    return Network(name, source, tuple(columns[:4]))


def spread_lambdas(count: int) -> Lambdas:
    generator = random.Random(1)
    return [[round(generator.uniform(0.1, 1.1), 6) for _ in range(4)] for _ in range(count)]


def literal(lambdas: Lambdas) -> str:
    return "'" + str(lambdas).replace("[", "{").replace("]", "}") + "'::float8[]"


def counted(query: str) -> str:
    return f"SELECT count(*) FROM ({query}) AS answer"


def timer(sql: str) -> Callable[[], float]:
    return lambda: connection().run(sql).ms


def route_costs(routes: str) -> str:
    """Turns a call of idaq_routes into rows of lambda_id, node and cost."""
    return (f"SELECT lambda_id, r.target AS node, cost FROM {routes} AS r,"
            " unnest(r.lambda_ids, r.costs) AS u (lambda_id, cost)")


def check_costs(query: str, baseline: str) -> None:
    """Both give rows of lambda_id, node and cost, which must agree to 1e-9."""
    rows, wrong = connection().value(f"""
        BEGIN; SET LOCAL work_mem = '512MB';
        SELECT count(*), count(*) FILTER (WHERE (abs(a.cost - b.cost) <= 1e-9 * b.cost) IS NOT TRUE)
        FROM ({query}) AS a FULL JOIN ({baseline}) AS b USING (lambda_id, node);
        COMMIT""").split("|")
    if int(wrong) > 0 or int(rows) == 0:
        raise BenchError(f"{wrong} of {rows} costs differ from the baseline's in: {query[:200]}")


@dataclass(frozen=True)
class PgRouting:
    """One way to ask pgRouting, once per lambda."""

    function: str
    table: str
    objectives: tuple[str, ...]

    def _edges(self, weights: list[float]) -> str:
        def cost(length: str) -> str:
            terms = zip(weights, (length, *self.objectives[1:]))
            total = " + ".join(f"{weight}::float8 * {column}" for weight, column in terms)
            return f"CASE WHEN {length} < 0 THEN -1 ELSE {total} END"

        return (f"SELECT id, source, target, {cost('distance')} AS cost,"
                f" {cost('reverse_distance')} AS reverse_cost FROM {self.table}")

    def query(self, lambdas: Lambdas, source: object, target: object = None) -> str:
        """Rows of lambda_id, node and cost: the target's, or without one every node's."""
        calls = ", ".join(f"({number}, '{self._edges(weights)}')"
                          for number, weights in enumerate(lambdas, 1))
        goal, last = ("1e300::float8", "") if target is None else (target, " WHERE edge = -1")
        return (f"SELECT lambda_id, node, agg_cost AS cost"
                f" FROM (VALUES {calls}) AS l (lambda_id, edges),"
                f" {self.function}(edges, {source}, {goal}){last}")

    def exact_routes(self, lambdas: Lambdas, source: int, target: int) -> str:
        """The query to check against: pgr_bdDijkstra sometimes misses the shortest route."""
        return replace(self, function="pgr_dijkstra").query(lambdas, source, target)


def quickest_pgrouting(network: Network, repeats: int, source: int,
                       target: int | None = None) -> tuple[PgRouting, list[Row]]:
    """Tries each function that fits, on the table and on a copy sorted by source."""
    connection().run(f"CREATE TABLE IF NOT EXISTS {network.name}_sorted AS"
                     f" SELECT * FROM {network.name} ORDER BY source, target;"
                     f"VACUUM (FREEZE, ANALYZE) {network.name}_sorted")
    functions = ["pgr_drivingDistance"] if target is None else ["pgr_dijkstra", "pgr_bdDijkstra"]
    forms = {f"{function} on {table}": PgRouting(function, table, network.objectives)
             for function in functions for table in (network.name, f"{network.name}_sorted")}
    trial = race({name: timer(counted(form.query(spread_lambdas(1), source, target)))
                  for name, form in forms.items()}, repeats)
    best = min(trial, key=lambda each: float(each["ms"]))
    return forms[best["contender"]], labelled(trial, work="trial")
