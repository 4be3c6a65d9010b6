"""What turn rules add to a search on Porto, and a route with them beside pgr_trsp."""

from results import BenchError, Row, labelled, race
from settings import REAL_TRIPS, Scale
from workbench import (Network, PgRouting, check_costs, connection, counted, id_array, literal,
                       load, node_costs, random_nodes, route_costs, spread_lambdas, timer)

LAMBDAS = spread_lambdas(8)


def _make_bans(porto: Network) -> None:
    """One banned turn at every twentieth node where three or more edges meet."""
    others = ", ".join(porto.objectives[1:])
    connection().run(f"""
        CREATE TABLE arcs AS
        SELECT id, id AS arc, source AS tail, target AS head, distance, {others}
        FROM porto WHERE distance >= 0
        UNION ALL SELECT id, -id, target, source, reverse_distance, {others}
        FROM porto WHERE reverse_distance >= 0;
        ANALYZE arcs;
        CREATE TABLE bans AS
        WITH junctions AS (
            SELECT node, row_number() OVER (ORDER BY hashint8(node), node) AS place
            FROM porto, unnest(ARRAY[source, target]) AS node GROUP BY node HAVING count(*) >= 3)
        SELECT DISTINCT ON (node) ARRAY[a.id, b.id] AS path
        FROM junctions JOIN arcs AS a ON a.head = node JOIN arcs AS b ON b.tail = node
        WHERE place % 20 = 0 AND a.id <> b.id ORDER BY node, hashint8(a.id + 7 * b.id), a.id, b.id;
        CREATE TABLE turn_graphs AS
        SELECT idaq_add_turns(g, 'bans') AS bans,
            idaq_add_turns(g, NULL, u_turns => false) AS no_u_turns,
            idaq_add_turns(g, 'bans', u_turns => false) AS both_rules
        FROM porto_graph;
        ANALYZE bans, turn_graphs""")


def _costs_with_bans(porto: Network, targets: str, u_turns: bool) -> str:
    """The baseline: a plain search from node 0 in a network with a node for each arc."""
    objectives = ", ".join(f"b.{column}" for column in porto.objectives)
    steps = (f"SELECT a.arc AS source, b.arc AS target, {objectives}"
             " FROM arcs AS a JOIN arcs AS b ON b.tail = a.head"
             " WHERE NOT EXISTS (SELECT FROM bans WHERE path[1] = a.id AND path[2] = b.id)"
             f" AND ({u_turns} OR b.arc <> -a.arc"
             " OR b.tail IN (SELECT tail FROM arcs GROUP BY tail HAVING count(*) = 1))"
             f" UNION ALL SELECT 0, arc, {objectives} FROM arcs AS b WHERE tail = {porto.source}")
    return (f"SELECT lambda_id, head AS node, min(cost) AS cost"
            f" FROM idaq_paths('{steps}', 0, {literal(LAMBDAS)}, algorithm => 'dijkstra')"
            f" JOIN arcs ON arc = node WHERE head = ANY ({targets}) GROUP BY lambda_id, head")


def _searches(scale: Scale, porto: Network) -> list[Row]:
    targets = id_array([node for node in random_nodes(porto)[:200] if node != porto.source])
    graphs = {"plain": porto.graph, "bans": "(SELECT bans FROM turn_graphs)",
              "no u-turns": "(SELECT no_u_turns FROM turn_graphs)"}
    calls = {name: f"idaq_costs({graph}, {porto.source}, {literal(LAMBDAS)}, targets => {targets})"
             for name, graph in graphs.items()}
    check_costs(node_costs(calls["bans"]), _costs_with_bans(porto, targets, u_turns=True))
    # Where no turn is banned, no best route turns back.
    check_costs(node_costs(calls["no u-turns"]), node_costs(calls["plain"]))
    return labelled(race({name: timer(f"SELECT count(costs) FROM {call}")
                          for name, call in calls.items()}, scale.repeats(41)), work="search")


def _routes(scale: Scale, porto: Network) -> list[Row]:
    source, target = REAL_TRIPS["porto"]
    graphs = {"stored": "(SELECT both_rules FROM turn_graphs)",
              "table": "(SELECT idaq_add_turns(idaq_build_graph('porto'), 'bans', false))"}
    calls = {name: f"idaq_routes({graph}, {source}, {target}, {literal(LAMBDAS)})"
             for name, graph in graphs.items()}
    peer = PgRouting("pgr_trsp", "porto", porto.objectives,
                     "SELECT path, 1e9::float8 AS cost FROM bans").query(LAMBDAS, source, target)
    for call in calls.values():
        check_costs(route_costs(call), _costs_with_bans(porto, id_array([target]), u_turns=False))
    # pgr_trsp does not turn back even at a dead end, so its routes may cost more, but not less.
    sound = connection().value(f"SELECT count(*) FROM ({route_costs(calls['stored'])}) AS own"
                               f" JOIN ({peer}) AS peer USING (lambda_id)"
                               " WHERE peer.cost BETWEEN own.cost * (1 - 1e-9) AND 1e9")
    if int(sound) != len(LAMBDAS):
        raise BenchError(f"only {sound} of pgr_trsp's routes fit those of idaq_routes")
    runners = {name: timer(f"SELECT count(*) FROM {call}") for name, call in calls.items()}
    return labelled(race(runners | {"pgRouting": timer(counted(peer))}, scale.repeats(9),
                         budget_seconds=2), work="route")


def turns(scale: Scale) -> list[Row]:
    porto = load("porto")
    _make_bans(porto)
    return _searches(scale, porto) + _routes(scale, porto)
