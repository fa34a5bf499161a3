import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { hasOwnIds, natives } from "../database/handle.ts";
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
 * are added to it, and a region whose `materialName` names one of those uses it whatever its `materialId`. A region
 * that was given its material `byName` gets the row of that name; it is an error if there are rows and none is that.
 */
export function regionDensities(
  db: Database,
  { file, onWarning }: RegionDensityOptions = {},
): (region: { materialId?: number; materialName?: string; byName?: boolean }) => Density | undefined {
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
  // Other programs name their materials, and have no ids for them.
  const names = hasOwnIds(db.format) && !natives.get(db)!.joined
    ? []
    : Map.groupBy(densities, (row) => loose(row.name));
  const listed = new Map(
    [...names].filter(([name, rows]) => name && rows.length === 1).map(([name, [row]]) => [name, row]),
  );
  const given = new Map<string, Density | undefined>();
  return ({ materialId = 0, materialName = "", byName: isGiven }) => {
    if (!isGiven) return check(byName.get(materialName) ?? byId.get(materialId) ?? listed.get(loose(materialName)));
    if (!given.has(materialName)) {
      const row = rowNamed(materialName, densities, [...new Set(byName.values())]);
      // A row with no id, or whose id a material object has taken, must still be told from the others in a grid.
      const isOwnId = row && byId.get(row.id) === row;
      given.set(materialName, row && !isOwnId ? { ...row, id: Math.max(1, ...byId.keys()) + 1 + given.size } : row);
    }
    return check(given.get(materialName));
  };
}

/** A material's name without its letter case, underscores and runs of blanks. */
export function loose(name: string): string {
  return name.toLowerCase().replace(/[\s_]+/g, " ").trim();
}

/** The row of a name, in the first list that has it. Letter case, blanks and underscores count only to break a tie. */
function rowNamed(name: string, ...lists: Density[][]): Density | undefined {
  for (const rows of lists) {
    const exact = rows.filter((row) => row.name === name);
    const found = exact.length > 0 ? exact : rows.filter((row) => loose(row.name) === loose(name));
    if (found.some((row) => row.density !== found[0].density)) {
      const ids = found.map(({ id }) => id).join(", ");
      throw new BilletError("invalid-argument", `the materials ${ids} are all named ${name}; give one of those ids`);
    }
    if (found.length > 0) return found[0];
  }
  const names = lists.flat().map((row) => row.name), alike = names.filter((each) => loose(each).includes(loose(name)));
  if (names.length === 0) return undefined;
  const shown = (alike.length > 0 ? alike : names).map((each) => `"${each}"`);
  const some = `${shown.slice(0, 12).join(", ")}${shown.length > 12 ? " and more" : ""}`;
  throw new BilletError("not-found", `the density table has no material named "${name}"; it has ${some}`);
}
