"""Reads a table of edges as spreadsheets and network tools save it, or says what is unclear."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import conventions
import numerals
import tntp
from conventions import Convention
from database import DemoError

DELIMITERS = ",;\t|"
KEYS = ("id", "gid", "source", "target")
Row = tuple[int, list[str]]  # a line number and its cells
Columns = dict[str, numerals.Column]


@dataclass
class Edges:
    objectives: list[str]
    # id, source, target, the objectives and their reverse columns, in PostgreSQL's spelling
    columns: dict[str, list[str]]
    notes: list[str]
    first_through_node: int | None  # routes may only start and end at the nodes below it


@dataclass
class Sheet:
    columns: Columns
    delimiter: str
    convention: Convention
    first_through_node: int | None


def _read_bytes(path: Path) -> bytes:
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            return gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise DemoError(f"the gzip data is damaged: {error}") from error
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise DemoError("this is a workbook or a zip archive; save the sheet as CSV")
    return data


def _decode(data: bytes, notes: list[str]) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:200].count(0) > len(data[:200]) / 4:
        is_big_endian = data[:200:2].count(0) > data[1:200:2].count(0)
        encoding = "utf-16-be" if is_big_endian else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise DemoError(f"this is not {encoding.upper()} text: {error.reason}") from error
    # Digits are the same in every code page, so a wrong guess can only garble a name.
    notes.append("the file is not UTF-8; its names are read as Windows-1252")
    return data.decode("cp1252", errors="replace")


def column_name(heading: str) -> str:
    """Turns " Reverse Time (s)" into "reverse_time_s"."""
    return re.sub(r"\W+", "_", unicodedata.normalize("NFKC", heading).lower()).strip("_")


def _find_header(lines: list[str], candidates: list[Convention]) -> tuple[int, str, Convention]:
    """Returns the index of the first line that names both ends, its delimiter, and whose it is."""
    for convention in candidates:
        for index, line in enumerate(lines[:100]):
            for delimiter in DELIMITERS:
                if set(convention.ends) <= {column_name(cell) for cell in line.split(delimiter)}:
                    return index, delimiter, convention
    raise DemoError(f"found no header line with the columns {' and '.join(candidates[0].ends)}; "
                    "name the columns where an edge starts and ends, as in ENDS=from,to")


def _rows(lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    """Yields the rows that are not empty."""
    csv.field_size_limit(2**31 - 1)  # a geometry can be long
    # Spaces around a quoted cell would hide its quotes from the csv module.
    padding = re.compile(f'" +(?=[{delimiter}\r\n]|$)')
    reader = csv.reader((padding.sub('"', line) for line in lines[start:]),
                        delimiter=delimiter, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield line, cells
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise DemoError(f"line {line}: misplaced quotation mark ({error})") from error


def _split_columns(header: list[str], rows: list[Row]) -> Columns:
    """Rows must be equally long: in one that is not, the cells may have slipped sideways."""
    names = [column_name(cell) for cell in header]
    while not names[-1]:
        names.pop()
    width = max(len(names), len(rows[0][1]))
    for line, cells in rows:
        if any(cells[len(names):]) or len(cells) != width:
            expected = len(names) if any(cells[len(names):]) else width
            raise DemoError(f"line {line} has {len(cells)} cells where {expected} were expected")
    for name in names:
        if name and names.count(name) > 1:
            raise DemoError(f"two columns are named {name}")
    lines = [line for line, _ in rows]
    return {name: numerals.Column(name, lines, [cells[index] for _, cells in rows])
            for index, name in enumerate(names) if name}


def _default_objectives(columns: Columns, convention: Convention) -> list[str]:
    names = [name for name, column in columns.items()
             if name not in (*KEYS, *convention.ends) and not conventions.is_identifier(name)
             and column.holds_numbers()
             and not (name.startswith("reverse_") and name.removeprefix("reverse_") in columns)]
    names = [name for name in names if name in convention.costs] or names
    if not names:
        raise DemoError("found no column of numbers besides ids; name the costs in OBJECTIVES")
    for name in names:
        if name.startswith("reverse_"):
            raise DemoError(f"column {name} has no column {name.removeprefix('reverse_')} "
                            "to be the reverse of; rename it, or name the costs in OBJECTIVES")
    return names


def _choose_objectives(columns: Columns, convention: Convention, wanted: list[str]) -> list[str]:
    choices = [name for name in columns if name not in (*KEYS, *convention.ends)]
    for name in wanted:
        if name not in choices:
            raise DemoError(f"OBJECTIVES names {name}, but the columns to choose from are "
                            + ", ".join(choices))
    return wanted or _default_objectives(columns, convention)


def _candidates(ends: tuple[str, str] | None) -> list[Convention]:
    if not ends:
        return conventions.KNOWN
    names = column_name(ends[0]), column_name(ends[1])
    return [known for known in conventions.KNOWN if known.ends == names] or [Convention(names)]


def _read_sheet(path: Path, ends: tuple[str, str] | None, notes: list[str]) -> Sheet:
    text = _decode(_read_bytes(path), notes).rstrip("\x1a")
    lines = io.StringIO(text, newline="").readlines()
    if facts := tntp.metadata(lines):
        if ends:
            raise DemoError("ENDS does not go with a TNTP file, whose first columns are the ends")
        header, rows = tntp.table(lines, facts)
        # Its numbers are written as in a comma-separated file.
        delimiter, convention = ",", conventions.TNTP
    else:
        start, delimiter, convention = _find_header(lines, _candidates(ends))
        (_, header), *rows = _rows(lines, start, delimiter)
    if not rows:
        raise DemoError("there are no edges below the header")
    columns = _split_columns(header, rows)
    if convention == conventions.OURS and conventions.OSM2PO_COLUMNS <= columns.keys():
        convention = conventions.OSM2PO
    return Sheet(columns, delimiter, convention, tntp.first_through_node(facts))


def _rename_reverses(columns: Columns, wanted: list[str], notes: list[str]) -> None:
    for name, usual in conventions.other_reverses(columns).items():
        if name not in wanted:
            columns[usual] = columns.pop(name)
            columns[usual].name = usual
            notes.append(f"column {name} is read as {usual}")


def _fill_closed_cells(columns: Columns, objectives: list[str],
                       flags: list[conventions.Directions]) -> None:
    """A link that only runs backwards need have no forward cost."""
    for column in (columns[name] for name in objectives if f"reverse_{name}" in columns):
        column.cells = [cell or ("" if is_open else "-1")
                        for cell, (is_open, _) in zip(column.cells, flags)]


def _obey_flags(values: dict[str, list[str]], objective: str,
                flags: list[conventions.Directions]) -> None:
    """One objective is enough to close a direction."""
    forward = values[objective]
    backward = values.get(f"reverse_{objective}", forward)
    values[objective] = [cost if is_open else "-1" for cost, (is_open, _) in zip(forward, flags)]
    values[f"reverse_{objective}"] = [cost if is_open else ""
                                      for cost, (_, is_open) in zip(backward, flags)]


def _osm2po_flags(sheet: Sheet, decimal_mark: str) -> list[conventions.Directions]:
    costs = _as_values(sheet, ["cost"], decimal_mark)
    return [(float(forward) < conventions.OSM2PO_CLOSED,
             0 <= float(backward or -1) < conventions.OSM2PO_CLOSED)
            for forward, backward in zip(costs["cost"], costs["reverse_cost"])]


def _refuse_totals(first: numerals.Column) -> None:
    """Nothing else would notice a row of sums whose label stands among unused ids."""
    *cells, last = first.cells
    if (conventions.is_identifier(first.name) and cells and all(map(str.isdigit, cells))
            and last and not any(map(str.isdigit, last))):
        raise DemoError(f"{first.locate(len(cells))} is no id; remove a row of totals")


def _as_values(sheet: Sheet, objectives: list[str], decimal_mark: str) -> dict[str, list[str]]:
    columns = sheet.columns
    reverses = [f"reverse_{name}" for name in objectives if f"reverse_{name}" in columns]
    keys = {key: columns[name] for key, name in zip(("id", "id", "source", "target"),
                                                    ("gid", "id", *sheet.convention.ends))
            if name in columns}
    costs = [columns[name] for name in objectives + reverses]
    mark = decimal_mark or numerals.find_decimal_mark([*keys.values(), *costs], sheet.delimiter)
    values = {"id": [str(number) for number in range(1, len(keys["source"].cells) + 1)]}
    values |= {key: column.as_ids(mark) for key, column in keys.items()}
    return values | {column.name: column.as_costs(mark, may_be_empty=column.name in reverses)
                     for column in costs}


def read(path: Path, wanted: list[str], decimal_mark: str, ends: tuple[str, str] | None = None,
         find_directions: bool = True) -> Edges:
    """Reads the wanted objectives, or else all. An empty decimal_mark is found from the file."""
    notes: list[str] = []
    sheet = _read_sheet(path, ends, notes)
    columns, convention = sheet.columns, sheet.convention
    wanted = [column_name(name) for name in wanted]
    _rename_reverses(columns, wanted, notes)
    objectives = _choose_objectives(columns, convention, wanted)
    flagged = conventions.flagged_directions(convention, columns) if find_directions else None
    if flagged:
        _fill_closed_cells(columns, objectives, flagged[1])
    values = _as_values(sheet, objectives, decimal_mark)
    _refuse_totals(next(iter(columns.values())))
    used = {*values, *KEYS, *convention.ends}
    if find_directions:
        notes += conventions.missing_opposites(convention, columns)
        if flagged:
            used.add(flagged[0])
            _obey_flags(values, objectives[0], flagged[1])
        elif convention == conventions.OSM2PO and "reverse_cost" in columns:
            used.add("reverse_cost")
            _obey_flags(values, objectives[0], _osm2po_flags(sheet, decimal_mark))
    if ignored := [name for name in columns if name not in used]:
        notes.append("columns not used: " + ", ".join(ignored))
        if not wanted and any(columns[name].holds_numbers() for name in ignored):
            notes.append(f"to choose other costs, change OBJECTIVES={','.join(objectives)}")
    return Edges(objectives, values, notes, sheet.first_through_node)
