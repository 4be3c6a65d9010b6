"""Rows through the scan node, and the search on each kernel."""

import functools
import json

from results import Row, labelled, race, row
from settings import Scale, available
from workbench import (Network, check_rows, connection, id_array, literal, load, random_nodes,
                       run_with, spread_lambdas)

KERNELS = ("auto", "avx2", "portable")


def _temporary_bytes(query: str, enable_scan: str) -> int:
    reply = run_with("idaq.enable_scan", enable_scan,
                     f"EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) {query}")
    blocks = json.loads("".join(reply.lines))[0]["Plan"]["Temp Written Blocks"]
    return int(blocks) * int(connection().value("SHOW block_size"))


def scan(scale: Scale) -> list[Row]:
    porto = load("porto")
    paths = f"idaq_paths('porto', {porto.source}, {literal(spread_lambdas(scale.sql_lambdas))})"
    sums = f"SELECT lambda_id, count(*), sum(cost), sum(node) FROM {paths} GROUP BY lambda_id"
    check_rows("the scan node", connection().run(sums), run_with("idaq.enable_scan", "off", sums))
    whole = f"SELECT count(*) FROM {paths}"
    queries = {"scan": (whole, "on"), "function": (whole, "off"),
               "limit": (f"SELECT * FROM {paths} LIMIT 1", "on"),
               "generate_series":
                   (f"SELECT count(*) FROM generate_series(1, {connection().value(whole)})", "on")}

    def ms(query: str, enable_scan: str) -> float:
        return run_with("idaq.enable_scan", enable_scan, query).ms

    times = race({name: functools.partial(ms, *query) for name, query in queries.items()},
                 scale.repeats(5))
    return [each | row(temporary_bytes=_temporary_bytes(*queries[each["contender"]]))
            for each in times]


def _kernels(scale: Scale, network: Network, count: int) -> list[Row]:
    search = f"{network.graph}, {network.source}, {literal(spread_lambdas(count))}"

    def costs(algorithm: str) -> str:
        return (f"SELECT node, array_to_string(costs, '|') FROM idaq_costs({search},"
                f" '{algorithm}', targets => {id_array(random_nodes(network)[:200])})")

    def stat(column: str, kernel: str) -> str:
        return run_with("idaq.kernel", kernel,
                        f"SELECT {column} FROM idaq_stats({search}, 'idaq_vector')").lines[-1]

    def ms(kernel: str) -> float:
        return float(stat("search_ms", kernel))

    # Several settings may lead to one kernel, on a CPU that lacks the wider ones.
    settings = {stat("kernel", kernel): kernel for kernel in KERNELS}
    baseline = connection().run(costs("dijkstra"))
    for kernel in settings.values():
        check_rows(kernel, run_with("idaq.kernel", kernel, costs("idaq_vector")), baseline)
    times = race({name: functools.partial(ms, kernel) for name, kernel in settings.items()},
                 scale.repeats(15), budget_seconds=0.5)
    return labelled(times, network=network.name, k=count)


def kernels(scale: Scale) -> list[Row]:
    return [each for name in filter(available, ("porto", "newyork")) for count in (8, 64)
            for each in _kernels(scale, load(name), count)]
