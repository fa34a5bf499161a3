import assert from "node:assert/strict";
import { Database, type DatabaseObject, type RegionMesh, type Vec3 } from "../../api/geometry/mod.ts";
import { parseExpression } from "../../api/geometry/edit/members.ts";

/** A string is the expression of a region. */
export function modelOf(objects: Record<string, DatabaseObject | string>): Database {
  const db = Database.inMemory();
  for (const [name, object] of Object.entries(objects)) {
    db.put(
      name,
      typeof object === "string" ? { type: "comb", region: true, members: parseExpression(object) } : object,
    );
  }
  return db;
}

export function rod(base: Vec3, length: number, radius: number): DatabaseObject {
  const [a, b]: Vec3[] = [[radius, 0, 0], [0, radius, 0]];
  return { type: "tgc", base, height: [0, 0, length], a, b, c: a, d: b };
}

/** Asserts that each edge is used once each way and that the mesh faces outwards. Gives V − E + F. */
export function assertClosed({ path, vertices, triangles, volumeMm3 }: RegionMesh): number {
  const sides = new Set<number>(), count = vertices.length / 3;
  triangles.forEach((from, at) => sides.add(from * count + triangles[at % 3 === 2 ? at - 2 : at + 1]));
  assert.equal(sides.size, triangles.length, `${path} uses an edge twice`);
  assert(sides.values().every((side) => sides.has(side % count * count + Math.floor(side / count))), `${path} is open`);
  assert(volumeMm3 > 0, `${path} is inside out`);
  return count - triangles.length / 6;
}

/** A turn about no axis in particular, and a shift. */
export function askew(turn: number): number[] {
  const [c, s, C, S] = [Math.cos(turn), Math.sin(turn), Math.cos(1.7 * turn), Math.sin(1.7 * turn)];
  return [c, -s * C, s * S, 100 * turn, s, c * C, -c * S, -31, 0, S, C, 7.7, 0, 0, 0, 1];
}
