"""Timing in turns, and the CSV file that each part leaves."""

import csv
import random
import statistics
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

Row = dict[str, str]


class BenchError(Exception):
    """A wrong answer or a failed step; no figure may come of it."""


def race(runners: Mapping[str, Callable[[], float]], repeats: int,
         budget_seconds: float = float("inf")) -> list[Row]:
    """Takes the runners' milliseconds in turns; one drops out when its runs fill the budget."""
    times: dict[str, list[float]] = {name: [] for name in runners}
    generator = random.Random(1)
    for _ in range(repeats):
        # In a fixed order, one would always find the caches as its neighbour left them.
        for name in generator.sample(list(runners), len(runners)):
            if sum(times[name]) <= budget_seconds * 1000:
                times[name].append(runners[name]())
    return [row(contender=name, runs=len(ms), ms=f"{statistics.median(ms):.6g}")
            for name, ms in times.items()]


def row(**fields: object) -> Row:
    return {name: str(value) for name, value in fields.items()}


def labelled(rows: Iterable[Row], **labels: object) -> list[Row]:
    return [row(**labels) | each for each in rows]


def write_rows(path: Path, rows: list[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({name: None for each in rows for name in each}))
        writer.writeheader()
        writer.writerows(rows)


def read_rows(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def where(rows: Iterable[Row], **fields: object) -> list[Row]:
    return [each for each in rows if row(**fields).items() <= each.items()]


def distinct(rows: Iterable[Row], column: str) -> list[str]:
    return list({each[column]: None for each in rows})


def figure(rows: Iterable[Row], column: str = "ms", **fields: object) -> float:
    """The least value among the matching rows, so a peer's quickest form; NaN if there is none."""
    return min((float(each[column]) for each in where(rows, **fields) if each[column]),
               default=float("nan"))


def longest(rows: Iterable[Row]) -> float:
    return max((float(each["ms"]) for each in rows), default=float("nan"))


def speedup(rows: list[Row], contender: str, baseline: str = "dijkstra", **fields: object) -> float:
    chosen = where(rows, **fields)
    return figure(chosen, contender=baseline) / figure(chosen, contender=contender)
