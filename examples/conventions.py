"""What the usual tools call the columns of their edges, and which of those are costs."""

import re
from dataclasses import dataclass

from database import DemoError
from numerals import Column

IDENTIFIER = re.compile(r"(.*_)?(id|gid|fid|oid|uid|osmid|objectid)|(edge|link|node|way|row)id"
                        r"|key|index|unnamed_0")
REVERSE_WORDS = ("reverse", "reversed", "rev", "backward", "bwd", "back", "inverse", "inv",
                 "return")
TRUTHS = {"true": True, "t": True, "yes": True, "1": True,
          "false": False, "f": False, "no": False, "0": False}
Directions = tuple[bool, bool]  # whether a row is open forwards, and backwards


@dataclass(frozen=True)
class Convention:
    ends: tuple[str, str]
    # Where a tool also writes speeds, capacities and codes, only these count by default.
    costs: tuple[str, ...] = ()


OURS = Convention(("source", "target"))
OSMNX = Convention(("u", "v"), ("length", "travel_time"))
GMNS = Convention(("from_node_id", "to_node_id"), ("length", "free_flow_time", "toll"))
TNTP = Convention(("init_node", "term_node"), ("length", "free_flow_time", "toll"))
AEQUILIBRAE = Convention(("a_node", "b_node"), ("distance", "travel_time_ab", "time_ab"))
KNOWN = [OURS, OSMNX, GMNS, TNTP, AEQUILIBRAE]

# osm2po has our ends, and is known by its other columns.
OSM2PO = Convention(OURS.ends, ("km", "cost"))
OSM2PO_COLUMNS = {"clazz", "kmh", "km", "cost"}
OSM2PO_CLOSED = 1000000


def is_identifier(name: str) -> bool:
    return IDENTIFIER.fullmatch(name) is not None


def _forward_name(name: str, columns: dict[str, Column]) -> str | None:
    stems = [match[1] or match[2] for word in REVERSE_WORDS
             if (match := re.fullmatch(f"{word}_?(.+)|(.+?)_?{word}", name))]
    others = [re.sub("_ba$", "_ab", name), re.sub("^tf_", "ft_", name),
              re.sub("^r(?=cost$)|^r_|_r$", "", name)]
    return next((each for each in stems + others if each != name and each in columns), None)


def other_reverses(columns: dict[str, Column]) -> dict[str, str]:
    """Maps names such as cost_reverse and time_ba to their usual form, where that is free."""
    usual = {f"reverse_{forward}": name for name, column in columns.items()
             if (forward := _forward_name(name, columns)) and not is_identifier(forward)
             and column.holds_numbers()}
    return {name: new_name for new_name, name in usual.items() if new_name not in columns}


def _truths(column: Column) -> list[bool]:
    for index, cell in enumerate(column.cells):
        if cell.lower() not in TRUTHS:
            raise DemoError(f"{column.locate(index)} is neither true nor false; correct it, or "
                            "decide for every row with DIRECTED=yes or DIRECTED=no")
    return [TRUTHS[cell.lower()] for cell in column.cells]


def _signs(column: Column) -> list[Directions]:
    for index, cell in enumerate(column.cells):
        if cell not in ("1", "0", "-1"):
            raise DemoError(f"{column.locate(index)} is not 1, 0 or -1; correct it, or decide "
                            "for every row with DIRECTED=yes or DIRECTED=no")
    return [(cell != "-1", cell != "1") for cell in column.cells]


def flagged_directions(convention: Convention,
                       columns: dict[str, Column]) -> tuple[str, list[Directions]] | None:
    """The column that says which directions of a row are open, with what it says."""
    if convention == AEQUILIBRAE and "direction" in columns:
        return "direction", _signs(columns["direction"])
    if convention != GMNS:
        return None
    if "directed" in columns:
        return "directed", [(True, not one_way) for one_way in _truths(columns["directed"])]
    for index, cell in enumerate(columns["dir_flag"].cells if "dir_flag" in columns else []):
        if cell not in ("", "1"):
            raise DemoError(f"{columns['dir_flag'].locate(index)} could describe the traffic or "
                            "the geometry; add a column directed, or decide for every row with "
                            "DIRECTED=yes or DIRECTED=no")
    return None


def missing_opposites(convention: Convention, columns: dict[str, Column]) -> list[str]:
    """OSMnx writes a two-way street as two rows, unless its graph was made undirected."""
    if convention != OSMNX or "oneway" not in columns:
        return []
    arcs = list(zip(columns["u"].cells, columns["v"].cells))
    present = set(arcs)
    for index, ((u, v), cell) in enumerate(zip(arcs, columns["oneway"].cells)):
        if TRUTHS.get(cell.lower()) is False and (v, u) not in present:
            return [f"{columns['oneway'].locate(index)}, but no row leads back; each row is read "
                    "as one direction unless DIRECTED=no is given"]
    return []
