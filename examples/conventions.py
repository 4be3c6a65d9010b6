"""What the usual tools call the columns of their edges, and which of those are costs."""

import re
from dataclasses import dataclass

from database import DemoError
from numerals import Column

IDENTIFIER = re.compile(r"(.*_)?(id|gid|fid|oid|uid|osmid|objectid)|(edge|link|node|way|row)id"
                        r"|key|index|unnamed_0")
TRUTHS = {"true": True, "t": True, "yes": True, "1": True,
          "false": False, "f": False, "no": False, "0": False}


@dataclass(frozen=True)
class Convention:
    ends: tuple[str, str]
    # Where a tool also writes speeds, capacities and codes, only these count by default.
    costs: tuple[str, ...] = ()


OURS = Convention(("source", "target"))
OSMNX = Convention(("u", "v"), ("length", "travel_time"))
GMNS = Convention(("from_node_id", "to_node_id"), ("length", "free_flow_time", "toll"))
TNTP = Convention(("init_node", "term_node"), ("length", "free_flow_time", "toll"))
KNOWN = [OURS, OSMNX, GMNS, TNTP]


def is_identifier(name: str) -> bool:
    return IDENTIFIER.fullmatch(name) is not None


def _truths(column: Column) -> list[bool]:
    for index, cell in enumerate(column.cells):
        if cell.lower() not in TRUTHS:
            raise DemoError(f"{column.locate(index)} is neither true nor false; correct it, or "
                            "decide for every row with DIRECTED=yes or DIRECTED=no")
    return [TRUTHS[cell.lower()] for cell in column.cells]


def two_way_rows(convention: Convention, columns: dict[str, Column]) -> list[bool]:
    """The rows that a GMNS file marks as open both ways; empty for other files."""
    if convention != GMNS:
        return []
    if "directed" in columns:
        return [not is_directed for is_directed in _truths(columns["directed"])]
    for index, cell in enumerate(columns["dir_flag"].cells if "dir_flag" in columns else []):
        if cell not in ("", "1"):
            raise DemoError(f"{columns['dir_flag'].locate(index)} could describe the traffic or "
                            "the geometry; add a column directed, or decide for every row with "
                            "DIRECTED=yes or DIRECTED=no")
    return []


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
