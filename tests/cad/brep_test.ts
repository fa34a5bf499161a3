/** `brep` and `bspline` solids in a database. */
import assert from "node:assert/strict";
import type { BsplineSurface, Matrix, Vec3 } from "../../api/geometry/mod.ts";
import { mged } from "../commands/support.ts";
import { assertClose, box, region, sceneOf } from "../scene/support.ts";
import { Iges } from "./iges_text.ts";
import { assertShape, assertStoredShapes, ballDepth, boxDepth, opened } from "./support.ts";

/** A cone that stands on its point at the origin, with a hemisphere of radius 2 on top. */
const TOP = await (async () => {
  const iges = new Iges(), axis = iges.part(110, [0, 0, 0, 0, 0, 1]);
  const matrix = iges.add(124, [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0]);
  for (const curve of [iges.part(110, [0, 0, 0, 2, 0, 2]), iges.part(100, [0, 0, 2, 2, 2, 0, 4], { matrix })]) {
    iges.add(120, [axis, curve, 0, 2 * Math.PI]);
  }
  using db = await opened("top.igs", String(iges));
  return db.get("top.s", "brep");
})();
const topDepth = ([x, y, z]: Vec3) => z < 2 ? Math.hypot(x, y) - z : ballDepth([0, 0, 2], 2)([x, y, z]);

const PLACES: [string, Matrix, (point: Vec3) => Vec3][] = [
  ["turned", [0, 0, 1, 5, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1], ([x, y, z]) => [y, z, x - 5]],
  ["scaled", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.5], ([x, y, z]) => [x / 2, y / 2, z / 2]],
  ["mirrored", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 1, 0, 0, 0, 1], ([x, y, z]) => [x, y, 1 - z]],
  ["stretched", [3, 0, 0, 0, 0, -2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], ([x, y, z]) => [x / 3, -y / 2, z]],
  ["sheared", [1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], ([x, y, z]) => [x - z, y, z]],
];

for (const [name, matrix, back] of PLACES) {
  Deno.test(`a ${name} brep has the same shape before and after push`, async () => {
    await using m = await mged();
    m.db.put("top.s", TOP);
    m.db.put("top.r", region([{ name: "top.s", matrix }]));
    using scene = m.db.scene(["top.r"]);
    assertShape(scene, (point) => topDepth(back(point)));
    await m.run("push top.r");
    await assertStoredShapes(m.db, { "top.s": (point) => topDepth(back(point)) });
  });
}

Deno.test("a brep takes part in booleans", () => {
  const objects = { top: TOP, slab: box([-3, -3, 1], [3, 3, 3]) }, slabDepth = boxDepth([-3, -3, 1], [3, 3, 3]);
  using cut = sceneOf({ ...objects, r: region("slab - top") }),
    common = sceneOf({ ...objects, r: region("top + slab") });
  assertShape(cut, (point) => Math.max(slabDepth(point), -topDepth(point)));
  assertShape(common, (point) => Math.max(slabDepth(point), topDepth(point)));
});

Deno.test("l counts the faces of a brep, bb measures it, and its wireframe lies on it", async () => {
  await using m = await mged();
  m.db.put("top.s", TOP);
  assert.match(await m.run("l top.s"), /closed; faces: 1 cone, 1 sphere/);
  const lengths = Array.from((await m.run("bb top.s")).matchAll(/Length: (\S+)/g), ([, length]) => Number(length));
  assertClose(lengths, [4, 4, 4], 0.01);
  const ends = Array.from(m.db.wireframe(["top.s"]).lines);
  const points = Array.from({ length: ends.length / 3 }, (_, at) => ends.slice(3 * at, 3 * at + 3) as Vec3);
  assertClose(points.map(topDepth), points.map(() => 0), 1e-5);
  for (const [low, high] of [[0.2, 1.8], [2.2, 3.8]]) {
    assert.ok(points.some(([, y, z]) => Math.abs(y) > 0.2 && low < z && z < high));
  }
});

Deno.test("the rational patches of a bspline enclose a solid", () => {
  // Half of an ellipsoid: a row is a whole circle, and a column a quarter of an ellipse.
  const w = Math.SQRT1_2, circle = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
  const half = (height: number): BsplineSurface => ({
    dimension: 4,
    uOrder: 3,
    vOrder: 3,
    uKnots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    vKnots: [0, 0, 0, 1, 1, 1],
    rows: 3,
    columns: 9,
    points: [[2, 0, 1], [2, height, w], [0, height, 1]].flatMap(([radius, z, weight]) =>
      circle.flatMap(([x, y], at) => [radius * x, radius * y, z, 1].map((part) => part * weight * (at % 2 ? w : 1)))
    ),
  });
  using scene = sceneOf({ egg: { type: "bspline", surfaces: [half(3), half(-1)] } });
  assert.deepEqual(scene.warnings, []);
  assertShape(scene, ([x, y, z]) => Math.hypot(x / 2, y / 2, z > 0 ? z / 3 : z) - 1);
  using open = sceneOf({ cup: { type: "bspline", surfaces: [half(3)] } });
  assert.match(open.warnings.join(), /cup \(bspline\): it is open/);
});
