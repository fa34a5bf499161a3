/** Several files as one model. */
import { basename, extname } from "node:path";
import { BilletError } from "../../../ffi/billet_error.ts";
import { Database } from "../database.ts";
import { GLOBAL, redirect } from "../edit/names.ts";
import type { Density } from "../materials/density_file.ts";
import { DENSITIES, setDensities, storedDensities } from "../materials/density_table.ts";
import { checkMaterial } from "../materials/part_materials.ts";
import { regionDensities } from "../materials/region_density.ts";
import type { Vec3 } from "../objects/vectors.ts";
import { isTightByDefault, type Joined, natives } from "./handle.ts";
import type { ModelFile, ReadOptions } from "./options.ts";

const TOP = "all";
/** The formats that state no unit. */
const UNITLESS = /\.(stl|obj|ply)$/i;
/** They tell the files apart in a picture. */
const COLORS: Vec3[] = [[176, 190, 205], [222, 165, 92], [120, 178, 140], [205, 120, 110], [150, 135, 200], [
  215,
  200,
  120,
]];

/** See `Database.openTogether`. */
export async function openTogether(named: readonly (string | ModelFile)[], options: ReadOptions): Promise<Database> {
  const files = named.map((file): ModelFile => typeof file === "string" ? { path: file } : file);
  if (files.length === 0) throw new BilletError("invalid-argument", "name at least one file");
  const anyUnitless = files.some(({ path }) => UNITLESS.test(path));
  using undo = new DisposableStack();
  const db = undo.use(Database.inMemory({ title: files.map(({ path }) => basename(path)).join(", ") }));
  const joined: Joined = { files: [], materials: new Map(), formerNames: new Map(), formats: new Map() };
  natives.get(db)!.joined = joined;
  const [groups, warnings, known]: [string[], string[], Map<number, Density>] = [[], [], new Map()];
  for (const file of files) {
    if (file.material !== undefined) checkMaterial(file.material, file.path);
    const units = file.units ?? (anyUnitless && !UNITLESS.test(file.path) ? undefined : options.units);
    joined.files.push(await Database.open(file.path, { ...options, units, readOnly: true }));
    warnings.push(...joined.files.at(-1)!.warnings.map((warning) => `${file.path}: ${warning}`));
  }
  db.transaction(() => {
    for (const [index, file] of files.entries()) {
      const source = joined.files[index];
      const { group, regions } = bringIn(db, source, file, joined, COLORS[index % COLORS.length]);
      if (file.material === undefined) keepDensities(db, source, regions, known, joined.files);
      groups.push(group);
    }
    db.put(TOP, { type: "comb", members: groups.map((name) => ({ name })) });
  });
  natives.get(db)!.tight = joined.files.some(isTightByDefault);
  undo.move();
  return Object.assign(db, { warnings });
}

/** Copies what a file's objects use, under a group that is named after the file. */
function bringIn(
  db: Database,
  source: Database,
  file: ModelFile,
  joined: Joined,
  color: Vec3,
): { group: string; regions: string[] } {
  const stem = basename(file.path, extname(file.path)).replace(/[^\p{L}\p{N}._-]/gu, "_") || "part";
  const names = new Map<string, string>(), taken = new Set([TOP]);
  const free = (name: string): string => {
    for (let count = 1;; count++) {
      const tried = count === 1 ? name : name.replace(/(\.[rs])?$/, `_${count}$&`);
      if (!taken.has(tried) && !db.has(tried)) return taken.add(tried), tried;
    }
  };
  const [group, objects, regions] = [free(stem), objectsOf(source, file), [] as string[]];
  const renamed = (name: string): string => names.get(name) ?? names.set(name, free(name)).get(name)!;
  const members = objects.length === 1 && objects[0] === TOP && isPlainGroup(source) ? undefined : objects.map(renamed);
  if (!members) names.set(TOP, group);
  // The map grows as references are met. A missing member keeps a name of its own, and stays missing.
  for (const [from, to] of names) {
    const entry = source.entry(from);
    if (!entry) continue;
    db.copy(from, to, { from: source });
    source.references(from).forEach(renamed);
    redirect(db, to, renamed);
    if (from !== to && to !== group) joined.formerNames.set(to, from);
    if (entry.region) regions.push(to);
    joined.formats.set(to, source.format);
    if (file.material !== undefined) joined.materials.set(to, file.material);
  }
  if (members) db.put(group, { type: "comb", members: members.map((name) => ({ name })) });
  if (joined.files.length > 1 && source.colorTable.length === 0) db.setAttributes(group, { color: color.join("/") });
  if (joined.formerNames.get(group) === undefined && group !== stem) joined.formerNames.set(group, stem);
  db.colorTable = [...source.colorTable, ...db.colorTable];
  return { group, regions };
}

function isPlainGroup(source: Database): boolean {
  return source.entry(TOP)?.type === "comb" && Object.keys(source.attributes(TOP)).length === 0;
}

function objectsOf(source: Database, { path, objects = [] }: ModelFile): readonly string[] {
  const missing = objects.find((name) => !source.has(name) || name === GLOBAL || name === DENSITIES);
  if (missing !== undefined) throw new BilletError("not-found", `${path} has no object named ${missing}`);
  const tops = objects.length > 0 ? objects : source.list({ tops: true, primitives: true, combinations: true });
  if (objects.length > 0 || tops.length === 1) return tops;
  throw new BilletError("invalid-argument", `name an object of ${path}; its tops are: ${tops.slice(0, 40).join(" ")}`);
}

/** Brings the densities that a file has for its regions. A material whose id is another's gets a free one. */
function keepDensities(
  db: Database,
  source: Database,
  regions: string[],
  known: Map<number, Density>,
  all: Database[],
): void {
  const [densityOf, table] = [regionDensities(source), storedDensities(source).densities];
  const ids = new Map<Density, number>();
  const isSame = (a: Density, b: Density): boolean => a.name === b.name && a.density === b.density;
  const highest = Math.max(1, ...all.flatMap((each) => storedDensities(each).densities.map(({ id }) => id)));
  for (const name of regions) {
    const row = densityOf(db.get(name, "comb"));
    if (!row) continue;
    if (!ids.has(row)) {
      const same = [...known.values()].find((other) => isSame(other, row));
      const id = same?.id ?? (row.id > 0 && !known.has(row.id) ? row.id : Math.max(highest, ...known.keys()) + 1);
      ids.set(row, id);
      known.set(id, { ...row, id });
      // What came from a table yields to `densityFile`, as it does in its own file.
      if (id === row.id && table.some((other) => isSame(other, row))) setDensities(db, [row]);
      else if (!same || !db.has(`material_${id}`)) putMaterial(db, { ...row, id });
    }
    const id = ids.get(row)!;
    db.setAttributes(name, {
      material_id: String(id),
      material_name: db.has(`material_${id}`) ? `material_${id}` : null,
    });
  }
}

function putMaterial(db: Database, { id, name, density }: Density): void {
  const physical = { id: String(id), density: String(density) };
  db.put(`material_${id}`, { type: "material", materialName: name, physical });
}
