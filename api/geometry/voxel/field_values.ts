import { BilletError } from "../../../ffi/billet_error.ts";
import { regionDensities } from "../materials/region_density.ts";
import type { SceneContext } from "../scene/context.ts";
import { regionMaterials, someOf } from "../scene/region_materials.ts";
import type { LegendEntry, VoxelField } from "./types.ts";

/** What each region of a scene puts into a grid, and how to read the grid. */
export interface FieldValues {
  labels?: number[];
  densities?: number[];
  legend: LegendEntry[];
  warnings: string[];
}

/** The values of a field that tells regions apart. */
export function fieldValues(context: SceneContext, field: VoxelField, densityFile?: string): FieldValues {
  const { regions } = context.scene;
  if (field === "region") {
    const legend = regions.map(({ path, regionId, materialId }, index) => (
      { value: index + 1, name: path, regionId, materialId }
    ));
    return { labels: legend.map(({ value }) => value), legend, warnings: [] };
  }
  if (field === "density") {
    const { materials, warnings } = regionMaterials(context, densityFile);
    return { densities: materials.map((material) => material.effectiveDensity ?? 0), legend: [], warnings };
  }
  const warnings: string[] = [];
  const densityOf = regionDensities(context.database, { file: densityFile, onWarning: (text) => warnings.push(text) });
  const entries = new Map<number, LegendEntry>();
  const labels = regions.map((region) => {
    const material = densityOf(region);
    const value = material?.id || region.materialId;
    if (value < 0 || value >= 2 ** 32) {
      throw new BilletError("limit", `${region.path} has the material id ${value}; a grid holds 0 to 4294967295`);
    }
    if (value > 0 && !entries.has(value)) {
      entries.set(value, {
        value,
        name: material?.name ?? region.materialName ?? `material ${value}`,
        density: material?.density,
      });
    }
    return value;
  });
  const unlabelled = regions.filter((_, index) => labels[index] === 0).map(({ path }) => path);
  if (unlabelled.length > 0) warnings.push(`no material id, so 0 as in empty space: ${someOf(unlabelled)}`);
  return { labels, legend: [...entries.values()].sort((a, b) => a.value - b.value), warnings };
}
