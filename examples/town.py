"""Writes the generated town as an OpenStreetMap file."""

from pathlib import Path

import database

LonLat = tuple[float, float]


def write(directory: Path) -> tuple[Path, LonLat, LonLat]:
    """Returns the file, and the two ends of a trip across the town."""
    town = database.run_file("town.sql")
    path = directory / "town.opl"
    path.write_text("".join(line + "\n" for line in town["lines"]), "utf-8")
    origin, destination = town["trip"]
    return path, origin, destination
