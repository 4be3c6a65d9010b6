"""Short routes under pgbench: from a stored graph, from the table, and by pgRouting."""

from pgbench import throughput
from results import Row, row
from settings import Scale
from workbench import (Network, check_costs, connection, literal, load, quickest_pgrouting,
                       route_costs, short_trips, spread_lambdas)

LAMBDAS = spread_lambdas(8)
ENDS = ("t.source", "t.target")


def _routes(edges: str, source: object, target: object, algorithm: str = "auto") -> str:
    return (f"idaq_routes({edges}, {source}, {target}, {literal(LAMBDAS)},"
            f" algorithm => '{algorithm}')")


def _checked_query(edges: str, network: Network) -> str:
    for trip in short_trips(network):
        check_costs(route_costs(_routes(edges, *trip)),
                    route_costs(_routes(network.graph, *trip, algorithm="dijkstra")))
    return f"SELECT * FROM {_routes(edges, *ENDS)}"


def stored(scale: Scale) -> list[Row]:
    porto, large = load("porto"), load(f"road{scale.large}")
    trip = short_trips(porto)[0]
    peer, trial = quickest_pgrouting(porto, scale.repeats(3), *trip)
    check_costs(route_costs(_routes(porto.graph, *trip)), peer.exact_routes(LAMBDAS, *trip))
    runs = [("stored", porto, _checked_query(porto.graph, porto), scale.clients, 2),
            ("stored large", large, _checked_query(large.graph, large), (1,), 3),
            ("table", porto, _checked_query("'porto'", porto), scale.clients, 2),
            ("pgRouting", porto, peer.query(LAMBDAS, *ENDS), (1,), 4)]
    return trial + [
        row(contender=name) | throughput(connection(), short_trips(network), query, count, seconds)
        for name, network, query, clients, seconds in runs for count in clients]
