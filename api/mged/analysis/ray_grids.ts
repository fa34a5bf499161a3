/** Grids of parallel rays over a whole scene, shot a few rows at a time. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { along } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Shotlines } from "../../geometry/rays/shotlines.ts";
import { type Axes, cellsOver, centerOf, cornersSeen, reachOf } from "../../geometry/rays/view_grid.ts";
import type { Scene } from "../../geometry/scene.ts";
import { centerAndSize } from "../../view/lines.ts";

const BATCH = 1 << 16;
const MOST_RAYS = 2 ** 34;

/** Some rows of a grid. */
export interface RayBatch {
  lines: Shotlines;
  /** The point that is some millimetres along a ray. */
  pointOn(ray: number, distance: number): Vec3;
}

/** The three views along the axes of one. */
export function threeViews({ right, up, direction }: Axes): Axes[] {
  return [{ right, up, direction }, { right: direction, up: right, direction: up }, {
    right: up,
    up: direction,
    direction: right,
  }];
}

/** Along x, y and z. */
export const AXIS_VIEWS: Axes[] = threeViews({ right: [0, 0, 1], up: [0, 1, 0], direction: [1, 0, 0] });

/** The spacing that puts so many rays across the scene's longest side. */
export function spacingFor(scene: Scene, raysAcross: number): number {
  return (centerAndSize(scene.extent ?? scene.bounds).size || 1) / raysAcross;
}

/** Shoots through the middle of each cell, for each view in turn. `spacing` may differ across and up. */
export async function* shootGrids(
  scene: Scene,
  views: readonly Axes[],
  spacing: number | [across: number, up: number],
  signal: AbortSignal,
): AsyncGenerator<RayBatch> {
  const [center, [step, rise]] = [centerOf(scene), typeof spacing === "number" ? [spacing, spacing] : spacing];
  for (const view of views) {
    const [across, upward, deep] = reachOf(cornersSeen(scene, center, view)), { right, up, direction } = view;
    const [width, height] = [cellsOver(across, step), cellsOver(upward, rise)];
    if (!(width * height <= MOST_RAYS)) {
      throw new BilletError("limit", `a spacing of ${step} mm needs ${width} × ${height} rays; the limit is 2^34`);
    }
    const middle = along(center, direction, -Math.ceil(deep + 1));
    for (let first = 0; first < width * height; first += BATCH) {
      const rays = new Float64Array(6 * Math.min(BATCH, width * height - first));
      for (let at = 0, cell = first; at < rays.length; at += 6, cell++) {
        const [x, y] = [(cell % width + (1 - width) / 2) * step, (Math.floor(cell / width) + (1 - height) / 2) * rise];
        for (let axis = 0; axis < 3; axis++) {
          rays[at + axis] = middle[axis] + x * right[axis] + y * up[axis];
          rays[at + 3 + axis] = direction[axis];
        }
      }
      yield {
        lines: await scene.shotlines(rays, { signal }),
        pointOn: (ray, distance) => along([rays[6 * ray], rays[6 * ray + 1], rays[6 * ray + 2]], direction, distance),
      };
    }
  }
}
