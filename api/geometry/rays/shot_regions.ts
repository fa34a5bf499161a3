/** What the jobs on chosen rays share: the regions' materials, and the checks of their input. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Doubts, Work } from "../../../ffi/rays_calls.ts";
import { threadCount } from "../../support/checks.ts";
import type { SceneContext } from "../scene/context.ts";
import { regionMaterials } from "../scene/region_materials.ts";
import type { RayJobOptions, ShotRegion } from "./shotline_types.ts";

/** Centimetres in a millimetre. */
export const CM_PER_MM = 0.1;

/** The regions of a scene with their materials, and warnings that name those that will weigh nothing. */
export interface ShotRegions {
  regions: (ShotRegion & { path: string })[];
  warnings: string[];
}

/** It is an error if no region has a density, unless that is `optional`. */
export function shotRegions(context: SceneContext, densityFile: string | undefined, optional = true): ShotRegions {
  const { materials, warnings } = regionMaterials(context, densityFile, { optional });
  const regions = context.scene.regions.map(({ path, regionId, airCode, los }, index) => {
    const { id, name, density } = materials[index];
    return { path, regionId, airCode, materialId: id, material: name ?? null, density: density ?? null, los };
  });
  return { regions, warnings };
}

/** The g/cm² that a millimetre of a region adds; null if it has no density. */
export function arealWeight({ density, los }: ShotRegion): number | null {
  if (los < 0) throw invalid(`a region's los must not be negative, as ${los} is`);
  return density === null ? null : density * los / 100 * CM_PER_MM;
}

/** What the rays of each kind of doubt cross. */
const CROSSED: Record<keyof Doubts, string> = {
  unweighed: "regions with no density, which count as empty",
  disputed: "overlapping regions, where only the first in the tree counts",
  sheets: "surfaces with no thickness, such as meshes in `surface` mode, which count as empty",
};

/** A warning for each kind of doubt. `shareOf` gives the share of the rays that have it, and the words for those rays. */
export function doubtWarnings(shareOf: (kind: keyof Doubts) => [number, string]): string[] {
  return (Object.keys(CROSSED) as (keyof Doubts)[]).flatMap((kind) => {
    const [share, rays] = shareOf(kind);
    return share > 0 ? [`${percent(share)} of ${rays} cross ${CROSSED[kind]}`] : [];
  });
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

export function workOf({ handle }: SceneContext, { threads }: RayJobOptions): Work {
  return { scene: handle, threads: threadCount(threads) ?? null };
}

/** Checks that `numbers` is an array of whole items, such as rays or points. */
export function itemsOf(numbers: Float64Array, size: number, item: string): Float64Array {
  if (numbers instanceof Float64Array && numbers.length % size === 0) return numbers;
  throw invalid(`${item}s must be a Float64Array of ${size} numbers a ${item}`);
}
