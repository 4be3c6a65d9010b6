"""Reads a table of edges from a CSV file as spreadsheets save it, or says what is unclear."""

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

import numerals
from database import DemoError

DELIMITERS = ",;\t|"
KEYS = ("id", "gid", "source", "target")
Row = tuple[int, list[str]]  # a line number and its cells


@dataclass
class Edges:
    objectives: list[str]
    # id, source, target, the objectives and their reverse columns, in PostgreSQL's spelling
    columns: dict[str, list[str]]
    notes: list[str]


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


def _find_header(lines: list[str]) -> tuple[int, str]:
    """Returns the index of the first line that names source and target, and its delimiter."""
    for index, line in enumerate(lines[:100]):
        for delimiter in DELIMITERS:
            if {"source", "target"} <= {column_name(cell) for cell in line.split(delimiter)}:
                return index, delimiter
    raise DemoError("found no header line with the columns source and target")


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


def _split_columns(header: list[str], rows: list[Row]) -> dict[str, numerals.Column]:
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


def _choose_objectives(columns: dict[str, numerals.Column], wanted: list[str]) -> list[str]:
    for name in wanted:
        if name not in columns or name in KEYS:
            others = ", ".join(other for other in columns if other not in KEYS)
            raise DemoError(f"OBJECTIVES names {name}, but the columns to choose from are {others}")
    objectives = wanted or [
        name for name, column in columns.items()
        if name not in KEYS and column.holds_numbers()
        and not (name.startswith("reverse_") and name.removeprefix("reverse_") in columns)
    ]
    if not objectives:
        raise DemoError("found no column of numbers besides id, source and target")
    for name in objectives:
        if not wanted and name.startswith("reverse_"):
            raise DemoError(f"column {name} has no column {name.removeprefix('reverse_')} "
                            "to be the reverse of; rename it, or name the costs in OBJECTIVES")
    return objectives


def read(path: Path, wanted: list[str], decimal_mark: str) -> Edges:
    """Reads the wanted objectives, or else all. An empty decimal_mark is found from the file."""
    notes: list[str] = []
    text = _decode(_read_bytes(path), notes).rstrip("\x1a")
    lines = io.StringIO(text, newline="").readlines()
    start, delimiter = _find_header(lines)
    (_, header), *rows = _rows(lines, start, delimiter)
    if not rows:
        raise DemoError("there are no edges below the header")
    columns = _split_columns(header, rows)
    objectives = _choose_objectives(columns, [column_name(name) for name in wanted])
    reverses = [f"reverse_{name}" for name in objectives if f"reverse_{name}" in columns]

    keys = {key: columns[name] for key, name in zip(("id", "id", "source", "target"),
                                                    ("gid", "id", "source", "target"))
            if name in columns}
    costs = [columns[name] for name in objectives + reverses]
    mark = decimal_mark or numerals.find_decimal_mark([*keys.values(), *costs], delimiter)
    values = {"id": [str(number) for number in range(1, len(rows) + 1)]}
    values |= {key: column.as_ids(mark) for key, column in keys.items()}
    values |= {column.name: column.as_costs(mark, may_be_empty=column.name in reverses)
               for column in costs}
    if ignored := [name for name in columns if name not in values and name not in KEYS]:
        notes.append("columns not used: " + ", ".join(ignored))
    return Edges(objectives, values, notes)
