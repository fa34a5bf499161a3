import assert from "node:assert/strict";
import { delimiter, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { Database, type SolidObject, type Vec3 } from "../../api/geometry/mod.ts";

/** What read_grids.py finds in a file; each format fills in its own part. */
export interface Found {
  shape: Vec3;
  type: string;
  origin: Vec3 | null;
  size: Vec3 | null;
  values: number[];
  units?: string;
  dpi: number[];
  models: number;
  voxels: number[][];
  densities: Record<string, number>;
  nuclides: Record<string, Record<string, number>>;
  fields: Record<string, number[]>;
  edges: number[][];
  keys: string[];
  metres: Vec3;
  box: number[];
  columns: string[];
  rows: number[][];
  volume: number;
  closed: boolean;
  bounds: Vec3[];
}

export async function python(
  args: string[],
  cwd?: string,
  program = Deno.env.get("BILLET_PYTHON") ?? "python3",
): Promise<string> {
  // OpenMC's module starts the program that lies beside its Python.
  const env = { PATH: `${dirname(program)}${delimiter}${Deno.env.get("PATH")}`, OMP_NUM_THREADS: "1" };
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env }).output();
  assert(success, new TextDecoder().decode(stdout).slice(-2000) + new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/**
 * A test that needs a large program. It runs with BILLET_SLOW_TESTS, and is given the Python that has the program:
 * BILLET_PYTHON_OPENMC or the like, or else the usual one.
 */
export function peerTest(peer: string, name: string, test: (run: typeof python) => Promise<void>): void {
  const program = Deno.env.get(`BILLET_PYTHON_${peer}`);
  Deno.test(
    name,
    { ignore: !Deno.env.get("BILLET_SLOW_TESTS") },
    () => test((args, cwd) => python(args, cwd, program)),
  );
}

/** Reads files with the readers that their users have. */
export async function readBack(paths: string[]): Promise<Found[]> {
  return JSON.parse(await python([fileURLToPath(new URL("read_grids.py", import.meta.url)), ...paths]));
}

export function near(got: number | readonly number[], want: number | readonly number[], tolerance = 1e-6): void {
  const [a, b] = [[got].flat(), [want].flat()];
  assert(a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance), `${a} is not ${b}`);
}

export function box([x, y, z]: Vec3, [X, Y, Z]: Vec3): SolidObject {
  const face = (x: number): Vec3[] => [[x, y, z], [x, Y, z], [x, Y, Z], [x, y, Z]];
  return { type: "arb8", points: [...face(X), ...face(x)] };
}

export function ball(center: Vec3, radius: number): SolidObject {
  return { type: "ell", center, a: [radius, 0, 0], b: [0, radius, 0], c: [0, 0, radius] };
}

/** A database with a region `NAME.r` for each solid, of the material id given or 1, under the group `all`. */
export function model(parts: Record<string, [solid: SolidObject, materialId?: number]>): Database {
  const db = Database.inMemory();
  Object.entries(parts).forEach(([name, [solid, materialId = 1]], index) => {
    db.put(name, solid);
    db.put(`${name}.r`, {
      type: "comb",
      region: true,
      regionId: 100 + index,
      materialId,
      los: 100,
      members: [{ name }],
    });
  });
  db.put("all", { type: "comb", members: Object.keys(parts).map((name) => ({ name: `${name}.r` })) });
  return db;
}

/** A steel ball on an aluminium block: nothing about it is symmetric, so swapped axes show. */
export function ballOnBlock(): Database {
  return model({ ball: [ball([1, 24, 36], 4), 2], block: [box([-6, 20, 30], [8, 31, 33]), 5] });
}

export const DENSITIES = "2 7.82 Tool steel\n5 2.7 Aluminium\n";

/** Every file under a folder, by its relative path. */
export function filesUnder(folder: string, prefix = ""): Record<string, Uint8Array> {
  const entries = [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory
      ? Object.entries(filesUnder(`${folder}/${name}`, `${prefix}${name}/`))
      : [[prefix + name, Deno.readFileSync(`${folder}/${name}`)]]
  );
  return Object.fromEntries(entries);
}
