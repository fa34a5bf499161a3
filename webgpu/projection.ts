/**
 * From model coordinates to the screen. Matrices are 16 numbers, row by row, and act on column vectors, as BRL-CAD's do.
 * In view coordinates x runs from -1 to 1 across the display, y is up in the same unit, and z points at the viewer.
 */
import type { Frame, GeometryItem } from "./frame.ts";

/** The four coefficients of a linear function of a point: one row of a matrix, or a plane. */
export type Row = readonly number[];

/** How one item reaches the screen. */
export interface Projection {
  /** The rows that give clip x, y, depth and w. Depth ÷ w runs from 0 (far) to 1 (near). */
  rows: Row[];
  /** Only what is on the positive side of all of these is drawn. */
  planes: Row[];
  /** The unit vector toward the light, in model coordinates. */
  light: number[];
}

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
/** The part of a colour that a face turned edge-on to the light keeps. */
export const AMBIENT = 0.3;
/** `bounds` counts this many units from the centre of the display to its edge. */
const BOUNDS_UNIT = 2047;
/** Where perspective mode puts the eye on the view's z axis. */
const EYE_DISTANCE = 3;
/** The near plane of a perspective, as a part of the distance to the farthest point. */
const NEAR = 1e-5;
const LIGHT_IN_VIEW = [-0.15, 0.33, 0.932];

/** The value of a row at a point. */
export function evaluate(row: Row, x: number, y: number, z: number): number {
  return row[0] * x + row[1] * y + row[2] * z + row[3];
}

/** The projection of each drawable of a frame. They share a depth scale that just holds them all. */
export function projectFrame({ items, width, height }: Frame): Map<GeometryItem, Projection> {
  const views = items.filter((item) => item.type === "geometry").map((item) => {
    return { item, rows: viewRows(item, width / height) };
  });
  let [low, high, farthest] = [-1, 1, 0];
  for (const { item, rows: [, , z, w] } of views) {
    if (item.drawable.vertexCount === 0) continue;
    if (converges(w)) farthest = Math.max(farthest, extent(w, item)[1]);
    else {
      const [from, to] = extent(scale(z, 1 / w[3]), item);
      if (Number.isFinite(to - from)) [low, high] = [Math.min(low, from), Math.max(high, to)];
    }
  }
  const span = 1.02 * (high - low), back = low - 0.01 * (high - low);
  return new Map(views.map(({ item, rows }) => {
    const [x, y, z, w] = rows;
    const depth = converges(w) ? [0, 0, 0, NEAR * farthest] : scale(add(z, w, -back), 1 / span);
    return [item, { rows: [x, y, depth, w], planes: planesOf(item, rows), light: lightOf(x, y) }];
  }));
}

function viewRows({ matrix, perspective }: GeometryItem, aspect: number): Row[] {
  const [x, y, z, w] = [0, 4, 8, 12].map((start) => (matrix ?? IDENTITY).slice(start, start + 4));
  if (!matrix) return [x, y, z, w];
  return [x, scale(y, aspect), z, perspective && !converges(w) ? add(w, z, -1 / EYE_DISTANCE) : w];
}

function planesOf({ bounds, clipPlane }: GeometryItem, rows: Row[]): Row[] {
  const box = (bounds ?? []).map((limit, side) => {
    return scale(add(rows[side >> 1], rows[3], -limit / BOUNDS_UNIT), side % 2 ? -1 : 1);
  });
  return clipPlane ? [...box, clipPlane] : box;
}

function lightOf(x: Row, y: Row): number[] {
  const [right, up] = [x, y].map((row) => scale(row, 1 / (Math.hypot(row[0], row[1], row[2]) || 1)));
  return [0, 1, 2].map((axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    const toward = right[next] * up[last] - right[last] * up[next];
    return LIGHT_IN_VIEW[0] * right[axis] + LIGHT_IN_VIEW[1] * up[axis] + LIGHT_IN_VIEW[2] * toward;
  });
}

/** The least and the greatest value of a row over the box of an item. */
function extent(row: Row, { drawable: { min, max } }: GeometryItem): [number, number] {
  const at = (toward: number): number => {
    const [x, y, z] = [0, 1, 2].map((axis) => (row[axis] * toward > 0 ? max : min)[axis]);
    return evaluate(row, x, y, z);
  };
  return [at(-1), at(1)];
}

function converges(w: Row): boolean {
  return w[0] !== 0 || w[1] !== 0 || w[2] !== 0;
}

function scale(row: Row, factor: number): Row {
  return row.map((value) => value * factor);
}

function add(row: Row, other: Row, factor: number): Row {
  return row.map((value, index) => value + factor * other[index]);
}
