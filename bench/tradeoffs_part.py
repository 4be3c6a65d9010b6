"""Given lambdas, the frontier and the Pareto set, for the trip on each real network."""

import json
import operator

from native_parts import run_native
from results import BenchError, Row, labelled, race, row
from settings import CAP_SECONDS, REAL_TRIPS, Scale
from workbench import (Network, PgRouting, check_costs, connection, counted, literal, load,
                       quickest_pgrouting, spread_lambdas, timer)

CAPS = {"57014": "time", "53400": "memory"}
PEER_ROUTES = 25

# Which of a network's objectives are used when there are two, three or four.
CHOICES = ((0, 3), (0, 1, 3), (0, 1, 2, 3))

Totals = list[list[float]]


def _calls(network: Network, choice: tuple[int, ...]) -> dict[str, str]:
    source, target = REAL_TRIPS[network.name]
    trip = f"'{network.name}', {source}, {target}"
    objectives = f"objectives => ARRAY{[network.objectives[j] for j in choice]}"
    return {"lambdas": f"idaq_routes({trip}, idaq_lambdas({len(choice)}, 4), {objectives})",
            "tolerant": f"idaq_frontier({trip}, {objectives}, tolerance => 0.01)",
            "frontier": f"idaq_frontier({trip}, {objectives})",
            "pareto": f"idaq_pareto({trip}, {objectives})"}


def _check_sets(sets: dict[str, Totals], width: int) -> None:
    """Under the given lambdas, each set must hold a route as good as idaq_routes' own."""
    for weights in json.loads(connection().value(f"SELECT to_json(idaq_lambdas({width}, 4))")):
        best = {name: min(sum(map(operator.mul, weights, totals)) for totals in routes)
                for name, routes in sets.items()}
        for name, cost in best.items():
            allowed = 1.01 if name == "tolerant" else 1
            if not 1 - 1e-9 <= cost / best["lambdas"] <= allowed + 1e-9:
                raise BenchError(f"the best route in '{name}' costs {cost} under {weights},"
                                 f" and that of idaq_routes {best['lambdas']}")


def _peer_of_frontier(scale: Scale, network: Network, frontier: str) -> PgRouting:
    """Checks that the frontier holds pgRouting's routes."""
    lambdas = spread_lambdas(PEER_ROUTES)
    source, target = REAL_TRIPS[network.name]
    peer, _ = quickest_pgrouting(network, scale.repeats(5), source, target)
    dot = " + ".join(f"({literal(lambdas)})[lambda_id][{j}] * totals[{j}]" for j in range(1, 5))
    check_costs(f"SELECT lambda_id, {target} AS node, min({dot}) AS cost FROM {frontier},"
                f" generate_series(1, {PEER_ROUTES}) AS lambda_id GROUP BY lambda_id",
                peer.exact_routes(lambdas, source, target))
    return peer


def _sets(scale: Scale, network: Network, choice: tuple[int, ...]) -> list[Row]:
    calls = _calls(network, choice)
    sets: dict[str, Totals] = {}
    rows = []
    for name, call in calls.items():
        reply = connection().run(f"SET statement_timeout = '{CAP_SECONDS}s';"
                                 f"SELECT jsonb_agg(totals) FROM {call}", tuple(CAPS))
        connection().run("RESET statement_timeout")
        if reply.sqlstate:
            rows.append(row(work="sets", contender=name, capped=CAPS[reply.sqlstate]))
        else:
            sets[name] = json.loads(reply.lines[-1])
    _check_sets(sets, len(choice))
    runners = {name: timer(f"SELECT count(*) FROM {calls[name]}") for name in sets}
    if (network.name, choice) == ("manhattan", CHOICES[-1]):
        peer = _peer_of_frontier(scale, network, calls["frontier"])
        runners[peer.function] = timer(counted(
            peer.query(spread_lambdas(PEER_ROUTES), *REAL_TRIPS[network.name])))
    for each in race(runners, scale.repeats(7), budget_seconds=1):
        name = each["contender"]
        rows.append(each | (row(work="sets", routes=len(sets[name])) if name in sets
                            else row(work="peer")))
    if len(choice) == 2:
        rows += [row(work="trip", contender=name, x=x, y=y)
                 for name, routes in sets.items() for x, y in sorted(routes)]
    names = " ".join(network.objectives[j] for j in choice)
    return labelled(rows, network=network.name, objectives=names)


def tradeoffs(scale: Scale) -> list[Row]:
    rows = []
    for name in REAL_TRIPS:
        for choice in CHOICES:
            rows += _sets(scale, load(name), choice)
        rows += labelled(run_native("pareto", name, *CHOICES[0], scale.repeats(3), CAP_SECONDS),
                         work="boost", network=name)
    return rows
