/** Meshes the regions of a tree a few at a time, so that they can be shown as they come. */
import type { Database } from "../../geometry/database.ts";
import { invert, multiply } from "../../geometry/math/matrix.ts";
import type { ModelTree, TreeNode } from "../model_tree.ts";
import { placed, SMOOTH_DEGREES, type Surface, surfaceOf } from "./surface.ts";

/** Past this many triangles, which take over a gigabyte once drawn, no more regions are meshed. */
const MOST_TRIANGLES = 10_000_000;
/** A job is given as many objects as take about this long. */
const JOB_MS = 250;
/** With two jobs at once, the cores are not idle while one waits for its slowest region. */
const LANES = 2;
const HEAD_START_MS = 10;

export interface MeshingOptions {
  /** The furthest that a triangle may be from the surface, in millimetres. */
  tolerance: number;
  /** How much a region matters: the highest come first, and one below zero is left out. */
  rank(region: number): number;
  signal: AbortSignal;
  /** Told of regions that are done. One with no volume has no surface. */
  onDone(done: Map<number, Surface | undefined>): void;
  onWarning(message: string): void;
}

/** Each object is meshed once, in the first place that it is used, and copied to the others. */
export async function meshRegions(db: Database, tree: ModelTree, options: MeshingOptions): Promise<void> {
  const { tolerance, rank, signal, onDone, onWarning } = options;
  // The frame that is due goes first: the jobs take every core.
  await new Promise((resolve) => setTimeout(resolve, HEAD_START_MS));
  const ranks = new Map<TreeNode, number>();
  tree.leaves.forEach((leaf, region) => {
    const unit = leaf.cutter ?? leaf;
    ranks.set(unit, Math.max(rank(region), ranks.get(unit) ?? -1));
  });
  const waiting = [...Map.groupBy(ranks.keys(), ({ name }) => name).values()]
    .map((uses) => ({ uses, rank: uses.reduce((most, use) => Math.max(most, ranks.get(use)!), -1) }))
    .filter(({ rank }) => rank >= 0).sort((a, b) => b.rank - a.rank).map(({ uses }) => uses);
  let triangleCount = 0;

  const mesh = async (batch: TreeNode[][]): Promise<void> => {
    const request = { tolerance, angle: SMOOTH_DEGREES, skipUnsupported: true, signal };
    const { regions } = await db.facetize(batch.map(([{ path }]) => path), request);
    signal.throwIfAborted();
    const [byPath, done] = [Map.groupBy(regions, ({ path }) => path), new Map<number, Surface | undefined>()];
    for (const uses of batch) {
      const [{ first, end, matrix }] = uses, back = uses.length > 1 ? invert(matrix) : undefined;
      for (let region = first; region < end; region++) {
        const found = byPath.get(tree.leaves[region].path)?.shift();
        const surface = found && surfaceOf(found.vertices, found.triangles, found.traced);
        for (const use of uses) {
          if ((triangleCount += found?.triangleCount ?? 0) > MOST_TRIANGLES) break;
          const copy = surface && use !== uses[0] ? placed(surface, multiply(use.matrix, back)) : surface;
          done.set(use.first + region - first, copy);
        }
      }
    }
    onDone(done);
  };
  /** One object that fails does not take the others with it. */
  const attempt = async (batch: TreeNode[][]): Promise<void> => {
    try {
      await mesh(batch);
    } catch (error) {
      if (signal.aborted || !(error instanceof Error)) throw error;
      if (batch.length === 1) return onWarning(`${batch[0][0].path} cannot be shaded: ${error.message}`);
      await attempt(batch.slice(0, batch.length >> 1));
      await attempt(batch.slice(batch.length >> 1));
    }
  };
  await Promise.all(Array.from({ length: LANES }, async () => {
    const fewest = Math.max(2, navigator.hardwareConcurrency);
    for (let size = fewest; waiting.length > 0 && triangleCount <= MOST_TRIANGLES;) {
      const start = performance.now();
      await attempt(waiting.splice(0, size));
      size = Math.max(fewest, Math.round(size * Math.min(4, JOB_MS / (performance.now() - start))));
    }
  }));
  if (triangleCount > MOST_TRIANGLES) {
    onWarning(`shading takes over ${MOST_TRIANGLES} triangles, so the smallest regions stay as wireframes`);
  }
}
