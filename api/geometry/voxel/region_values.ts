/** What each region of a scene puts into a grid, and how to read the grid. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { SceneContext } from "../scene/context.ts";
import { regionMaterials, someOf } from "../scene/region_materials.ts";
import type { LegendEntry, VoxelField, VoxelizeOptions } from "./types.ts";

const MAX_ID = 2 ** 32 - 1;

export interface RegionValues {
  /** For each region: its material id, its g/cm³ with `los`, and its `los` from 0 to 1. */
  materials: number[];
  densities: number[];
  los: number[];
  /** The ids of the materials that the options put first. */
  priority: number[];
  legends: { material: LegendEntry[]; region: LegendEntry[] };
  warnings: string[];
}

/** The values of the regions, with errors and warnings about whatever `fields` or the mixtures would show of them. */
export function regionValues(
  context: SceneContext,
  fields: readonly VoxelField[],
  mixtures: boolean,
  options: VoxelizeOptions,
): RegionValues {
  const { regions } = context.scene;
  const weighed = fields.includes("density") || Boolean(options.fractionMass);
  const labelled = fields.includes("material") || mixtures;
  const found = regionMaterials(context, options.densityFile, { optional: !weighed });
  const entries = new Map<number, LegendEntry>();
  const materials = regions.map((region, index) => {
    const { id, name, density } = found.materials[index];
    const value = id || region.materialId;
    if (value < 0 || value > MAX_ID) {
      if (!labelled) return 0;
      throw new BilletError("limit", `${region.path} has the material id ${value}; a grid holds 0 to ${MAX_ID}`);
    }
    if (value > 0 && !entries.has(value)) entries.set(value, { value, name: name ?? `material ${value}`, density });
    return value;
  });
  const matters = (warning: string): boolean =>
    weighed || (warning.startsWith("los is 0") ? mixtures : labelled && !warning.startsWith("no density"));
  const warnings = found.warnings.filter(matters);
  const unlabelled = regions.filter((_, index) => materials[index] === 0).map(({ path }) => path);
  if (unlabelled.length > 0 && fields.includes("material")) {
    warnings.push(`no material id, so 0 as in empty space: ${someOf(unlabelled)}`);
  }
  const material = [...entries.values()].sort((a, b) => a.value - b.value);
  const region = (fields.includes("region") ? regions : []).map(({ path, regionId, materialId }, index) => (
    { value: index + 1, name: path, regionId, materialId }
  ));
  return {
    materials,
    densities: found.materials.map(({ effectiveDensity }) => effectiveDensity ?? 0),
    los: regions.map(({ los }) => los / 100),
    priority: (options.priority ?? []).flatMap((wanted) => idsOf(wanted, material)),
    legends: { material, region },
    warnings,
  };
}

/** The material with an id, or those with a name. */
function idsOf(wanted: number | string, legend: readonly LegendEntry[]): number[] {
  const key = String(wanted).trim().toLowerCase();
  const byId = legend.filter(({ value }) => String(value) === key);
  const found = byId.length > 0 ? byId : legend.filter(({ name }) => name.toLowerCase() === key);
  if (found.length > 0) return found.map(({ value }) => value);
  const known = someOf(legend.map(({ value, name }) => `${value} (${name})`), 20) || "none";
  throw invalid(`the priority names the material ${wanted}, which the model lacks; it has ${known}`);
}
