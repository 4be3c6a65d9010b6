"""Whole queries beside pgRouting, and what reading the edges costs."""

import functools

from results import BenchError, Row, labelled, race
from settings import REAL_TRIPS, Scale
from workbench import (check_costs, connection, counted, literal, load, node_costs,
                       quickest_pgrouting, route_costs, spread_lambdas, timer)

STRIDES = {"1": 1, "2^20": 1 << 20, "2^32": 1 << 32}


def _trees(scale: Scale) -> list[Row]:
    porto, lambdas = load("porto"), spread_lambdas(scale.sql_lambdas)
    peer, trial = quickest_pgrouting(porto, scale.repeats(3), porto.source)
    arguments = f"('porto', {porto.source}, {literal(lambdas)})"
    baseline = peer.query(lambdas, porto.source)

    connection().run(f"CREATE UNLOGGED TABLE baseline AS {baseline}; ANALYZE baseline")
    check_costs(f"SELECT * FROM idaq_paths{arguments}", "TABLE baseline")
    check_costs(node_costs(f"idaq_costs{arguments}"), "TABLE baseline")
    connection().run("DROP TABLE baseline")
    # count(*) would spare idaq the columns that pgRouting has to fill.
    times = race({"pgRouting": timer(counted(baseline)),
                  "idaq_paths": timer("SELECT count(lambda_id + node + predecessor + cost)"
                                      f" FROM idaq_paths{arguments}"),
                  "idaq_costs": timer("SELECT count(source + node + cardinality(costs))"
                                      f" FROM idaq_costs{arguments}")},
                 scale.repeats(9), budget_seconds=2)
    return trial + labelled(times, work="trees", form=peer.function)


def _routes(scale: Scale) -> list[Row]:
    porto, lambdas = load("porto"), spread_lambdas(scale.sql_lambdas)
    source, target = REAL_TRIPS["porto"]
    peer, trial = quickest_pgrouting(porto, scale.repeats(3), source, target)
    routes = f"idaq_routes('porto', {source}, {target}, {literal(lambdas)})"

    check_costs(route_costs(routes), peer.exact_routes(lambdas, source, target))
    times = race({"pgRouting": timer(counted(peer.query(lambdas, source, target))),
                  "idaq_routes": timer(f"SELECT count(*) FROM {routes}")},
                 scale.repeats(15), budget_seconds=2)
    return trial + labelled(times, work="routes", form=peer.function)


def _stats_ms(expression: str, table: str, source: int, lambdas: str) -> float:
    return float(connection().value(
        f"SELECT {expression} FROM idaq_stats('{table}', {source}, {lambdas})"))


def _loading(scale: Scale) -> list[Row]:
    porto = load("porto")
    columns = ("source", "target", *porto.objectives, "reverse_distance")
    maxima = ", ".join(f"max({column})" for column in columns)
    times = race({"count": timer("SELECT count(*) FROM porto"),
                  "scan": timer(f"SELECT {maxima} FROM porto"),
                  "load": lambda: _stats_ms("load_ms", "porto", porto.source, "'{1, 1, 1, 1}'")},
                 scale.repeats(41))
    return labelled(times, work="loading")


def sql(scale: Scale) -> list[Row]:
    return _trees(scale) + _routes(scale) + _loading(scale)


def ids(scale: Scale) -> list[Row]:
    """A chain whose node ids lie a stride apart, which piles them up in a weak hash table."""
    nodes = int(scale.small.replace("k", "000"))
    runners = {}
    for name, stride in STRIDES.items():
        table = f"chain_{stride}"
        connection().run(f"CREATE TABLE {table} AS SELECT (i - 1) * {stride} AS source,"
                         f" i * {stride} AS target, 1::float8 AS cost"
                         f" FROM generate_series(1::bigint, {nodes - 1}) AS i; VACUUM {table}")
        right = connection().value(f"SELECT count(*) FROM idaq_paths('{table}', 0, '{{1}}')"
                                   f" WHERE cost = node / {stride}")
        if int(right) != nodes:
            raise BenchError(f"only {right} of {nodes} costs are right with a stride of {name}")
        runners[name] = functools.partial(_stats_ms, "load_ms + search_ms", table, 0, "'{1}'")
    return labelled(race(runners, scale.repeats(5)), nodes=nodes)
