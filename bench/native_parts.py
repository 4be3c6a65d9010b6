"""The parts that run outside PostgreSQL, in build/bench/engines."""

import csv
import subprocess
from collections.abc import Iterable

from results import Row
from settings import CAP_SECONDS, PROGRAMS, Scale, available

ENGINES = ("dijkstra", "auto", "idaq")
BOOST_FORMS = ("boost", "boost:table", "boost:nocolor", "boost:table:nocolor")
SHAPES = ("chain", "star", "zero", "trap")


def run_native(program: str, *arguments: object) -> list[Row]:
    done = subprocess.run([str(PROGRAMS / program), *map(str, arguments)],
                          stdout=subprocess.PIPE, text=True, check=True)
    return list(csv.DictReader(done.stdout.splitlines()))


def engines(scale: Scale, workloads: Iterable[str], counts: Iterable[int],
            contenders: Iterable[str], *options: object, budget_seconds: float = 0.5) -> list[Row]:
    present = [name for name in workloads if available(name.split(":")[0])]
    if not present:
        return []
    return run_native("engines", "-c", "-k", ",".join(map(str, counts)), "-e", ",".join(contenders),
                      "-r", scale.repeats(41), "-b", budget_seconds, "-l", CAP_SECONDS,
                      *options, *present)


def paper(scale: Scale) -> list[Row]:
    workloads = ["waxman", "waxman:similar", "manhattan:cycling", "manhattan", "manhattan:similar"]
    return engines(scale, workloads, scale.sweep, ENGINES, budget_seconds=0.15)


def porto(scale: Scale) -> list[Row]:
    return engines(scale, ["porto"], scale.sweep, ENGINES, budget_seconds=2)


def _large(scale: Scale, workload: str, counts: tuple[int, ...]) -> list[Row]:
    """Without the published engine, which passes its cap on these networks."""
    return engines(scale, [workload], [k for k in counts if k in scale.sweep], ("dijkstra", "auto"),
                   budget_seconds=1)


def newyork(scale: Scale) -> list[Row]:
    return _large(scale, "newyork", (1, 2, 3, 7, 32, 128))


def florida(scale: Scale) -> list[Row]:
    return _large(scale, "florida", (1, 2, 7, 32, 128))


def million(scale: Scale) -> list[Row]:
    return _large(scale, f"road{scale.large}", (1, 7, 128))


def hard(scale: Scale) -> list[Row]:
    counts = [k for k in scale.sweep if k <= 128]
    return engines(scale, ["grid90k:opposed"], counts, ENGINES, budget_seconds=0.25)


def boost(scale: Scale) -> list[Row]:
    return engines(scale, ["porto"], [32], ("dijkstra", *BOOST_FORMS))


def growth(scale: Scale) -> list[Row]:
    return (engines(scale, [f"road{scale.small}"], [64, 640], ["auto"])
            + engines(scale, [f"road{scale.large}"], [64], ["auto"])
            + engines(scale, ["porto"], [64, 1024], ["auto"]))


def threads(scale: Scale) -> list[Row]:
    contenders = ["auto", "auto:2"]
    return (engines(scale, ["porto"], [128, 1024], contenders)
            + engines(scale, [f"road{scale.large}"], [128], contenders, budget_seconds=1)
            + engines(scale, ["porto"], [8], contenders, "-s", 32))


def informed(scale: Scale) -> list[Row]:
    contenders = ["auto", "auto:informed", "auto:kept", "auto:kept:informed"]
    return engines(scale, ["manhattan", "porto"], [256, 4096], contenders, "-t", "far",
                   budget_seconds=0.25)


def shapes(scale: Scale) -> list[Row]:
    workloads = [f"{shape}{scale.small}:opposed" for shape in SHAPES]
    return engines(scale, workloads, [16], ENGINES, budget_seconds=0.25)
