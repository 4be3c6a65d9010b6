"""The demo on a user's table of edges."""

import json
import math
import tempfile

import database
from database import DemoError, quote_name
from routes import Route, as_table, counted, headline
from spreadsheet import Edges

MOST_WEIGHTINGS = 40


def _load(edges: Edges) -> None:
    columns = ", ".join(
        f"{quote_name(name)} {'bigint' if name in ('id', 'source', 'target') else 'float8'}"
        for name in edges.columns)
    database.run(f"CREATE EXTENSION idaq; CREATE TABLE edges ({columns});")
    with tempfile.TemporaryFile() as rows:
        rows.writelines(f"{','.join(row)}\n".encode() for row in zip(*edges.columns.values()))
        rows.seek(0)
        database.copy_into("edges", rows, "FORMAT csv")


def _close_zones(first_through_node: int, source: int, directed: bool) -> None:
    if not directed:
        raise DemoError("DIRECTED=no would lead routes through this file's zones; leave it out")
    database.run("DELETE FROM edges WHERE source < :first AND source <> :source",
                 first=first_through_node, source=source)


def _mixes(width: int) -> list[list[float]]:
    """The finest even mixes of the objectives, up to quarters, that stay few enough to read."""
    steps = next((steps for steps in (4, 3, 2)
                  if math.comb(width + steps - 1, steps) <= MOST_WEIGHTINGS), 1)
    return list(database.run("SELECT to_json(idaq_lambdas(:width, :steps))",
                             width=width, steps=steps))


def _typical(cells: list[str]) -> float:
    positive = [value for value in map(float, cells) if 0 < value < math.inf]
    return sum(value / len(positive) for value in positive) or 1


def _array(values: object) -> str:
    return json.dumps(values, ensure_ascii=False).replace("[", "{").replace("]", "}")


def run(edges: Edges, source: int, target: int | None, directed: bool) -> None:
    nodes = {int(node) for node in {*edges.columns["source"], *edges.columns["target"]}}
    for option, node in (("SOURCE", source), ("TARGET", target)):
        if node is not None and node not in nodes:
            raise DemoError(f"{option}={node} is in no edge; the first edge runs from "
                            f"{edges.columns['source'][0]} to {edges.columns['target'][0]}")
    _load(edges)
    if edges.first_through_node:
        _close_zones(edges.first_through_node, source, directed)
    mixes = _mixes(len(edges.objectives))
    # Dividing by each objective's mean lets a share count alike, whatever the units.
    scales = [_typical(edges.columns[name]) for name in edges.objectives]
    lambdas = [[share / scale for share, scale in zip(mix, scales)] for mix in mixes]
    answer = database.run_file("table.sql", source=source, target="" if target is None else target,
                               lambdas=_array(lambdas), objectives=_array(edges.objectives),
                               directed=directed)
    if not answer["routes"]:
        goal = "any other node" if target is None else target
        raise DemoError(f"no route leads from {source} to {goal}; each row is a one-way edge "
                        "unless it has a reverse_ column or DIRECTED=no is given")
    routes = [Route(**route) for route in answer["routes"]]

    print(f"{counted(len(edges.columns['id']), 'edge')}, {counted(len(nodes), 'node')}; "
          f"{answer['reached']:,} can be reached from {source}.\n")
    print(f"Weightings, as percentages of {' / '.join(edges.objectives)}:")
    labels = [f"{number:>4}: " + "/".join(f"{100 * share:.0f}" for share in mix)
              for number, mix in enumerate(mixes, 1)]
    for start in range(0, len(labels), 4):
        print("".join(label.ljust(18) for label in labels[start:start + 4]).rstrip())
    print(f"\n{headline(routes)}, from {source} to {answer['target']} (* lowest):\n")
    print(as_table(routes, edges.objectives, ",.2f" if min(scales) >= 1 else ".6g"))
