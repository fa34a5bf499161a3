/** What the tests of CAD files share. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { type BilletError, Database, type Scene, type Vec3 } from "../../mod.ts";
import { python } from "../grids/support.ts";
import { assertClose, seeded } from "../scene/support.ts";
import { scratch } from "../support/scratch.ts";

export const script = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Opens a file of this name and content. */
export async function opened(name: string, content: string | Uint8Array, options = {}): Promise<Database> {
  using files = scratch();
  Deno.writeFileSync(files.path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  return await Database.open(files.path(name), options);
}

/** Checks seeded rays against a function that is negative inside the solid, and zero on its surface. */
export function assertShape(scene: Scene, depth: (point: Vec3) => number, what = "", tolerance = 1e-5): void {
  const { point } = seeded(7), { min, max } = scene.bounds;
  const reach = Math.hypot(...max.map((end, axis) => end - min[axis]));
  let hitCount = 0;
  for (let count = 0; count < 60; count++) {
    const aim = point(1), direction = aim.map((part) => part / Math.hypot(...aim)) as Vec3;
    const through = point(0.5).map((share, axis) => min[axis] + (share + 0.5) * (max[axis] - min[axis]));
    const at = (distance: number) => through.map((part, axis) => part + (distance - reach) * direction[axis]) as Vec3;
    const hits = scene.shoot(at(0), direction), ends = hits.flatMap((hit) => [hit.in, hit.out]);
    hitCount += hits.length;
    for (const end of ends) assertClose(depth(at(end)), 0, tolerance, `${what}: the depth of a hit,`);
    for (let distance = 0; distance < 2 * reach; distance += reach / 50) {
      const inside = hits.some((hit) => hit.in < distance && distance < hit.out), wanted = depth(at(distance));
      assert.ok(Math.abs(wanted) < tolerance || inside === wanted < 0, `${what}: ${at(distance)} is on the wrong side`);
    }
  }
  assert.ok(hitCount >= 10, `${what}: only ${hitCount} hits`);
}

/** Checks the shape of an object, and of its stored form, which openNURBS must also find valid and solid. */
export async function assertStoredShapes(db: Database, shapes: Record<string, (point: Vec3) => number>): Promise<void> {
  using files = scratch();
  assert.deepEqual(await db.saveAs(files.path("stored.g")), []);
  using stored = await Database.open(files.path("stored.g"));
  for (const [name, depth] of Object.entries(shapes)) {
    for (const each of [db, stored]) {
      using scene = each.scene([name]);
      assert.deepEqual(scene.warnings, []);
      assertShape(scene, depth, name);
    }
  }
  const bodies = stored.list().filter((name) => stored.entry(name)?.type === "brep").map((name) => {
    Deno.writeFileSync(files.path(name), stored.get(name, "brep").data);
    return name;
  });
  assert.equal(await python([script("check_bodies.py"), ...bodies], files.folder), `${bodies.length} solid\n`);
}

export const boxDepth = (low: Vec3, high: Vec3) => (point: Vec3) =>
  Math.max(...point.flatMap((part, axis) => [low[axis] - part, part - high[axis]]));

export const ballDepth = (center: Vec3, radius: number) => (point: Vec3) =>
  Math.hypot(...point.map((part, axis) => part - center[axis])) - radius;

/** Changes a few bytes of a file to `values`, again and again. Each result must trace, or be refused for a reason. */
export async function assertSurvivesDamage(name: string, file: Uint8Array, values: number | string): Promise<void> {
  const { between } = seeded(3), below = (count: number) => Math.floor(between(0, count));
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const damaged = file.slice();
    for (let count = 0; count < 4; count++) {
      const at = below(file.length);
      if (typeof values === "number") damaged[at] = below(values);
      else if (values.includes(String.fromCharCode(file[at]))) damaged[at] = values.charCodeAt(below(values.length));
    }
    try {
      using db = await opened(name, damaged);
      using scene = db.scene();
      scene.shoot([0.3, 0.4, -100], [0, 0, 1]);
    } catch (error) {
      assert.match((error as BilletError).code, /^(format|unsupported|invalid-geometry)$/, `round ${round}: ${error}`);
      refused++;
    }
  }
  assert.ok(refused > 20, `only ${refused} were refused`);
}
