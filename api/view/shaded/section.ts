/** Where a plane across an axis meets a closed surface: the border, and triangles that fill it. */
import type { Surface } from "./surface.ts";

/** A piece of a border in the plane's two axes, from its lower end to its higher. */
interface Side {
  u0: number;
  v0: number;
  u1: number;
  v1: number;
  /** While it is the left of an unfinished trapezoid: the right, and the height at which that began. */
  right?: Side;
  since: number;
}

export interface Section {
  /** x, y and z of both ends of each line. */
  border: number[];
  /** x, y and z of each corner of each triangle. */
  fill: number[];
}

/** A vertex that is in the plane counts as on the `side` of it that is cut away. */
export function sectionOf(
  { positions: p, triangles, bounds }: Surface,
  axis: number,
  level: number,
  side: number,
): Section {
  const section: Section = { border: [], fill: [] };
  if (level < bounds.min[axis] || level > bounds.max[axis]) return section;
  const [u, v, sides] = [(axis + 1) % 3, (axis + 2) % 3, [] as Side[]];
  const add = (list: number[], along: number, up: number): void => {
    list.push(axis === 0 ? level : u === 0 ? along : up, axis === 1 ? level : u === 1 ? along : up);
    list.push(axis === 2 ? level : u === 2 ? along : up);
  };
  const gone = (vertex: number): boolean => side * (p[3 * vertex + axis] - level) >= 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const first = gone(triangles[at]);
    if (first === gone(triangles[at + 1]) && first === gone(triangles[at + 2])) continue;
    const ends: number[] = [];
    for (let corner = 0; corner < 3; corner++) {
      const one = triangles[at + corner], other = triangles[at + (corner + 1) % 3];
      if (gone(one) === gone(other)) continue;
      // Both triangles of an edge work from the same end, and so find the very same point.
      const [from, to] = gone(one) ? [3 * one, 3 * other] : [3 * other, 3 * one];
      const part = (level - p[from + axis]) / (p[to + axis] - p[from + axis]);
      ends.push(p[from + u] + part * (p[to + u] - p[from + u]), p[from + v] + part * (p[to + v] - p[from + v]));
    }
    const [u0, v0, u1, v1] = ends[1] < ends[3] ? ends : [ends[2], ends[3], ends[0], ends[1]];
    add(section.border, u0, v0);
    add(section.border, u1, v1);
    if (v0 < v1) sides.push({ u0, v0, u1, v1, since: v0 });
  }
  sweep(sides, (left, right, low, high) => {
    for (
      const [edge, up] of [[left, low], [right, low], [right, high], [left, low], [right, high], [left, high]] as const
    ) {
      add(section.fill, alongAt(edge, up), up);
    }
  });
  return section;
}

function alongAt({ u0, v0, u1, v1 }: Side, up: number): number {
  return u0 + (u1 - u0) * (up - v0) / (v1 - v0);
}

/** Goes up through the borders, and reports each trapezoid between an odd side and the next. */
function sweep(sides: Side[], report: (left: Side, right: Side, low: number, high: number) => void): void {
  const heights = Float64Array.from(new Set(sides.flatMap(({ v0, v1 }) => [v0, v1]))).sort();
  const pair = (left: Side, right: Side | undefined, height: number): void => {
    if (left.right === right) return;
    if (left.right) report(left, left.right, left.since, height);
    [left.right, left.since] = [right, height];
  };
  sides.sort((a, b) => b.v0 - a.v0);
  let active: Side[] = [];
  heights.forEach((height, at) => {
    active = active.filter((side) => side.v1 > height || pair(side, undefined, height));
    while (sides.at(-1)?.v0 === height) active.push(sides.pop()!);
    const middle = (height + heights[at + 1]) / 2;
    active.sort((a, b) => alongAt(a, middle) - alongAt(b, middle));
    active.forEach((side, place) => pair(side, place % 2 ? undefined : active[place + 1], height));
  });
}

/** Lines at 45° over the `fill` of a section across an axis, `step` apart along the plane's first axis. */
export function hatchOf(fill: readonly number[], axis: number, step: number, lean: 1 | -1): number[] {
  const [u, v, lines] = [(axis + 1) % 3, (axis + 2) % 3, [] as number[]];
  for (let at = 0; at < fill.length; at += 9) {
    const heights = [0, 3, 6].map((corner) => (fill[at + corner + u] + lean * fill[at + corner + v]) / step);
    for (let level = Math.floor(Math.min(...heights)) + 1; level <= Math.max(...heights); level++) {
      for (let corner = 0; corner < 3; corner++) {
        const next = (corner + 1) % 3, [from, to] = [at + 3 * corner, at + 3 * next];
        if (heights[corner] < level === heights[next] < level) continue;
        const part = (level - heights[corner]) / (heights[next] - heights[corner]);
        for (let each = 0; each < 3; each++) {
          lines.push(fill[from + each] + part * (fill[to + each] - fill[from + each]));
        }
      }
    }
  }
  return lines;
}
