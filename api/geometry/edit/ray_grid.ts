/** Rays along the three axes through a box. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Scene } from "../scene.ts";
import type { Bounds } from "../scene/types.ts";

/** The most rays of one sampling. */
const MOST_RAYS = 100_000_000;
const BATCH = 16_384;

/** The box of a scene that has something finite in it, and nothing infinite. */
export function finiteExtent(scene: Scene): Bounds {
  if (scene.extent && !scene.infinite) return scene.extent;
  throw new BilletError("invalid-geometry", `${scene.objects.join(", ")} has no finite volume`);
}

/**
 * Batches of rays that are `spacing` apart and start before the box. They are a little off the middles of their cells,
 * so that none runs along a face at a round distance.
 */
export function* gridRays({ min, max }: Bounds, spacing: number): Generator<Float64Array> {
  if (!(spacing > 0)) throw new BilletError("invalid-argument", `the spacing must be above zero, not ${spacing}`);
  const counts = min.map((low, axis) => Math.max(1, Math.ceil((max[axis] - low) / spacing)));
  if (counts[0] * counts[1] + counts[1] * counts[2] + counts[2] * counts[0] > MOST_RAYS) {
    throw new BilletError("limit", `a spacing of ${spacing} mm takes over ${MOST_RAYS} rays`);
  }
  const place = (axis: number, cell: number): number =>
    (min[axis] + max[axis]) / 2 + (cell + 0.5 + Math.SQRT2 * (axis + 1) / 1000 - counts[axis] / 2) * spacing;
  for (const [axis, u, v] of [[0, 1, 2], [1, 2, 0], [2, 0, 1]]) {
    for (let first = 0, total = counts[u] * counts[v]; first < total; first += BATCH) {
      const rays = new Float64Array(6 * Math.min(BATCH, total - first));
      for (let at = 0, ray = first; at < rays.length; at += 6, ray++) {
        rays[at + axis] = min[axis] - 1;
        rays[at + u] = place(u, ray % counts[u]);
        rays[at + v] = place(v, Math.floor(ray / counts[u]));
        rays[at + 3 + axis] = 1;
      }
      yield rays;
    }
  }
}
