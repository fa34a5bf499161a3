import type { Database } from "../database.ts";
import type { Density } from "./density_file.ts";
import { activeDensities } from "./density_table.ts";
import { unitDoubt } from "./density_units.ts";

/** Where {@linkcode regionDensities} looks. */
export interface RegionDensityOptions {
  /** A density file to use in place of the database's own table. */
  file?: string;
  /** Told of each line or material object that cannot be read, and of each density that seems to be in another unit. */
  onWarning?: (message: string) => void;
}

/**
 * Makes a function that gives the material of a region, with its density in g/cm³ before `los` is applied.
 *
 * The table is that of `file`, else the stored one, else that of a `.density` file. Material objects with a `density`
 * are added to it, and a region whose `materialName` names one of those uses it whatever its `materialId`.
 */
export function regionDensities(
  db: Database,
  { file, onWarning }: RegionDensityOptions = {},
): (region: { materialId?: number; materialName?: string }) => Density | undefined {
  const { densities, faults } = activeDensities(db, file);
  faults.forEach((fault) => onWarning?.(fault));
  const byId = new Map(densities.map((row) => [row.id, row]));
  const byName = new Map<string, Density>();
  for (const name of db.search("-type material", { flat: true, hidden: true })) {
    const { materialName, physical: { density, id } = {} } = db.get(name, "material");
    if (density === undefined) continue;
    if (!(parseFloat(density) >= 0 && Number.isFinite(Number(density)))) {
      onWarning?.(`the density of the material ${name} must be a number in g/cm³, not "${density}"`);
      continue;
    }
    const row = { id: Number(id) || 0, density: Number(density), name: materialName || name };
    if (/^\s*\d+\s*$/.test(id ?? "")) byId.set(row.id, row);
    if (!byName.has(row.name)) byName.set(row.name, row);
    byName.set(name, row);
  }
  const checked = new Set<Density | undefined>([undefined]);
  const check = (row: Density | undefined): Density | undefined => {
    const doubt = !checked.has(row) && unitDoubt(row!);
    if (doubt) onWarning?.(doubt);
    checked.add(row);
    return row;
  };
  // A model's own table often has rows that it does not use.
  if (file !== undefined) densities.forEach(check);
  return ({ materialId = 0, materialName = "" }) => check(byName.get(materialName) ?? byId.get(materialId));
}
