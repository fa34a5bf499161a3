import { analysisCalls } from "../../../ffi/analysis_calls.ts";
import { triple } from "../../support/checks.ts";
import { scale } from "../math/vector.ts";
import { towardsEye } from "../render/framing.ts";
import type { SceneContext } from "../scene/context.ts";
import { mean, refine, sum } from "./refine.ts";
import type { AreaOptions, AreaReport } from "./types.ts";

/** See `Scene.presentedArea`. */
export async function presentedArea(context: SceneContext, options: AreaOptions): Promise<AreaReport> {
  const direction = triple(
    "direction",
    options.direction ?? scale(towardsEye(options.azimuth ?? 0, options.elevation ?? 0), -1),
  );
  const { result, accuracy } = await refine(
    context,
    options,
    async (pass) => (await analysisCalls.job("analysis.areas", [pass, direction], options)).value,
    (areas) => [[0, 1, 2].map((grid) => sum(areas.map((three) => three[grid])))],
  );
  const regions = result
    .map((three, index) => ({ path: context.scene.regions[index].path, areaMm2: mean(three) }))
    .filter(({ areaMm2 }) => areaMm2 > 0)
    .sort((a, b) => b.areaMm2 - a.areaMm2);
  return { areaMm2: sum(regions.map(({ areaMm2 }) => areaMm2)), regions, ...accuracy };
}
