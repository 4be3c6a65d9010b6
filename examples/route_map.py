"""Draws routes over their streets as SVG, with a legend of their totals."""

import math
import textwrap
from dataclasses import dataclass
from html import escape

import bundles
from routes import Point, Route, as_percentages, headline, is_best

WIDTH = 1000
MARGIN = 60
ROW_HEIGHT = 23
INK = "#22262b"
FAINT_INK = "#5f6770"
COLOURS = """#e6194b #1565d8 #f58220 #169c46 #8e30c9 #00b0c7 #e8bc00 #f032b4 #8a5522 #0b2470
    #8bc400 #800020 #007a70 #ff8fa3 #6b7200 #a58cff #111111 #58b4ff #c44d00 #4fdca0 #52157a
    #d1a06a #174d1e #b04f82 #4d6d99""".split()
KEY = {"street": "street", "main": "main road", "lane": "cycle lane"}


@dataclass
class Frame:
    """The part of the world on the map, whose top left corner is (west, north) in metres."""
    west: float
    north: float
    scale: float
    width: int
    height: int

    @classmethod
    def around(cls, routes: list[Route]) -> "Frame":
        xs = [point.real for route in routes for point in route.line]
        ys = [point.imag for route in routes for point in route.line]
        wide, tall = max(max(xs) - min(xs), 200), max(max(ys) - min(ys), 100)
        scale = min((WIDTH - 2 * MARGIN) / wide, (0.85 * WIDTH - 2 * MARGIN) / tall)
        height = max(round(tall * scale) + 2 * MARGIN, 360)
        return cls((min(xs) + max(xs) - WIDTH / scale) / 2,
                   (min(ys) + max(ys) + height / scale) / 2, scale, WIDTH, height)

    def pixel(self, point: Point) -> Point:
        return complex(point.real - self.west, self.north - point.imag) * self.scale


def _layer_styles(frame: Frame) -> dict[str, str]:
    """From the bottom layer up. Streets widen as the map closes in."""
    street = min(2.3, max(0.8, 5.5 * frame.scale))
    line = 'fill="none" stroke="{}" stroke-width="{:.1f}"'
    return {
        "park": 'fill="#dcebd3"',
        "water": 'fill="#c6dfee"',
        "river": line.format("#c6dfee", 2),
        "building": 'fill="#ebe8e3"',
        "footway": line.format("#dedede", 0.4 * street),
        "street": line.format("#c9c9c9", street),
        "main": line.format("#bdbdbd", 2.2 * street * street) + ' stroke-linecap="round"',
        "lane": line.format("#858585", 1.2) + ' stroke-dasharray="3 3"',
    }


def _text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(content)}</text>'


def _badge(at: Point, label: str, colour: str, radius: float = 9.5) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    ink = INK if 0.3 * red + 0.59 * green + 0.11 * blue > 150 else "#fff"
    return (f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{radius}" fill="{colour}" '
            'stroke="#fff" stroke-width="1.5"/>'
            + _text(at.real, at.imag + 0.42 * radius, label, f'fill="{ink}" font-weight="bold" '
                    f'font-size="{1.15 * radius:.0f}" text-anchor="middle"'))


def _badge_place(samples: list[bundles.Sample], taken: list[Point], others: list[Point]) -> Point:
    """A spot clear of the other badges, where the route has the least company."""
    def merit(sample: bundles.Sample) -> tuple[float, int, float]:
        room = min(abs(sample.point - point) for point in taken)
        solitude = min((abs(sample.point - point) for point in others), default=0)
        return min(room, 28), -sample.companions, min(solitude, 60) + room / 50
    return max(samples[::4], key=merit).point


def _route_layer(routes: list[Route], frame: Frame) -> list[str]:
    lines = [[frame.pixel(point) for point in route.line] for route in routes]
    spacing = min(4.4, max(2.0, 30 / len(routes)))
    lanes = bundles.side_by_side(lines, spacing)
    paths = ["M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in
                            bundles.without_straights([sample.point for sample in lane]))
             for lane in lanes]
    parts = ['<g fill="none" stroke-linecap="round">',
             f'<path d="{" ".join(paths)}" stroke="#fff" stroke-width="{spacing + 2.5:.1f}"/>']
    parts += [f'<path class="route" d="{path}" stroke="{colour}" '
              f'stroke-width="{0.85 * spacing:.1f}"/>' for path, colour in zip(paths, COLOURS)]
    parts.append("</g>")
    taken = [lines[0][0], lines[0][-1]]
    for route, lane, colour in zip(routes, lanes, COLOURS):
        others = [sample.point for other in lanes if other is not lane for sample in other[::6]]
        taken.append(_badge_place(lane, taken, others))
        parts.append(_badge(taken[-1], str(route.route_id), colour))
    radius = min(17, max(12, spacing * len(routes) / 2 + 1))
    return parts + [_badge(point, label, INK, radius) for point, label in zip(taken, "AB")]


def _footer(frame: Frame, credit: str) -> list[str]:
    """A strip under the map with its scale, its key and the credit for its data."""
    most = 130 / frame.scale
    metres = max(length for digit in (1, 2, 5)
                 if (length := digit * 10 ** math.floor(math.log10(most))) <= most)
    y, end = frame.height + 19, 24 + metres * frame.scale
    parts = [f'<g font-size="12" fill="{FAINT_INK}">',
             f'<path d="M24,{y - 8}v7H{end:.1f}v-7" fill="none" stroke="{FAINT_INK}"/>',
             _text(end + 7, y, f"{metres:g} m" if metres < 1000 else f"{metres / 1000:g} km")]
    for x, (layer, label) in zip((230, 320, 435), KEY.items()):
        parts += [f'<path d="M{x},{y - 4}h20" {_layer_styles(frame)[layer]}/>',
                  _text(x + 32, y, label)]
    return parts + [_text(WIDTH - 24, y, credit, 'text-anchor="end"'), "</g>"]


def _legend(routes: list[Route], objectives: dict[str, str], tolerance: float,
            top: float) -> list[str]:
    columns = [170 + 125 * index for index in range(len(objectives))]
    right = 'text-anchor="end"'
    faint = f'font-size="11" fill="{FAINT_INK}"'
    closeness = f"within {100 * tolerance:g}% of the best" if tolerance else "the best"
    closeness += " for each of these weightings"
    parts = [_text(24, top, "route", 'font-weight="bold"'),
             _text(580, top, "weights", 'font-weight="bold"'),
             _text(580, top + 15, "in %, in the same order", faint),
             _text(715, top, "suits", 'font-weight="bold"'),
             _text(715, top + 15, closeness, faint),
             f'<path d="M24,{top + 23}H{WIDTH - 24}" stroke="#d5d8dc"/>']
    for x, (name, meaning) in zip(columns, objectives.items()):
        parts += [_text(x, top, name, f'{right} font-weight="bold"'),
                  _text(x, top + 15, meaning, f"{right} {faint}")]
    for row, (route, colour) in enumerate(zip(routes, COLOURS)):
        y = top + 43 + ROW_HEIGHT * row
        parts += [f'<path d="M24,{y - 4.5}h64" stroke="{colour}" stroke-width="4"/>',
                  _badge(complex(56, y - 4.5), str(route.route_id), colour),
                  _text(580, y, as_percentages(route.shares)),
                  _text(715, y, textwrap.shorten(", ".join(route.names), 46, placeholder=" …"))]
        for index, x in enumerate(columns):
            weight = "bold" if is_best(route, routes, index) else "normal"
            parts.append(_text(x, y, f"{route.totals[index]:,.0f}",
                               f'{right} font-weight="{weight}"'))
    return parts


def draw(routes: list[Route], objectives: dict[str, str], tolerance: float, frame: Frame,
         background: dict[str, str], credit: str) -> str:
    """objectives maps names to their meanings, and background layers to SVG path data."""
    legend_top = frame.height + 56
    height = legend_top + 40 + ROW_HEIGHT * len(routes)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif" '
        f'font-size="13" fill="{INK}" fill-rule="evenodd" stroke-linejoin="round">',
        f"<title>{headline(routes)}</title>",
        f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>',
        f'<svg width="{WIDTH}" height="{frame.height}">',
        f'<rect width="{WIDTH}" height="{frame.height}" fill="#f9f8f6"/>',
        *(f'<path class="{layer}" d="{background[layer]}" {style}/>'
          for layer, style in _layer_styles(frame).items() if background.get(layer)),
        *_route_layer(routes, frame),
        "</svg>",
        *_footer(frame, credit),
        *_legend(routes, objectives, tolerance, legend_top),
        "</svg>\n",
    ])
