import { analysisCalls } from "../../../ffi/analysis_calls.ts";
import { between } from "../../support/checks.ts";
import type { SceneContext } from "../scene/context.ts";
import { passOf } from "./refine.ts";
import type { Overlap, OverlapOptions } from "./types.ts";

/** Rays across the scene's diagonal. */
const RAYS = 1024;

/** See `Scene.overlaps`. */
export async function overlaps(context: SceneContext, options: OverlapOptions): Promise<Overlap[]> {
  const minDepth = between("minDepth", options.minDepth ?? 0, 0, Infinity);
  const { value } = await analysisCalls.job("analysis.overlaps", passOf(context, options, RAYS), options);
  const path = (region: number): string => context.scene.regions[region].path;
  return value
    .filter(({ depth }) => depth > minDepth)
    .map((found): Overlap => ({ ...found, regions: [path(found.regions[0]), path(found.regions[1])] }))
    .sort((a, b) => b.volumeMm3 - a.volumeMm3);
}
