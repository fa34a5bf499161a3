/**
 * Makes painting in order give what a z-buffer gives. Triangles are painted from far to near, and each loses the parts
 * that lie behind one painted before it. That is exact even where faces cross or overlap in a cycle, and it cuts only
 * where the simple order is wrong. Lines and points come last, without their hidden parts.
 */
import {
  clip,
  type FramePrimitive,
  type FrameRecord,
  type FrameShape,
  type Point,
} from "../../../webgpu/frame_record.ts";
import { evaluate, type Row } from "../../../webgpu/projection.ts";

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
  far: number;
  near: number;
}

/** A triangle that has been painted. */
interface Occluder extends Box {
  /** Its three edges, positive inside, in pixels. */
  edges: Row[];
  /** Positive behind it, in units of depth. */
  surface: Row;
  /** Its place in the order of drawing. Of two at the same depth, the later shows. */
  order: number;
  /** The last query that met it, so that one in several cells is tried once. */
  query: number;
}

/** Depths that differ by less than this part of their size count as equal; positions are 32-bit floats. */
const SAME_DEPTH = 1e-6;
/** Pieces with less area or length than this, in pixels, are rounding errors. */
const SLIVER = 1e-4;
/** How far rounding may move a shared corner off its neighbour's edge. */
const ON_PLANE = 1e-12;

/** The shapes to paint, in order. A triangle that was cut comes back as convex polygons. */
export function removeHiddenSurfaces({ shapes, width, height }: FrameRecord): FrameShape[] {
  const painted = new Occluders(width, height, shapes.length);
  const visible: FrameShape[] = [];
  let run: { shape: FramePrimitive; order: number; rank: number }[] = [];
  const paintRun = (): void => {
    for (const { shape, order } of run.sort((a, b) => a.rank - b.rank)) {
      for (const vertices of painted.visibleParts(shape, order)) visible.push({ ...shape, vertices });
      if (shape.type === "triangle") painted.add(shape.vertices as Point[], order);
    }
    run = [];
  };
  shapes.forEach((shape, order) => {
    if ("depthTest" in shape && shape.depthTest) {
      // Depth ends at 1, so lines and points follow all triangles and keep their order, which keeps curves joined.
      const rank = shape.type === "triangle" ? shape.vertices.reduce((sum, vertex) => sum + vertex[2], 0) / 3 : 2;
      run.push({ shape, order, rank });
    } else {
      paintRun();
      visible.push(shape);
    }
  });
  paintRun();
  return visible;
}

/** Triangles, filed in a grid over the page. */
class Occluders {
  readonly #cells: Occluder[][];
  readonly #side: number;
  readonly #width: number;
  readonly #height: number;
  #query = 0;

  constructor(width: number, height: number, count: number) {
    [this.#width, this.#height] = [width, height];
    this.#side = Math.min(Math.ceil(Math.sqrt(count / 8)) + 1, 256);
    this.#cells = Array.from({ length: this.#side ** 2 }, () => []);
  }

  add(corners: Point[], order: number): void {
    const area = signedArea(corners);
    if (Math.abs(area) < SLIVER) return;
    const edges = corners.map(([x, y], index) => {
      const [toX, toY] = corners[(index + 1) % 3];
      const scale = Math.sign(area) / Math.hypot(toX - x, toY - y);
      return [(y - toY) * scale, (toX - x) * scale, 0, (x * toY - toX * y) * scale];
    });
    const [[x0, y0, z0], [x1, y1, z1], [x2, y2, z2]] = corners;
    const alongX = ((z1 - z0) * (y2 - y0) - (z2 - z0) * (y1 - y0)) / (2 * area);
    const alongY = ((z2 - z0) * (x1 - x0) - (z1 - z0) * (x2 - x0)) / (2 * area);
    const surface = [alongX, alongY, -1, z0 - alongX * x0 - alongY * y0];
    const occluder = { ...boxOf(corners), edges, surface, order, query: 0 };
    for (const cell of this.#cellsUnder(occluder)) cell.push(occluder);
  }

  visibleParts(shape: FramePrimitive, order: number): Point[][] {
    const closed = shape.type === "triangle";
    const corners = shape.vertices as Point[];
    let parts = [corners];
    const box = boxOf(corners);
    const query = ++this.#query;
    const tolerance = SAME_DEPTH * box.near;
    for (const cell of this.#cellsUnder(box)) {
      for (const occluder of cell) {
        if (occluder.query === query || occluder.near < box.far - tolerance || !overlap(occluder, box)) continue;
        occluder.query = query;
        const [x, y, z, offset] = occluder.surface;
        // Like the display, push a face back by a pixel's worth of its slope, so that lines which lie on it show.
        const bias = closed
          ? (occluder.order > order ? -tolerance : tolerance)
          : tolerance + Math.max(Math.abs(x), Math.abs(y));
        const shadow = [[x, y, z, offset - bias], ...occluder.edges];
        if (shadow.some((plane) => misses(corners, plane))) continue;
        parts = parts.flatMap((part) => outside(part, shadow, closed));
        if (parts.length === 0) return parts;
      }
    }
    return parts;
  }

  #cellsUnder({ left, right, top, bottom }: Box): Occluder[][] {
    const index = (at: number, size: number): number =>
      Math.max(0, Math.min(this.#side - 1, Math.floor(at / size * this.#side)));
    const cells = [];
    for (let row = index(top, this.#height); row <= index(bottom, this.#height); row++) {
      for (let column = index(left, this.#width); column <= index(right, this.#width); column++) {
        cells.push(this.#cells[row * this.#side + column]);
      }
    }
    return cells;
  }
}

/** What is left of a point, line or convex polygon outside the region on the positive side of all the planes. */
function outside(part: Point[], planes: Row[], closed: boolean): Point[][] {
  const stages = [part];
  for (const plane of planes) {
    const inside = clip(stages.at(-1)!, plane, closed);
    if (isNegligible(inside, part.length)) return [part];
    stages.push(inside);
  }
  return planes.flatMap((plane, index) => {
    if (stages[index + 1] === stages[index]) return [];
    const rest = clip(stages[index], plane.map((value) => -value), closed);
    return isNegligible(rest, part.length) ? [] : [rest];
  });
}

/** Whether nothing is on the plane's positive side. This settles most pairs, such as neighbours, without clipping. */
function misses(points: Point[], plane: Row): boolean {
  for (const point of points) if (evaluate(plane, point[0], point[1], point[2]) > ON_PLANE) return false;
  return points.length > 2 || points.every((point) => evaluate(plane, ...point) < 0);
}

function isNegligible(points: Point[], formerCorners: number): boolean {
  if (points.length < Math.min(formerCorners, 3)) return true;
  if (formerCorners > 2) return Math.abs(signedArea(points)) < SLIVER;
  return formerCorners === 2 && Math.hypot(points[1][0] - points[0][0], points[1][1] - points[0][1]) < SLIVER;
}

function signedArea(points: Point[]): number {
  const [x, y] = points[0];
  let sum = 0;
  for (let at = 2; at < points.length; at++) {
    sum += (points[at - 1][0] - x) * (points[at][1] - y) - (points[at][0] - x) * (points[at - 1][1] - y);
  }
  return sum / 2;
}

function boxOf(points: Point[]): Box {
  const [xs, ys, depths] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const [left, top, far] = [Math.min(...xs), Math.min(...ys), Math.min(...depths)];
  return { left, right: Math.max(...xs), top, bottom: Math.max(...ys), far, near: Math.max(...depths) };
}

function overlap(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}
