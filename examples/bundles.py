"""Lays routes that share a street side by side, as on a metro map. All lengths are in pixels."""

import math
from collections import defaultdict
from itertools import accumulate, pairwise
from typing import NamedTuple

from routes import Point

STEP = 1.5


class Sample(NamedTuple):
    point: Point
    companions: int  # other routes on the same street


def _cross(a: Point, b: Point) -> float:
    return (a.conjugate() * b).imag


def _swept_area(line: list[Point]) -> float:
    """Grows the farther a route swings to one side; lanes in this order seldom cross."""
    return sum(_cross(a - line[0], b - line[0]) for a, b in pairwise(line))


def _smoothed(values: list[complex], reach: float) -> list[complex]:
    """Two passes of a moving average whose window narrows towards the ends, which stay put."""
    for _ in range(2):
        sums = [0j, *accumulate(values)]
        radii = (min(round(reach / STEP), index, len(values) - 1 - index)
                 for index in range(len(values)))
        values = [(sums[index + radius + 1] - sums[index - radius]) / (2 * radius + 1)
                  for index, radius in enumerate(radii)]
    return values


def _walk(line: list[Point]) -> list[tuple[Point, tuple[Point, Point]]]:
    """Evenly spaced points along a line, each with the segment it lies on."""
    steps = []
    ahead = 0.0
    for a, b in pairwise(line):
        while ahead < abs(b - a):
            steps.append((a + (b - a) * ahead / abs(b - a), (a, b)))
            ahead += STEP
        ahead -= abs(b - a)
    return [*steps, (line[-1], (line[-2], line[-1]))]


def _shifted(number: int, line: list[Point], users: dict[tuple[Point, Point], list[int]],
             spacing: float) -> list[Sample]:
    steps = _walk(line)
    sharing = [users[segment] for _, segment in steps]
    lanes = _smoothed([sharers.index(number) - (len(sharers) - 1) / 2 for sharers in sharing], 6)
    centre = _smoothed([point for point, _ in steps], 3)
    # A wide bundle needs a wide bend, or its inner lanes would tie knots.
    course = _smoothed(centre, 3 + spacing * math.sqrt(max(map(len, users.values()))))
    samples: list[Sample] = []
    for index, point in enumerate(centre):
        heading = course[min(index + 1, len(course) - 1)] - course[max(index - 1, 0)]
        point -= 1j * heading / (abs(heading) or 1) * lanes[index].real * spacing
        if not samples or ((point - samples[-1].point) * heading.conjugate()).real >= 0:
            samples.append(Sample(point, len(sharing[index]) - 1))
    return samples


def side_by_side(lines: list[list[Point]], spacing: float) -> list[list[Sample]]:
    users = defaultdict(list)
    for number in sorted(range(len(lines)), key=lambda number: _swept_area(lines[number])):
        for segment in set(pairwise(lines[number])):
            users[segment].append(number)
    return [_shifted(number, line, users, spacing) for number, line in enumerate(lines)]


def without_straights(points: list[Point]) -> list[Point]:
    """Drops the points that lie on the straight line from the last one kept to the next."""
    kept = points[:1]
    for point, following in pairwise(points[1:]):
        chord = following - kept[-1]
        if abs(_cross(chord, point - kept[-1])) > 0.06 * abs(chord):
            kept.append(point)
    return kept + points[-1:]
