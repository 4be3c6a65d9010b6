// Lays routes that share a street side by side, as on a metro map. Lengths are in pixels.

/** @type {(a: L.Point, b: L.Point) => number} */
const cross = (a, b) => a.x * b.y - a.y * b.x;

/**
 * Grows the farther a route swings to one side; lanes in this order seldom cross.
 * @param {L.Point[]} line
 */
const sweptArea = (line) =>
  line
    .slice(1)
    .reduce(
      (sum, point, index) => sum + cross(line[index].subtract(line[0]), point.subtract(line[0])),
      0,
    );

/**
 * For each line and segment, its lane counted from the middle of those that share it.
 * @param {L.Point[][]} lines
 */
function lanesOf(lines) {
  const keys = lines.map((line) =>
    line.slice(1).map(({ x, y }, index) => [line[index].x, line[index].y, x, y].join()),
  );
  const areas = lines.map(sweptArea);
  const users = /** @type {Map<string, number[]>} */ (new Map());
  for (const number of [...lines.keys()].sort((a, b) => areas[a] - areas[b])) {
    for (const key of new Set(keys[number])) users.set(key, [...(users.get(key) ?? []), number]);
  }
  return keys.map((own, number) =>
    own.map((key) => {
      const sharers = users.get(key) ?? [];
      return {
        lane: sharers.indexOf(number) - (sharers.length - 1) / 2,
        company: sharers.length - 1,
      };
    }),
  );
}

/**
 * The direction of travel at each point, taken over some distance so that lanes tie no knots.
 * @type {(line: L.Point[], index: number, reach: number) => L.Point}
 */
function heading(line, index, reach) {
  const [behind, ahead] = [-1, 1].map((step) => {
    let other = index;
    while (line[other + step] && line[other].distanceTo(line[index]) < reach) other += step;
    return line[other].subtract(line[index]).divideBy(line[other].distanceTo(line[index]) || 1);
  });
  const mean = ahead.subtract(behind);
  const size = Math.hypot(mean.x, mean.y) || 1;
  const isEnd = index === 0 || index === line.length - 1;
  return mean.multiplyBy((isEnd ? 1 : Math.min(1.5, 2 / size)) / size);
}

/**
 * Adds a point near each end of a long segment, so that a lane changes there and not all along it.
 * @type {(line: L.Point[], reach: number) => L.Point[]}
 */
const withBends = (line, reach) =>
  line.flatMap((point, index) => {
    const next = line[index + 1] ?? point;
    const length = point.distanceTo(next);
    const step = next.subtract(point).multiplyBy(reach / length);
    return length > 3 * reach ? [point, point.add(step), next.subtract(step)] : [point];
  });

/** @type {(lines: L.Point[][], spacing: number) => {point: L.Point, company: number}[][]} */
export function sideBySide(given, spacing) {
  const lines = given.map((line) => withBends(line, 2 * spacing));
  return lanesOf(lines).map((segments, number) => {
    const line = lines[number];
    let last = line[0];
    return line.flatMap((point, index) => {
      const before = segments[index - 1] ?? segments[index];
      const after = segments[index] ?? before;
      if (index > 0 && index < segments.length && point.distanceTo(last) < spacing) return [];
      last = point;
      const { x, y } = heading(line, index, 2 * spacing);
      const shift = L.point(y, -x).multiplyBy((spacing * (before.lane + after.lane)) / 2);
      return [{ point: point.add(shift), company: Math.max(before.company, after.company) }];
    });
  });
}
