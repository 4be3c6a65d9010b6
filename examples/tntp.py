"""Reads the network files of the Transportation Networks for Research collection."""

import re

from database import DemoError

METADATUM = re.compile(r"\s*<([^>]*)>(.*)", re.DOTALL)


def metadata(lines: list[str]) -> dict[str, str]:
    """The lines like "<NUMBER OF LINKS> 76" at the top; empty if this is no TNTP file."""
    found = {" ".join(match[1].upper().split()): match[2].strip()
             for match in map(METADATUM.fullmatch, lines[:100]) if match}
    return found if "END OF METADATA" in found else {}


def _count(facts: dict[str, str], name: str, default: int) -> int:
    if not re.fullmatch("[0-9]{1,18}", facts.get(name, "0")):
        raise DemoError(f'<{name}> is "{facts[name]}", which is not a whole number')
    return int(facts.get(name, default))


def first_through_node(facts: dict[str, str]) -> int | None:
    """Nodes below it are zones, where routes may only start and end. None if there are none."""
    first = _count(facts, "FIRST THRU NODE", 1)
    return first if first > 1 else None


def table(lines: list[str], facts: dict[str, str]) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """Returns the headings, which are the last comment above the links, and the numbered rows."""
    header: list[str] = []
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(lines, 1):
        text = line.strip().removesuffix(";").strip()
        if text.startswith("~"):
            if not rows and text.strip("~ \t"):
                header = re.split(r"\s*\t\s*" if "\t" in text else r"\s+", text[1:].strip())
        elif text and not METADATUM.fullmatch(text):
            rows.append((number, text.split()))
    if len(header) < 2:
        raise DemoError("found no line that starts with ~ and names the columns")
    if len(rows) != _count(facts, "NUMBER OF LINKS", len(rows)):
        raise DemoError(f"<NUMBER OF LINKS> is {facts['NUMBER OF LINKS']}, "
                        f"but {len(rows)} follow")
    # The ends come first, whatever they are called.
    return ["init_node", "term_node", *header[2:]], rows
