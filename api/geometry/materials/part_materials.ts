/** Giving materials to the regions of a scene by the names of parts. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { hasOwnIds, natives } from "../database/handle.ts";
import { someOf } from "../scene/region_materials.ts";
import type { PartMaterial, SceneRegion } from "../scene/types.ts";
import { matching } from "../search/glob.ts";

/** Whether the regions of a scene of `db` may have other materials than their attributes say. */
export function hasGivenMaterials(db: Database, rules: readonly PartMaterial[]): boolean {
  return rules.length > 0 || (natives.get(db)!.joined?.materials.size ?? 0) > 0;
}

/**
 * The regions with the materials of their files, and then those of `rules`, of which the last that fits counts. A rule
 * that fits nothing is an error.
 */
export function withMaterials(
  db: Database,
  regions: readonly SceneRegion[],
  rules: readonly PartMaterial[],
): { regions: SceneRegion[]; warnings: string[] } {
  const { joined } = natives.get(db)!;
  const paths = regions.map(({ path }) => path.split("/").filter(Boolean));
  const spellings = (name: string): string[] =>
    [name, joined?.formerNames.get(name) ?? name].flatMap((each) => [each, each.replace(/\.r$/, "")]);
  const winners: (PartMaterial | undefined)[] = paths.map(() => undefined);
  for (const rule of rules) {
    checkRule(rule);
    const fits = matcher(rule.part, paths.flat(), spellings);
    const found = paths.flatMap((path, index) => fits(path) ? [index] : []);
    if (found.length === 0) throw noSuchPart(rule.part, paths, spellings);
    found.forEach((index) => winners[index] = rule);
  }
  const given = paths.map((path, index) => winners[index]?.material ?? joined?.materials.get(path.at(-1)!));
  const idOf = freeIds(regions.map((region, index) => given[index] ?? region.materialId));
  const inUse = new Set(winners);
  const warnings = rules.filter((rule) => !inUse.has(rule)).map(({ part, material }) =>
    `nothing is made of ${material} by the name ${part}, as later names cover all its parts; put general names first`
  );
  const isDefault = ({ materialId, materialName }: SceneRegion, name: string): boolean =>
    materialId === 1 && !materialName && !hasOwnIds(joined?.formats.get(name) ?? db.format);
  const left = regions.filter((region, index) => given[index] === undefined && isDefault(region, paths[index].at(-1)!));
  if (left.length > 0) {
    warnings.push(`no material is given for ${someOf(left.map(({ path }) => path))}, so material 1 stands in`);
  }
  const literal = new Set(rules.map(({ part }) => plain(part)));
  const namesakes = regions.filter((_, index) =>
    (winners[index]?.part ?? "*") === "*" &&
    paths[index].some((name) => literal.has(/^(.*)_\d+(\.r)?$/.exec(name)?.[1]!))
  );
  if (namesakes.length > 0) {
    const some = someOf(namesakes.map(({ path }) => path));
    warnings.push(`parts of one name are numbered, and no name fits ${some}; end the name in * to take them too`);
  }
  const remade = regions.map((region, index): SceneRegion => {
    const material = given[index], { materialName: _, ...rest } = region;
    if (material === undefined) return region;
    if (typeof material === "number") return { ...rest, materialId: material };
    return { ...rest, materialId: idOf(material), materialName: material, byName: true };
  });
  return { regions: remade, warnings };
}

/** Refuses what is neither a material's name nor its id. */
export function checkMaterial(material: unknown, owner: string): void {
  if (typeof material === "string" ? material.trim() : Number.isInteger(material) && (material as number) > 0) return;
  throw new BilletError("invalid-argument", `the material of ${owner} must be a name, or an id from 1`);
}

function checkRule({ part, material }: PartMaterial): void {
  if (typeof part !== "string" || !/[^/]/.test(part)) {
    throw new BilletError("invalid-argument", "a material must be given to the name of a part");
  }
  checkMaterial(material, part);
}

/** A name or pattern as the readers of other programs' files would spell it. */
function plain(pattern: string): string {
  return pattern.trim().replace(/^[.-]+/, "").replace(/[^\p{Alphabetic}\p{N}._*?-]/gu, "_");
}

/** Tells whether `pattern`, which may have several steps, fits somewhere in a path. */
function matcher(pattern: string, names: string[], spellings: (name: string) => string[]): (path: string[]) => boolean {
  const step = (text: string): (name: string) => boolean => {
    const known = new Map<string, boolean>(), cleaned = plain(text);
    const matched = /[*?[\\]/.test(text)
      ? matching([text, cleaned], [...new Set(names)].flatMap(spellings))
      : undefined;
    const fits = (name: string): boolean => name === text || name === cleaned || (matched?.has(name) ?? false);
    return (name) => known.get(name) ?? known.set(name, spellings(name).some(fits)).get(name)!;
  };
  const [whole, steps] = [step(pattern), pattern.split("/").filter(Boolean).map(step)];
  return (path) =>
    path.some((name, at) =>
      whole(name) || steps.every((fits, more) => at + more < path.length && fits(path[at + more]))
    );
}

function noSuchPart(pattern: string, paths: string[][], spellings: (name: string) => string[]): BilletError {
  const names = [...new Set(paths.flat().map((name) => spellings(name)[1]))];
  const matched = matching([`*${plain(pattern).toLowerCase()}*`], names.map((name) => name.toLowerCase()));
  const alike = names.filter((name) => matched.has(name.toLowerCase()));
  const hint = alike.length > 0 ? `did you mean ${someOf(alike)}?` : `the parts are ${someOf(names, 20)}`;
  return new BilletError("not-found", `no part is named ${pattern}; ${hint}`);
}

/** Numbers the named materials with the lowest ids that nothing else has. They count until a table gives others. */
function freeIds(materials: (string | number)[]): (name: string) => number {
  const [taken, ids] = [new Set(materials), new Map<string, number>()];
  let last = 0;
  return (name) => {
    if (!ids.has(name)) {
      while (taken.has(++last));
      ids.set(name, last);
    }
    return ids.get(name)!;
  };
}
