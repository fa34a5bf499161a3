/** Comparing two objects of one database, by the space that they fill or by how they are built. */
import { runSteps } from "../../support/run_steps.ts";
import type { Database } from "../database.ts";
import { flatTree, ROUNDING, sameValue } from "../diff/fields.ts";
import { distance, TOLERANCE } from "../math/vector.ts";
import { showable } from "../notebook/showable.ts";
import type { Scene } from "../scene.ts";
import type { HitBatch } from "../scene/types.ts";
import { entryOf } from "./paths.ts";
import { finiteExtent, gridRays } from "./ray_grid.ts";

/** How {@linkcode compareShapes} samples. */
export interface CompareOptions {
  /** The millimetres between rays. The default is 1/200 of the diagonal of each object's box. */
  spacing?: number;
  /** Stops the work. */
  signal?: AbortSignal;
}

/** How two shapes overlap. The volumes are estimates from the rays. */
export interface ShapeComparison {
  /** Whether some ray found more than 0.0005 mm inside one and outside the other. */
  differ: boolean;
  /** The volume that only the left one fills. */
  onlyLeftMm3: number;
  /** The volume that only the right one fills. */
  onlyRightMm3: number;
  /** The volume that both fill. */
  commonMm3: number;
}

/** Compares the space that two objects or paths fill, air too. A difference that lies between the rays is missed. */
export async function compareShapes(
  db: Database,
  left: string,
  right: string,
  { spacing, signal }: CompareOptions = {},
): Promise<ShapeComparison> {
  using first = await db.prepareScene(left, { air: true, signal });
  using second = await db.prepareScene(right, { air: true, signal });
  const [ahead, back] = [
    await runSteps(excess(first, second, spacing), signal),
    await runSteps(excess(second, first, spacing), signal),
  ];
  return showable("comparison", {
    differ: ahead.alone + back.alone > 0,
    onlyLeftMm3: ahead.alone,
    onlyRightMm3: back.alone,
    commonMm3: ahead.shared,
  });
}

/** The volumes of `own` that are outside and inside `other`. */
function* excess(own: Scene, other: Scene, wanted?: number): Generator<void, { alone: number; shared: number }> {
  if (!own.extent && !own.infinite) return { alone: 0, shared: 0 };
  const box = own.extent ?? finiteExtent(own),
    diagonal = distance(box.min, box.max),
    spacing = wanted ?? diagonal / 200;
  let [alone, shared] = [0, 0];
  for (const rays of gridRays(box, spacing)) {
    const [ours, theirs] = [own.shoot(rays), other.shoot(rays)];
    // A half space is followed only a little way past the box.
    if (own.infinite) ours.distances.forEach((at, end, all) => all[end] = Math.min(Math.max(at, 0), diagonal + 2));
    for (let ray = 0; ray < rays.length / 6; ray++) {
      const [whole, common] = [commonLength(ours, ours, ray), commonLength(ours, theirs, ray)];
      shared += common;
      if (whole - common > TOLERANCE) alone += whole - common;
    }
    yield;
  }
  return { alone: alone * spacing ** 2 / 3, shared: shared * spacing ** 2 / 3 };
}

function commonLength(a: HitBatch, b: HitBatch, ray: number): number {
  let total = 0;
  for (let i = a.offsets[ray], j = b.offsets[ray]; i < a.offsets[ray + 1] && j < b.offsets[ray + 1];) {
    const [outA, outB] = [a.distances[2 * i + 1], b.distances[2 * j + 1]];
    total += Math.max(0, Math.min(outA, outB) - Math.max(a.distances[2 * i], b.distances[2 * j]));
    if (outA <= outB) i++;
    else j++;
  }
  return total;
}

/**
 * The pairs of paths at which two trees differ in operators, matrices or parameters. Names and attributes do not count,
 * and a pair of objects is looked at once.
 */
export function compareStructures(db: Database, left: string, right: string): [left: string, right: string][] {
  const pairs = new Map([[`${entryOf(db, left).name}/${entryOf(db, right).name}`, [
    left,
    right,
    `/${left}`,
    `/${right}`,
  ]]]);
  const unlike: [string, string][] = [];
  for (const [a, b, pathA, pathB] of pairs.values()) {
    if (a === b || !(db.has(a) || db.has(b))) continue;
    const [first, second] = [a, b].map((name) => db.has(name) ? partsOf(db, name) : { names: [], shape: undefined });
    if (!sameValue(first.shape, second.shape, ROUNDING)) unlike.push([pathA, pathB]);
    else {
      first.names.forEach((one, at) => {
        const other = second.names[at], key = `${one}/${other}`;
        if (!pairs.has(key)) pairs.set(key, [one, other, `${pathA}/${one}`, `${pathB}/${other}`]);
      });
    }
  }
  return unlike;
}

/** The names that an object refers to, and the rest of it. */
function partsOf(db: Database, name: string): { names: string[]; shape: unknown } {
  if (entryOf(db, name).type === "comb") {
    const { names, ...shape } = flatTree(db, name);
    return { names, shape };
  }
  const names = db.references(name), parts = Object.entries(db.get(name));
  const isReference = ([key, value]: [string, unknown]): boolean => key !== "type" && names.includes(value as string);
  return { names, shape: Object.fromEntries(parts.filter((part) => !isReference(part))) };
}
