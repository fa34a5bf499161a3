import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { loose } from "../materials/region_density.ts";
import { someOf } from "../scene/region_materials.ts";
import { arealWeight, type ShotRegions } from "./shot_regions.ts";
import type { ShotRegion } from "./shotline_types.ts";
import type { Attenuation } from "./xray_types.ts";

/** The optical depth of a millimetre of each region, and warnings. A region that has none is an error. */
export function opticalWeights(
  regions: ShotRegions["regions"],
  attenuation: readonly Attenuation[],
): { weights: number[]; warnings: string[] } {
  attenuation.forEach(check);
  const fits = ({ material }: Attenuation, region: ShotRegion): boolean =>
    typeof material === "string" ? loose(material) === loose(region.material ?? "") : material === region.materialId;
  const general = attenuation.findLast(({ material }) => material === undefined);
  const rows = regions.map((region) => attenuation.findLast((row) => fits(row, region)) ?? general);
  const weights = regions.map((region, index) => {
    const { linear, mass } = rows[index] ?? {};
    if (linear !== undefined) return linear * arealWeight({ ...region, density: 1 })!;
    return mass === 0 ? 0 : (mass ?? NaN) * (arealWeight(region) ?? NaN);
  });
  const materialsOf = (test: (index: number) => boolean): string =>
    someOf([...new Set(regions.filter((_, index) => test(index)).map(nameOf))]);
  const [lacking, light] = [materialsOf((index) => !rows[index]), materialsOf((index) => Number.isNaN(weights[index]))];
  if (lacking) throw new BilletError("not-found", `no attenuation for material ${lacking}; give 0/cm to leave one out`);
  if (light) throw new BilletError("not-found", `no density for material ${light}, so it needs an attenuation in 1/cm`);
  const unused = attenuation.filter((row) => row.material !== undefined && !regions.some((each) => fits(row, each)));
  const hollow = regions.filter(({ los }) => los === 0).map(({ path }) => path);
  // With no general coefficient, a misspelt name has already been an error.
  const warnings = general && unused.length > 0
    ? [`no region is of material ${someOf(unused.map(({ material }) => `${material}`))}`]
    : [];
  if (hollow.length > 0) warnings.push(`los is 0 or absent, so nothing is attenuated in ${someOf(hollow)}`);
  return { weights, warnings };
}

function nameOf({ materialId, material }: ShotRegion): string {
  return material === null ? `${materialId}` : `${materialId} (${material})`;
}

function check({ material, linear, mass }: Attenuation): void {
  const value = linear ?? mass ?? NaN;
  if (Number.isFinite(value) && value >= 0 && (linear === undefined || mass === undefined)) return;
  throw invalid(`the attenuation of ${material ?? "all materials"} must be one of linear and mass, and at least 0`);
}
