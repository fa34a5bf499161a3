/** Grid coordinates: millimetres right of and above the place where the model's origin is seen. */
import type { Vec2, Vec3 } from "../geometry/objects/vectors.ts";
import type { View } from "./view.ts";

/** Rows and columns of dots, square to the line of sight. */
export interface Grid {
  /** A model point at which a dot is seen. */
  anchor: Vec3;
  /** Millimetres between dots, across and up. */
  spacing: Vec2;
  /** The dots from one marked line to the next, across and up. */
  major: Vec2;
}

/** No more dots than this are drawn across the view. */
const MOST_ACROSS = 400;

export function viewToGrid(view: View, [x, y]: Vec3): Vec2 {
  const origin = view.toView([0, 0, 0]);
  return [(x - origin[0]) * view.size / 2, (y - origin[1]) * view.size / 2];
}

/** The view point is as deep as the model's origin. */
export function gridToView(view: View, [h, v]: Vec2): Vec3 {
  const [x, y, z] = view.toView([0, 0, 0]);
  return [x + 2 * h / view.size, y + 2 * v / view.size, z];
}

/** The view point moved, at the same depth, to the nearest dot. */
export function snapToGrid(view: View, { anchor, spacing }: Grid, point: Vec3): Vec3 {
  const seen = view.toView(anchor);
  const snap = (axis: number): number => {
    const step = 2 * spacing[axis] / view.size;
    return seen[axis] + step * Math.round((point[axis] - seen[axis]) / step);
  };
  return [snap(0), snap(1), point[2]];
}

/** The dots along the marked lines, in view coordinates out to 1 across and `halfHeight` up; none if they are too dense. */
export function gridDots(view: View, { anchor, spacing, major }: Grid, halfHeight: number): Vec2[] {
  if (view.size / Math.min(...spacing) > MOST_ACROSS) return [];
  const seen = view.toView(anchor);
  const [columns, rows] = [1, halfHeight].map((reach, axis) => {
    const step = 2 * spacing[axis] / view.size;
    const first = Math.ceil((-reach - seen[axis]) / step);
    return Array.from({ length: Math.floor((reach - seen[axis]) / step) - first + 1 }, (_, index) => ({
      at: seen[axis] + (first + index) * step,
      marked: (first + index) % major[axis] === 0,
    }));
  });
  return rows.flatMap((row) =>
    columns.filter(({ marked }) => marked || row.marked).map(({ at }): Vec2 => [at, row.at])
  );
}
