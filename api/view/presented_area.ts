import { transformPoint } from "../geometry/math/matrix.ts";
import type { Vec3 } from "../geometry/objects/vectors.ts";
import type { Scene } from "../geometry/scene.ts";
import { boundsOf, cornersOf } from "./lines.ts";
import type { View } from "./view.ts";

const ROWS_AT_ONCE = 64;

/** The area in square millimetres that a scene covers, seen along the view, from a square of `rays` by `rays` rays. */
export async function presentedArea(scene: Scene, view: View, rays: number, signal?: AbortSignal): Promise<number> {
  if (!scene.extent) return 0;
  const { min, max } = boundsOf(cornersOf(scene.extent).flatMap((corner) => transformPoint(view.rotation, corner)))!;
  const [[right, up, back], width, height] = [view.axes, (max[0] - min[0]) / rays, (max[1] - min[1]) / rays];
  let hits = 0;
  for (let first = 0; first < rays; first += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, rays - first) * rays;
    const batch = new Float64Array(6 * count);
    for (let ray = 0; ray < count; ray++) {
      // Rays are spread within their cells, so that an edge along a row or column is not rounded the same way throughout.
      const [row, column] = [first + Math.floor(ray / rays), ray % rays];
      const at: Vec3 = [
        min[0] + (column + scatter(row)) * width,
        min[1] + (row + scatter(column)) * height,
        max[2] + 1,
      ];
      for (let axis = 0; axis < 3; axis++) {
        batch[6 * ray + axis] = at[0] * right[axis] + at[1] * up[axis] + at[2] * back[axis];
        batch[6 * ray + 3 + axis] = -back[axis];
      }
    }
    const { offsets } = scene.shoot(batch);
    for (let ray = 0; ray < count; ray++) if (offsets[ray + 1] > offsets[ray]) hits++;
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
  }
  return hits * width * height;
}

/** Fractions that the golden ratio spreads evenly. */
function scatter(index: number): number {
  return (0.5 + index * (Math.sqrt(5) - 1) / 2) % 1;
}
