/** What the tests of tracing, rendering and analysis share. */
import assert from "node:assert/strict";
import {
  type Combination,
  Database,
  type DatabaseObject,
  type Member,
  type Scene,
  type SceneOptions,
  type SolidObject,
  type Vec3,
} from "../../api/geometry/mod.ts";
import { box } from "../../docs/examples/models/parts.ts";
import { seededFractions } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";

export { box, cylinder, sphere } from "../../docs/examples/models/parts.ts";

export type Objects = Record<string, DatabaseObject>;

export function databaseOf(objects: Objects): Database {
  const db = Database.inMemory();
  db.transaction(() => Object.entries(objects).forEach(([name, object]) => db.put(name, object)));
  return db;
}

/** A scene of `tops`; by default, of the last object. */
export function sceneOf(objects: Objects, tops = Object.keys(objects).slice(-1), options?: SceneOptions): Scene {
  // The database stays open, as a scene reads its densities and textures from it.
  return databaseOf(objects).scene(tops, options);
}

/** A temporary folder with `model.g` in it. */
export async function modelFile(content: Objects | ((db: Database) => void)) {
  const folder = scratch();
  using db = typeof content === "function" ? Database.inMemory() : databaseOf(content);
  if (typeof content === "function") content(db);
  await db.saveAs(folder.path("model.g"));
  return { ...folder, file: folder.path("model.g") };
}

/** Members from a list as MGED's `r` takes it, such as `a - b u c`. */
function membersOf(list: string): Member[] {
  const operators = { "u": "union", "-": "subtract", "+": "intersect", "^": "xor" } as const;
  return [...`u ${list}`.matchAll(/(\S) (\S+)/g)].map(([, op, name]) => ({ op: operators[op as "u"], name }));
}

export function group(members: string | Member[], properties: Partial<Combination> = {}): Combination {
  return { type: "comb", members: typeof members === "string" ? membersOf(members) : members, ...properties };
}

export function region(members: string | Member[], properties: Partial<Combination> = {}): Combination {
  return group(members, { region: true, los: 100, ...properties });
}

/** A box 2 mm square about the x axis. */
export function bar(from: number, to: number): SolidObject {
  return box([from, -1, -1], [to, 1, 1]);
}

/** The hits of a ray along +x, as `path entry..exit` with x coordinates. */
export function alongX(scene: Scene, start = -100): string[] {
  const x = (distance: number): number => Number((distance + start).toFixed(5));
  return scene.shoot([start, 0.1, 0.2], [1, 0, 0]).map((hit) => `${hit.region} ${x(hit.in)}..${x(hit.out)}`);
}

export function assertClose(
  actual: number | ArrayLike<number> | null,
  expected: number | ArrayLike<number>,
  tolerance = 1e-9,
  what = "",
): void {
  const [got, wanted] = [actual ?? NaN, expected].map((value) =>
    typeof value === "number" ? [value] : Array.from(value)
  );
  const close = got.length === wanted.length && got.every((value, at) => Math.abs(value - wanted[at]) <= tolerance);
  assert.ok(close, `${what} ${got} is not within ${tolerance} of ${wanted}`);
}

/** Seeded random numbers and vectors. */
export function seeded(seed: number) {
  const next = seededFractions(seed);
  const between = (low: number, high: number): number => low + (high - low) * next();
  const point = (reach: number): Vec3 => [between(-reach, reach), between(-reach, reach), between(-reach, reach)];
  return { between, point };
}
