/** Keeping the `material_id` and `material_name` of objects in step with a density table. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { savedLines } from "../../support/saved_text.ts";
import type { Database } from "../database.ts";
import type { Density } from "./density_file.ts";

interface MaterialUse {
  object: string;
  id?: string;
  name?: string;
}

function materialUses(db: Database): MaterialUse[] {
  return db.list({ hidden: true }).flatMap((object) => {
    const attributes = db.attributes(object);
    const id = attributes.material_id ?? attributes.giftmater, name = attributes.material_name ?? attributes.material;
    return id === undefined && name === undefined ? [] : [{ object, id, name }];
  });
}

/**
 * Reads a map file: on each line a name that objects use, then the name that the density table has for it. A comma,
 * semicolon, colon, equals sign or tab comes between; so may a blank, if names with blanks are in double quotes.
 */
export function parseMaterialMap(input: string | Uint8Array, densities: readonly Density[]): Map<string, string> {
  const known = new Set(densities.map((row) => row.name)), map = new Map<string, string>();
  for (const [index, { number, text }] of savedLines(input).entries()) {
    const fail = (why: string): never => {
      throw new BilletError("format", `line ${number} of the map file: ${why}`);
    };
    const splits = [...text.matchAll(/[\s,;:=]+/g)].map((gap) =>
      [text.slice(0, gap.index), text.slice(gap.index + gap[0].length).replace(/[\s,;]+$/, "")]
        .map((name) => name.replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')))
    ).filter(([from]) => from !== "" && !from.startsWith('"'));
    const [from, to] = splits.find(([, name]) => known.has(name)) ?? [];
    if (to === undefined && index === 0 && /^\W*(name|material|alias|from|old|listed)\b/i.test(text)) continue;
    if (to === undefined) fail(`"${text}" does not end with a name from the density table`);
    if ((map.get(from) ?? to) !== to) fail(`${from} is mapped twice`);
    map.set(from, to);
  }
  return map;
}

/** Sets each `material_name` from the object's `material_id`. Returns a warning for each id not in the table. */
export function assignMaterialNames(db: Database, densities: readonly Density[]): string[] {
  const names = new Map(densities.map((row) => [row.id, row.name]));
  return db.transaction(() =>
    materialUses(db).flatMap(({ object, id, name }) => {
      if (id === undefined) return [];
      const wanted = names.get(Number(id));
      if (wanted === undefined) return [`${object} has the material_id ${id}, which is not in the density table`];
      if (wanted !== name) db.setAttributes(object, { material_name: wanted });
      return [];
    })
  );
}

/**
 * Sets each `material_id` from the object's `material_name`, looked up in `map` first. Returns a warning for each
 * object whose name is missing or not in the table.
 */
export function assignMaterialIds(
  db: Database,
  densities: readonly Density[],
  map: ReadonlyMap<string, string> = new Map(),
): string[] {
  const rows = Map.groupBy(densities, (row) => row.name);
  return db.transaction(() =>
    materialUses(db).flatMap(({ object, id, name }) => {
      if (name === undefined) return [`${object} has a material_id but no material_name`];
      const choices = rows.get(map.get(name) ?? name);
      if (!choices) return [`${object} has the material_name "${name}", which is not in the density table`];
      if (!choices.some((row) => row.id === Number(id))) {
        db.setAttributes(object, { material_id: String(choices[0].id) });
      }
      return [];
    })
  );
}

/** Lists the objects whose material id or name is not in the table, or whose id and name disagree. */
export function auditMaterials(db: Database, densities: readonly Density[]): string[] {
  const names = new Map(densities.map((row) => [row.id, row.name])), known = new Set(names.values());
  return materialUses(db).flatMap(({ object, id, name }) => {
    const listed = names.get(Number(id));
    const faults = id !== undefined && listed === undefined ? [`${object}[material_id:${id}] unknown material_id`] : [];
    if (name === undefined || name === listed) return faults;
    const label = `${object}[material_name:${name}]`, hint = listed ? ` (material_id:${id} -> ${listed})` : "";
    if (!known.has(name)) return [...faults, `${label} unknown material${hint}`];
    return listed ? [`${label} disagrees with its id${hint}`] : faults;
  });
}
