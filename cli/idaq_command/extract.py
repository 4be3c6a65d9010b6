"""Reads an OpenStreetMap file through osmium, as streams that memory need not hold."""

import bz2
import gzip
import json
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from . import Failure

ROUTING = ["n/barrier", "w/highway", "w/route=ferry", "w/waterway=river,canal", "w/railway=rail",
           "r/type=restriction*"]
AREAS = {"include_tags": ["building", "natural=water,wood", "leisure=park", "landuse=forest"]}
ESCAPE = re.compile("%([0-9a-f]+)%")
NODE = re.compile(r"n(-?\d+)x([^y]*)y([^,]*)")
DELETED = re.compile(rb"action\s*=\s*.delete|visible\s*=\s*.false")
OPENERS: dict[str, Callable[..., IO[bytes] | gzip.GzipFile]] = {".gz": gzip.open, ".bz2": bz2.open}
Row = tuple[str | None, ...]


@dataclass(frozen=True)
class Extract:
    path: Path
    bounds: tuple[float, float, float, float]  # west, south, east, north
    is_sorted: bool


@contextmanager
def _osmium(*arguments: str | Path) -> Iterator[IO[str]]:
    """Yields osmium's output while it runs, and fails afterwards if osmium did."""
    with tempfile.TemporaryFile() as errors, subprocess.Popen(
            ["osmium", *arguments, "--no-progress"], stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=errors, encoding="utf-8") as process:
        assert process.stdout is not None
        try:
            yield process.stdout
            process.wait()
        finally:
            process.kill()
        if process.returncode != 0:
            errors.seek(0)
            reason = errors.read().decode(errors="replace").strip()
            raise Failure(f"osmium cannot read the extract: {reason or 'it was killed'}")


def _output(*arguments: str | Path) -> str:
    with _osmium(*arguments) as output:
        return output.read()


def inspect(path: Path) -> Extract:
    if not path.is_file():
        raise Failure(f"{path}: there is no such file")
    # An absolute path, so that osmium takes no file name for an option or a URL.
    path = path.absolute()
    try:
        facts = json.loads(_output("fileinfo", "--extended", "--json", "--no-crc", path))
    except Failure as error:
        # This is how osmium fails to write the bounds of nothing.
        if "Invalid location" in str(error):
            raise Failure("the extract holds no nodes, so no street has a place") from error
        raise
    data = facts["data"]
    if data.get("multiple_versions") or facts["header"]["with_history"]:
        raise Failure("the extract holds some objects more than once; keep the latest "
                      "versions with osmium time-filter, or drop copies with osmium merge")
    west, south, east, north = data["bbox"]
    return Extract(path, (west, south, east, north), data["objects_ordered"])


def _without_deleted(path: Path, directory: Path) -> Path:
    """An editor keeps what it has deleted in the file, with a mark that osmium does not heed."""
    if not re.search(r"\.(osm|xml)(\.gz|\.bz2)?$", path.name):
        return path
    open_file = OPENERS.get(path.suffix, open)
    with open_file(path, "rb") as file:
        while block := file.read(1 << 20) + file.readline():
            if DELETED.search(block):
                break
        else:
            return path
    kept = directory / "kept.osm"
    with open_file(path, "rb") as file, kept.open("wb") as output:
        output.write(b'<osm version="0.6">')
        events = ElementTree.iterparse(file, ("start", "end"))
        _, root = next(events)
        for event, element in events:
            if event == "end" and element.tag in ("node", "way", "relation"):
                if element.get("action") != "delete" and element.get("visible") != "false":
                    output.write(ElementTree.tostring(element))
                root.clear()
        output.write(b"</osm>")
    return kept


def locate_ways(extract: Extract, directory: Path) -> Path:
    """Writes a copy whose ways carry their coordinates. The index of nodes stays on disk."""
    source, located = _without_deleted(extract.path, directory), directory / "located.pbf"
    if not extract.is_sorted:
        _output("sort", source, "--output", directory / "sorted.pbf")
        source = directory / "sorted.pbf"
    _output("add-locations-to-ways", source, "--ignore-missing-nodes", "--output", located,
            f"--index-type=sparse_file_array,{directory / 'nodes.index'}",
            "--output-format=pbf,add_metadata=false,pbf_compression=none")
    return located


def _unescaped(text: str) -> str:
    return ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "%" in text else text


def _tags(field: str) -> str:
    pairs = (tag.partition("=") for tag in field[1:].split(",") if tag)
    return json.dumps({_unescaped(key): _unescaped(value) for key, _, value in pairs},
                      ensure_ascii=False)


def _way(field: str) -> Row:
    nodes = NODE.findall(field)
    return ("{" + ",".join(node for node, _, _ in nodes) + "}",
            "{" + ",".join(f"{x} {y}" if x else "NULL" for _, x, y in nodes) + "}")


def _members(field: str) -> Row:
    members = (member.partition("@") for member in field[1:].split(",") if member)
    return (json.dumps([{"kind": name[0], "ref": int(name[1:]), "role": role}
                        for name, _, role in members]),)


def objects(located: Path) -> Iterator[tuple[str, Row]]:
    """The tables of sql/staging.sql with their rows: all nodes, all ways, then all relations."""
    with _osmium("tags-filter", located, *ROUTING, "--omit-referenced",
                 "--output-format=opl,add_metadata=false,locations_on_ways=true") as lines:
        # A line reads: w17 Thighway=path,name=Old%20%Lane Nn1x8.54y47.37,n2x8.55y47.37
        for line in lines:
            if not line.endswith("\n"):
                break  # osmium failed, and will say why
            name, tags, rest = line[:-1].split(" ", 2)
            if name[0] == "n":
                yield "osm_nodes", (name[1:], _tags(tags))
            elif name[0] == "w":
                yield "osm_ways", (name[1:], _tags(tags), *_way(rest))
            else:
                yield "osm_relations", (name[1:], _tags(tags), *_members(rest))


@contextmanager
def exporting_areas(located: Path) -> Iterator[Path]:
    """Writes the rows of osm_areas in the background. The file is complete after the block."""
    settings, rows = located.with_name("areas.json"), located.with_name("areas.pg")
    settings.write_text(json.dumps(AREAS))
    with _osmium("export", located, "--index-type=none", "--geometry-types=polygon",
                 "--config", settings, "--output-format=pg", "--output", rows):
        yield rows
