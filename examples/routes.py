"""A set of routes with their totals, and how it is printed."""

from dataclasses import dataclass, field

Point = complex  # x + yj, which makes sums, lengths and right angles one operation each


@dataclass
class Route:
    route_id: int
    lambda_ids: list[int]
    totals: list[float]
    moved: list[float] = field(default_factory=list)  # metres from each stop to its street
    line: list[Point] = field(default_factory=list)
    names: list[str] = field(default_factory=list)  # of those of its weightings that have one
    shares: list[float] = field(default_factory=list)  # its weightings' mean, summing to 1


def is_best(route: Route, routes: list[Route], objective: int) -> bool:
    return route.totals[objective] <= min(other.totals[objective] for other in routes) * (1 + 1e-9)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def as_ranges(numbers: list[int]) -> str:
    """Writes 1, 2, 3, 7 as "1-3, 7"."""
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    return ", ".join(f"{first}-{last}" if first < last else str(first)
                     for first, last in zip(firsts, lasts))


def as_percentages(shares: list[float]) -> str:
    return " / ".join(f"{100 * share:.0f}" for share in shares)


def served(route: Route) -> str:
    """The route's mean weights and the names among its weightings, or else their numbers."""
    if not route.shares:
        return as_ranges(route.lambda_ids)
    return f"{as_percentages(route.shares):<19}{', '.join(route.names)}".rstrip()


def headline(routes: list[Route]) -> str:
    weightings = sum(len(route.lambda_ids) for route in routes)
    return f"{counted(len(routes), 'route')} from {counted(weightings, 'weighting')}"


def as_table(routes: list[Route], objectives: list[str], number_format: str) -> str:
    last = "mean weights, %" if routes[0].shares else "best for weightings"
    rows = [["route", *(name + " " for name in objectives), last]]
    for route in routes:
        totals = [format(total, number_format) + ("*" if is_best(route, routes, index) else " ")
                  for index, total in enumerate(route.totals)]
        rows.append([str(route.route_id), *totals, served(route)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows)
