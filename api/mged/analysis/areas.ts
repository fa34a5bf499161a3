/** Areas by region, from grids of rays. */
import { add, scale } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { type Axes, axesOf } from "../../geometry/rays/view_grid.ts";
import type { Scene } from "../../geometry/scene.ts";
import { shootGrids, threeViews } from "./ray_grids.ts";

/** Three turns that no model is likely to be lined up with. */
const SLANTS = [[17, 23], [49, 61], [73, 37]];

/**
 * Three estimates of each region's surface, in mm². A patch whose normal has the parts a, b and c along three square
 * views meets |a| + |b| + |c| of their rays for each cell of its area, so each crossing counts for the inverse of that.
 */
export async function surfaceAreas(scene: Scene, spacing: number, signal: AbortSignal): Promise<Float64Array[]> {
  return await Array.fromAsync(SLANTS, async ([azimuth, elevation]) => {
    const views = threeViews(axesOf(scene, { azimuth, elevation })), areas = new Float64Array(scene.regions.length);
    const share = (normals: Float64Array, at: number): number => {
      let rays = 0;
      for (const { direction: [x, y, z] } of views) {
        rays += Math.abs(x * normals[at] + y * normals[at + 1] + z * normals[at + 2]);
      }
      return rays > 0 ? spacing * spacing / rays : 0;
    };
    for await (const { lines: { regions, normals, exitNormals } } of shootGrids(scene, views, spacing, signal)) {
      regions.forEach((region, hit) => areas[region] += share(normals, 3 * hit) + share(exitNormals, 3 * hit));
    }
    return areas;
  });
}

/** The rays that meet something, and the sum of the points at which they first do. */
export class Tally {
  rays = 0;
  #sum: Vec3 = [0, 0, 0];
  #lastRay = -1;

  get center(): Vec3 | undefined {
    return this.rays > 0 ? scale(this.#sum, 1 / this.rays) : undefined;
  }

  /** A ray counts once. */
  count(ray: number, point: Vec3): void {
    if (ray === this.#lastRay) return;
    [this.#lastRay, this.#sum] = [ray, add(this.#sum, point)];
    this.rays++;
  }
}

/** What an object presents to a view, and the part of that in front of all else. */
export type Seen = Record<"presented" | "exposed", Tally>;

/** By name, what rays along a view meet of each region and of each combination above one; and what they meet first. */
export async function seenAreas(
  scene: Scene,
  view: Axes,
  spacing: [number, number],
  signal: AbortSignal,
): Promise<{ regions: Map<string, Seen>; assemblies: Map<string, Seen>; whole: Tally }> {
  const [regions, assemblies, whole] = [new Map<string, Seen>(), new Map<string, Seen>(), new Tally()];
  const holders = scene.regions.map(({ path }) =>
    path.split("/").slice(1).map((name, at, all) => {
      const table = at === all.length - 1 ? regions : assemblies;
      return table.get(name) ?? table.set(name, { presented: new Tally(), exposed: new Tally() }).get(name)!;
    })
  );
  let number = 0;
  for await (
    const { lines: { count, offsets, regions, distances }, pointOn } of shootGrids(scene, [view], spacing, signal)
  ) {
    for (let ray = 0; ray < count; ray++, number++) {
      for (let hit = offsets[ray]; hit < offsets[ray + 1]; hit++) {
        const [point, inFront] = [pointOn(ray, distances[2 * hit]), hit === offsets[ray]];
        whole.count(number, point);
        for (const { presented, exposed } of holders[regions[hit]]) {
          presented.count(number, point);
          if (inFront) exposed.count(number, point);
        }
      }
    }
  }
  return { regions, assemblies, whole };
}
