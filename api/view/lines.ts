/** Helpers for flat arrays of coordinates, three numbers a point. */
import { pointAt } from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/vectors.ts";
import type { Bounds } from "../geometry/scene/types.ts";

/** The box around the points, if there are any. */
export function boundsOf(coordinates: ArrayLike<number>): Bounds | undefined {
  if (coordinates.length === 0) return undefined;
  const [min, max] = [pointAt(coordinates, 0), pointAt(coordinates, 0)];
  for (let at = 3; at < coordinates.length; at++) {
    min[at % 3] = Math.min(min[at % 3], coordinates[at]);
    max[at % 3] = Math.max(max[at % 3], coordinates[at]);
  }
  return { min, max };
}

/** The middle of a box, and its longest side. */
export function centerAndSize({ min, max }: Bounds): { center: Vec3; size: number } {
  return {
    center: min.map((low, axis) => (low + max[axis]) / 2) as Vec3,
    size: Math.max(...min.map((low, axis) => max[axis] - low)),
  };
}

/** The part of a line that is within -1 to 1 on the first `axes` axes, if any is. */
export function clipToCube(from: Vec3, to: Vec3, axes: number): [Vec3, Vec3] | undefined {
  let [enter, leave] = [0, 1];
  for (let axis = 0; axis < axes; axis++) {
    const step = to[axis] - from[axis];
    if (step === 0 && Math.abs(from[axis]) > 1) return undefined;
    if (step === 0) continue;
    const [low, high] = [(-1 - from[axis]) / step, (1 - from[axis]) / step];
    [enter, leave] = [Math.max(enter, Math.min(low, high)), Math.min(leave, Math.max(low, high))];
  }
  const at = (fraction: number): Vec3 => from.map((start, axis) => start + fraction * (to[axis] - start)) as Vec3;
  return enter <= leave ? [at(enter), at(leave)] : undefined;
}

export function cornersOf({ min, max }: Bounds): Vec3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => min.map((low, axis) => bits >> axis & 1 ? max[axis] : low) as Vec3);
}

/** Applies a matrix with no perspective to every point, in place. */
export function transformAll(m: Matrix, coordinates: Float64Array): Float64Array {
  for (let at = 0; at < coordinates.length; at += 3) {
    const x = coordinates[at], y = coordinates[at + 1], z = coordinates[at + 2];
    for (let row = 0; row < 3; row++) {
      coordinates[at + row] = (m[4 * row] * x + m[4 * row + 1] * y + m[4 * row + 2] * z + m[4 * row + 3]) / m[15];
    }
  }
  return coordinates;
}
