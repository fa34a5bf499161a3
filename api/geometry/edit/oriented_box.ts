/** Small boxes, at any tilt, around objects. */
import type { Database } from "../database.ts";
import { multiply } from "../math/matrix.ts";
import { along, AXES, cross, dot, perpendicular, scale, unit } from "../math/vector.ts";
import type { Vec3 } from "../objects/mod.ts";
import { scratchCopy } from "./data_files.ts";
import { checkGeometry } from "./errors.ts";
import { firstFree } from "./names.ts";
import { pathMatrix, splitPath } from "./paths.ts";

/** A box at any tilt. */
export interface OrientedBox {
  /** One corner. */
  corner: Vec3;
  /** The three edges from that corner, longest first. They are square to each other, and right-handed. */
  edges: [Vec3, Vec3, Vec3];
}

/** Added to each side, this ranks the boxes of a flat object, which have no volume. */
const MARGIN = 1e-9;

type Frame = [Vec3, Vec3, Vec3];
type Flat = [x: number, y: number];

/** Directions spread evenly over half of a sphere. */
function spread(count: number): Vec3[] {
  return Array.from({ length: count }, (_, at) => {
    const z = (at + 0.5) / count, angle = at * Math.PI * (3 - Math.sqrt(5)), radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  });
}

/** The lowest and the highest of some points, three numbers each, along a direction. */
function extremes(points: ArrayLike<number>, [x, y, z]: Vec3): [Vec3, Vec3] {
  let [low, high, lowAt, highAt] = [Infinity, -Infinity, 0, 0];
  for (let at = 0; at < points.length; at += 3) {
    const height = x * points[at] + y * points[at + 1] + z * points[at + 2];
    if (height < low) low = height, lowAt = at;
    if (height > high) high = height, highAt = at;
  }
  return [lowAt, highAt].map((at) => [points[at], points[at + 1], points[at + 2]]) as [Vec3, Vec3];
}

function rangeOf(points: ArrayLike<number>, direction: Vec3): number[] {
  return extremes(points, direction).map((point) => dot(point, direction));
}

function outline(points: Flat[]): Flat[] {
  const half = (ordered: Flat[]): Flat[] => {
    const kept: Flat[] = [];
    for (const [x, y] of ordered) {
      while (kept.length > 1) {
        const [[ax, ay], [bx, by]] = kept.slice(-2);
        if ((bx - ax) * (y - ay) > (by - ay) * (x - ax)) break;
        kept.pop();
      }
      kept.push([x, y]);
    }
    return kept.slice(0, -1);
  };
  points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(points), ...half(points.toReversed())];
}

/** The frame of the least box that has `axis` as an edge: one of its sides lies along the outline seen from there. */
function frameAround(points: readonly Vec3[], axis: Vec3): Frame {
  const u = perpendicular(axis),
    v = cross(axis, u),
    corners = outline(points.map((point) => [dot(point, u), dot(point, v)]));
  const flat = corners.flatMap(([x, y]) => [x, y, 0]);
  let [least, best] = [Infinity, u];
  corners.forEach(([x, y], at) => {
    const [dx, dy] = unit([corners.at(at - 1)![0] - x, corners.at(at - 1)![1] - y, 0]);
    const [[a, b], [c, d]] = [rangeOf(flat, [dx, dy, 0]), rangeOf(flat, [-dy, dx, 0])], area = (b - a) * (d - c);
    if (area < least && (dx || dy)) [least, best] = [area, along(scale(u, dx), v, dy)];
  });
  return [best, cross(axis, best), axis];
}

/** From many starts, each edge of a box is tried in turn as the axis of a better one. */
function bestFrame(all: ArrayLike<number>): Frame {
  const outer = [...Object.values(AXES), ...spread(200)].flatMap((direction) => extremes(all, direction));
  const points = [...new Map(outer.map((point) => [point.join(), point])).values()], flat = points.flat();
  const sizeOf = (frame: Frame): number =>
    frame.map((axis) => rangeOf(flat, axis)).reduce((size, [low, high]) => size * (high - low + MARGIN), 1);
  let best = { frame: Object.values(AXES) as Frame, size: sizeOf(Object.values(AXES) as Frame) };
  for (const start of [...Object.values(AXES), ...spread(40)]) {
    let frame = frameAround(points, start);
    for (let round = 0; round < 8; round++) {
      const size = sizeOf(frame);
      if (size < best.size * (1 - 1e-9)) best = { frame, size };
      frame = frameAround(points, frame[round % 2]);
    }
  }
  return best.frame;
}

/**
 * A box around objects or paths that is near the least in volume. Its tilt comes from their wireframes. It touches
 * the corners of meshes and polyhedra, and around curved solids it is the box of the model turned that way.
 */
export function orientedBox(
  db: Database,
  paths: readonly string[],
  { air = true }: { air?: boolean } = {},
): OrientedBox {
  const { solids, lines } = db.wireframe(paths), kept = solids.filter(({ subtracted }) => !subtracted);
  const points = new Float64Array(kept.reduce((count, { lineCount }) => count + 6 * lineCount, 0));
  kept.reduce((at, { firstLine, lineCount }) => {
    points.set(lines.subarray(6 * firstLine, 6 * (firstLine + lineCount)), at);
    return at + 6 * lineCount;
  }, 0);
  checkGeometry(points.length > 0, `${paths.join(", ")} has nothing finite in it`);
  const isMesh = (name: string): boolean => {
    const { type } = db.entry(name)!;
    return type === "bot" && !db.get(name, type).mode?.startsWith("plate");
  };
  const byPoints = air && kept.every(({ path }) => isMesh(splitPath(path).at(-1)!));
  // A wireframe is only near its solid, so the box along the axes may yet be the smaller.
  const [sides] = [Object.values(AXES) as Frame, bestFrame(points)].map((frame) => {
    const ranges = byPoints ? frame.map((axis) => rangeOf(points, axis)) : turnedRanges(db, paths, frame, air);
    return frame.map((axis, at) => ({ axis, low: ranges[at][0], size: ranges[at][1] - ranges[at][0] }))
      .sort((a, b) => b.size - a.size);
  }).sort((a, b) => volumeOf(a) - volumeOf(b));
  if (dot(cross(sides[0].axis, sides[1].axis), sides[2].axis) < 0) {
    sides[2] = { axis: scale(sides[2].axis, -1), low: -sides[2].low - sides[2].size, size: sides[2].size };
  }
  return {
    corner: sides.reduce<Vec3>((corner, { axis, low }) => along(corner, axis, low), [0, 0, 0]),
    edges: sides.map(({ axis, size }) => scale(axis, size)) as Frame,
  };
}

function volumeOf(sides: readonly { size: number }[]): number {
  return sides.reduce((volume, { size }) => volume * (size + MARGIN), 1);
}

/** The range of some objects along each axis of a frame. */
function turnedRanges(db: Database, paths: readonly string[], frame: Frame, air: boolean): number[][] {
  const turn = [...frame.flatMap((axis) => [...axis, 0]), 0, 0, 0, 1];
  const members = paths.map((path) => ({
    name: splitPath(path).at(-1)!,
    matrix: multiply(turn, pathMatrix(db, path)),
  }));
  using scratch = scratchCopy(db, members.map(({ name }) => name));
  const top = `turned${firstFree((name) => scratch.has(name), (count) => `turned${count}`)}`;
  scratch.put(top, { type: "comb", members });
  using scene = scratch.scene([top], { air, skipUnsupported: true });
  checkGeometry(scene.extent, `${paths.join(", ")} has nothing finite in it`);
  return frame.map((_, axis) => [scene.extent!.min[axis], scene.extent!.max[axis]]);
}
