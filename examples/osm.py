"""Loads an OpenStreetMap extract into the tables of sql/streets.sql, by way of osmium."""

import subprocess
import tempfile
from pathlib import Path

import database

WANTED = ["w/highway", "a/building", "a/leisure=park", "a/natural=water"]


def _osmium(*arguments: str | Path) -> None:
    done = subprocess.run(["osmium", *arguments, "--no-progress"], stderr=subprocess.PIPE)
    if done.returncode != 0:
        reason = done.stderr.decode(errors="replace").strip()
        raise database.DemoError(f"osmium cannot read the extract: {reason}")


def load(extract: Path) -> None:
    database.run("""CREATE TABLE osm_ways (way text, tags text, nodes text);
                    CREATE TABLE osm_areas (geom geometry, tags jsonb);""")
    with tempfile.TemporaryDirectory() as directory:
        wanted, ordered, roads, ways, areas = (
            Path(directory, name)
            for name in ("wanted.pbf", "ordered.pbf", "roads.pbf", "ways.opl", "areas.pg")
        )
        # An absolute path, so that osmium takes no file name for an option or a URL.
        _osmium("tags-filter", extract.absolute(), *WANTED, "--remove-tags", "--output", wanted)
        _osmium("sort", wanted, "--output", ordered)
        _osmium("tags-filter", ordered, "w/highway", "--remove-tags", "--output", roads)
        _osmium("add-locations-to-ways", roads, "--ignore-missing-nodes", "--output", ways,
                "--output-format=opl,add_metadata=false")
        _osmium("export", ordered, "--geometry-types=polygon", "--output-format=pg",
                "--output", areas)
        with ways.open("rb") as rows:
            # OPL escapes every space within its fields, so spaces part the columns.
            database.copy_into("osm_ways", rows, r"FORMAT csv, DELIMITER ' ', QUOTE E'\b'")
        with areas.open("rb") as rows:
            database.copy_into("osm_areas", rows)
    database.run_file("osm.sql")
