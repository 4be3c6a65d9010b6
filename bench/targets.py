"""Every target of speed and memory, against the figure that was measured for it."""

import math
from dataclasses import dataclass

from interrupts_part import SERVER_COPY
from layout import SWEEP_PARTS, number, saved, table, workload_title
from native_parts import BOOST_FORMS
from results import Row, figure, longest, speedup, where
from settings import Scale


@dataclass(frozen=True)
class Target:
    work: str
    measured: float
    least: float | None = None
    most: float | None = None
    unit: str = "×"

    def cells(self) -> list[str]:
        if self.least is not None:
            goal, met = f"at least {self.least:g}{self.unit}", self.measured >= self.least
        else:
            assert self.most is not None
            goal, met = f"at most {self.most:g}{self.unit}", self.measured <= self.most
        if math.isnan(self.measured):
            return [self.work, goal, "not measured", "-"]
        return [self.work, goal, number(self.measured) + self.unit, "yes" if met else "**no**"]


def _slowest_case(work: str, rows: list[Row]) -> Target:
    """A default search that was capped has no ratio, and counts as the worst."""
    cases = [(0 if each["capped"] else
              speedup(rows, "auto", workload=each["workload"], k=each["k"]),
              f" (lowest: {workload_title(each['workload'])}, K = {each['k']})")
             for each in where(rows, contender="auto")]
    ratio, case = min(cases, default=(math.nan, ""))
    return Target(work + case, ratio, least=0.9)


def _engine_targets(scale: Scale) -> list[Target]:
    sweeps, boost = saved(scale, *SWEEP_PARTS), saved(scale, "boost")
    memory = where(saved(scale, "growth"), workload="porto:spread")
    threads = where(saved(scale, "threads"), k=128)
    large = f"road{scale.large}:spread"
    boost_ms = figure(each for each in boost if each["contender"] in BOOST_FORMS)

    def swept(engine: str, workload: str, k: int, least: float) -> Target:
        name = "Default search" if engine == "auto" else "Published `idaq`"
        return Target(f"{name} against `dijkstra`: {workload_title(workload)}, K = {k}",
                      speedup(sweeps, engine, workload=workload, k=k), least)

    return [
        Target("`dijkstra` against Boost: Porto", boost_ms / figure(boost, contender="dijkstra"),
               least=1.5),
        swept("auto", "porto:spread", 128, 12),
        swept("auto", "porto:spread", 7, 3),
        swept("auto", large, 128, 10),
        _slowest_case("Default search against `dijkstra`: every workload and K", sweeps),
        _slowest_case("The same on shapes that hurt", saved(scale, "shapes")),
        swept("idaq", "manhattan:similar", 128, 2.5),
        swept("idaq", "waxman:spread", 128, 1),
        swept("idaq", "waxman:similar", 128, 2),
        *(Target(f"Two threads against one: {workload_title(workload)}, K = 128",
                 speedup(threads, "auto:2", "auto", workload=workload), least=1.7)
          for workload in ("porto:spread", large)),
        Target("Peak memory at K = 1,024 over that at K = 64: Porto",
               figure(memory, "peak_bytes", k=1024) / figure(memory, "peak_bytes", k=64),
               most=1.01),
    ]


def _query_targets(scale: Scale) -> list[Target]:
    sql, stored = saved(scale, "sql"), where(saved(scale, "stored"), work="route")
    stops = saved(scale, "interrupts")

    def whole(function: str, work: str, least: float) -> Target:
        return Target(f"`{function}` against pgRouting: Porto, K = {scale.sql_lambdas}",
                      speedup(sql, function, "pgRouting", work=work), least)

    return [
        whole("idaq_paths", "trees", 14),
        Target("Time of `idaq_paths` over that of `generate_series`",
               speedup(sql, "generate_series", "idaq_paths"), most=1.25),
        whole("idaq_costs", "trees", 100),
        whole("idaq_routes", "routes", 200),
        Target("Time to read the edges and build the graph, over a plain scan's",
               speedup(sql, "scan", "load"), most=3),
        Target("A short route from a stored graph against one from the table: Porto, K = 8",
               speedup(stored, "stored", "table"), least=20),
        Target("Time of that route on the large road network over that on Porto",
               speedup(stored, "stored", "stored large"), most=1.5),
        Target("Longest wait after a cancel, timeout or termination",
               longest(each for each in stops if each["phase"] != SERVER_COPY), most=100,
               unit=" ms"),
        Target("The same while PostgreSQL copies a new graph value",
               longest(where(stops, phase=SERVER_COPY)), most=100, unit=" ms"),
    ]


def _tradeoff_targets(scale: Scale) -> list[Target]:
    rows = saved(scale, "tradeoffs")
    targets = [Target("Manhattan's four-objective frontier against 25 pgRouting routes",
                      speedup(rows, "frontier", "pgRouting", work="frontier"), least=1)]
    for network in ("manhattan", "porto"):
        race = where(rows, work="boost", network=network)
        for work, forms in ((f"`idaq_pareto` against `r_c_shortest_paths`: {network.title()}",
                             ("plain", "pruned")),
                            ("The same, when Boost's callbacks also use lower bounds",
                             ("bounded", "bounded_near"))):
            quickest = figure(each for each in race if each["contender"] in forms)
            targets.append(Target(work, quickest / figure(race, contender="idaq_pareto"), least=3))
    return targets


def headline(scale: Scale) -> str:
    """The README's three ratios."""
    sql, k = saved(scale, "sql"), scale.sql_lambdas
    search = speedup(saved(scale, "porto"), "auto", workload="porto:spread", k=128)
    return table(["work", "times as fast", "as"], [
        [f"Routes across the city, {k} weightings",
         number(speedup(sql, "idaq_routes", "pgRouting", work="routes")),
         "pgRouting, once per weighting"],
        [f"Costs to every node, {k} weightings",
         number(speedup(sql, "idaq_costs", "pgRouting", work="trees")),
         "pgRouting, once per weighting"],
        ["The search alone, 128 weightings", number(search), "a tuned Dijkstra in C"]])


def targets(scale: Scale) -> str:
    every = _engine_targets(scale) + _query_targets(scale) + _tradeoff_targets(scale)
    return table(["work", "target", "measured", "met"], (target.cells() for target in every))
