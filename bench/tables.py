"""The docs' tables of the engines and the trade-offs. Each is empty until its part has run."""

from layout import SWEEP_PARTS, network_title, number, saved, table, workload_title
from results import Row, distinct, figure, speedup, where
from settings import CAP_SECONDS, Scale

CAPS = {"time": f"over {CAP_SECONDS} s", "memory": "over 2 GB"}
SHOWN_COUNTS = (1, 2, 3, 7, 32, 128, 512)
HARDWARE = ("{cpu} ({architecture}), {cpus} CPUs, {cache}{memory_gib} GiB of memory,"
            " transparent huge pages `{huge_pages}`. {system}, GCC {gcc}, PostgreSQL {postgresql},"
            " pgRouting {pgrouting}, Boost {boost}.")


def _cap(rows: list[Row]) -> str:
    return next((CAPS[each["capped"]] for each in rows if each.get("capped")), "")


def _ratio(rows: list[Row], contender: str, **fields: object) -> str | float:
    own = where(rows, **fields)
    return _cap(where(own, contender=contender)) or speedup(own, contender)


def times(rows: list[Row], labels: dict[str, str], first_column: str = "query") -> str:
    return table([first_column, "ms", "runs"],
                 ([label.format(**each), float(each["ms"]), each["runs"]]
                  for name, label in labels.items() for each in where(rows, contender=name)))


def hardware(scale: Scale) -> str:
    return "\n\n".join({HARDWARE.format(**each): None for each in saved(scale, "machine")})


def durations(scale: Scale) -> str:
    seconds = sum(int(each["seconds"]) for each in saved(scale, "machine"))
    return f"On that machine the parts took {seconds / 60:.0f} minutes in all." if seconds else ""


def sweep(scale: Scale, contender: str) -> str:
    rows = saved(scale, *SWEEP_PARTS)
    return table(["workload", *(f"K = {k}" for k in SHOWN_COUNTS)],
                 ([workload_title(workload),
                   *(_ratio(rows, contender, workload=workload, k=k) for k in SHOWN_COUNTS)]
                  for workload in distinct(where(rows, contender=contender), "workload")))


def work(scale: Scale) -> str:
    rows = where(saved(scale, *SWEEP_PARTS), k=128)

    def cells(workload: str) -> list[str | float]:
        own = where(rows, workload=workload)
        developed = figure(own, "developed", contender="dijkstra")
        return [workload_title(workload), figure(own, contender="dijkstra"),
                *(100 * figure(own, "developed", contender=name) / developed
                  for name in ("idaq", "auto")),
                *(figure(own, "peak_bytes", contender=name) / 1e6
                  for name in ("dijkstra", "idaq", "auto"))]

    return table(["workload", "`dijkstra`, ms", "developments of `idaq`, %",
                  "developments of the default, %", "`dijkstra`, MB", "`idaq`, MB", "default, MB"],
                 map(cells, distinct(rows, "workload")))


def boost(scale: Scale) -> str:
    return times(saved(scale, "boost"), {
        "dijkstra": "`dijkstra`",
        "boost": "Boost, weights computed as arcs are met",
        "boost:nocolor": "The same without a color map",
        "boost:table": "Boost, weights tabled for each lambda",
        "boost:table:nocolor": "The same without a color map"}, "search")


def growth(scale: Scale) -> str:
    return table(["network", "nodes", "K", "ms", "ns per node and lambda", "peak MB",
                  "bytes per node"],
                 ([network_title(each["workload"]), float(each["nodes"]), each["k"],
                   float(each["ms"]), 1e6 * float(each["ms"]) / int(each["nodes"]) / int(each["k"]),
                   int(each["peak_bytes"]) / 1e6, int(each["peak_bytes"]) / int(each["nodes"])]
                  for each in saved(scale, "growth") if each["ms"]))


def threads(scale: Scale) -> str:
    rows = saved(scale, "threads")
    return table(["network", "sources", "K", "1 thread, ms", "2 threads, ms", "speed-up"],
                 ([network_title(one["workload"]), one["sources"], one["k"], figure([one]),
                   figure([two]), figure([one]) / figure([two])]
                  for one, two in zip(where(rows, contender="auto"),
                                      where(rows, contender="auto:2"))))


def informed(scale: Scale) -> str:
    rows = saved(scale, "informed")
    counts = distinct(rows, "k")
    return table(["network", "edges from", *(f"K = {k}" for k in counts)],
                 ([network_title(workload), searcher,
                   *(speedup(rows, f"{name}:informed", name, workload=workload, k=k)
                     for k in counts)]
                  for workload in distinct(rows, "workload")
                  for searcher, name in (("a table", "auto"), ("a stored graph", "auto:kept"))))


def shapes(scale: Scale) -> str:
    rows = saved(scale, "shapes")
    return table(["shape", "nodes", "`dijkstra`, ms", "speed-up of the default",
                  "speed-up of `idaq`"],
                 ([network_title(each["workload"]), float(each["nodes"]), float(each["ms"]),
                   *(_ratio(rows, name, workload=each["workload"]) for name in ("auto", "idaq"))]
                  for each in where(rows, contender="dijkstra")))


def ids(scale: Scale) -> str:
    rows = saved(scale, "ids")
    return times(rows, {name: name for name in distinct(rows, "contender")}, "stride of the ids")


def frontier(scale: Scale) -> str:
    rows = saved(scale, "tradeoffs")
    return "".join(
        f"Manhattan's exact frontier for four objectives is {number(frontier_speedup(rows))} times"
        f" as fast as `{each['contender']}` for 25 lambdas." for each in where(rows, work="peer"))


def frontier_speedup(rows: list[Row]) -> float:
    return min((float(peer["ms"]) / figure(rows, contender="frontier", network=peer["network"],
                                           objectives=peer["objectives"])
                for peer in where(rows, work="peer")), default=float("nan"))


def pareto(scale: Scale) -> str:
    rows = where(saved(scale, "tradeoffs"), work="boost")
    forms = ("idaq_pareto", "plain", "pruned", "bounded", "bounded_near")

    def cell(network: str, form: str) -> str | float:
        own = where(rows, network=network, contender=form)
        return _cap(own) or figure(own)

    return table(["network", "`idaq_pareto`", "Boost, plain", "Boost, pruned", "Boost, bounded",
                  "Boost, bounded up to the source"],
                 ([network.title(), *(cell(network, form) for form in forms)]
                  for network in distinct(rows, "network")))


def tradeoffs(scale: Scale) -> str:
    rows = where(saved(scale, "tradeoffs"), work="sets")

    def cell(given: Row, name: str) -> str:
        (each,) = where(rows, network=given["network"], objectives=given["objectives"],
                        contender=name)
        return _cap([each]) or f"{int(each['routes']):,} in {number(float(each['ms']))} ms"

    return table(["network", "W", "`idaq_routes`", "frontier within 1%", "exact frontier",
                  "Pareto set"],
                 ([each["network"].title(), str(len(each["objectives"].split())),
                   *(cell(each, name) for name in ("lambdas", "tolerant", "frontier", "pareto"))]
                  for each in where(rows, contender="lambdas")))
