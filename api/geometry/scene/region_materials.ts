import { BilletError } from "../../../ffi/billet_error.ts";
import { regionDensities } from "../materials/region_density.ts";
import type { SceneContext } from "./context.ts";

/** What one region of a scene is made of. */
export interface RegionMaterial {
  id: number;
  name?: string;
  /** In g/cm³; undefined if no table has it. */
  density?: number;
  /** The density times the region's `los` percentage. */
  effectiveDensity?: number;
}

/**
 * The material of each region, and warnings that name the regions that will weigh nothing.
 * It is an error if no region has a density, unless `optional`.
 */
export function regionMaterials(
  { scene, database }: SceneContext,
  file: string | undefined,
  { optional = false }: { optional?: boolean } = {},
): { materials: RegionMaterial[]; warnings: string[] } {
  const warnings: string[] = [];
  const densityOf = regionDensities(database, { file, onWarning: (text) => warnings.push(text) });
  const materials = scene.regions.map((region): RegionMaterial => {
    const row = densityOf(region);
    if (!row) return { id: region.materialId, name: region.materialName };
    return { id: row.id, name: row.name, density: row.density, effectiveDensity: row.density * region.los / 100 };
  });
  const unknown = scene.regions.filter((_, index) => materials[index].density === undefined);
  if (unknown.length === materials.length && !optional) {
    throw new BilletError(
      "not-found",
      "no region has a density; name a density file, or store one with `mater -d import`",
    );
  }
  if (unknown.length > 0) {
    const ids = [...new Set(unknown.map(({ materialId }) => materialId))].sort((a, b) => a - b).map(String);
    warnings.push(`no density for material ${someOf(ids)}, so no mass in ${someOf(unknown.map(({ path }) => path))}`);
  }
  const hollow = scene.regions.filter(({ los }, index) => los === 0 && materials[index].density);
  if (hollow.length > 0) {
    const paths = someOf(hollow.map(({ path }) => path));
    warnings.push(`los is 0 or absent, so no mass in ${paths}; set los to 100 for a region that is all material`);
  }
  return { materials, warnings };
}

/** The first few names, and how many more there are. */
export function someOf(names: readonly string[], shown = 8): string {
  return names.slice(0, shown).join(", ") + (names.length > shown ? ` and ${names.length - shown} more` : "");
}
