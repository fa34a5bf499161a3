import assert from "node:assert/strict";
import type { Matrix, SolidObject, Vec3 } from "../../api/geometry/mod.ts";
import { IDENTITY, multiply, rotation, translation } from "../../api/geometry/math/matrix.ts";
import {
  alongX,
  assertClose,
  bar,
  box,
  cylinder,
  databaseOf,
  group,
  region,
  sceneOf,
  seeded,
  sphere,
} from "./support.ts";

const SHEAR = IDENTITY.with(1, 0.5).with(6, -0.3).with(3, 2);
const TURN_THEN_STRETCH = multiply(IDENTITY.with(0, 3), rotation([10, 20, 30]));
const STRETCH_THEN_TURN = multiply(rotation([10, 20, 30]), IDENTITY.with(0, 3));
const SMALL_SHEAR = SHEAR.map((element) => element / 4096);

const SOLIDS: Record<string, SolidObject> = {
  ball: sphere([1, 0, 0], 5),
  rod: cylinder([0, 0, -4], [1, 2, 9], 3),
  block: box([-3, -2, -1], [4, 5, 6]),
  ring: { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 5, minorRadius: 2 },
  half: { type: "half", normal: [0, 0.6, 0.8], distance: 1 },
  tetrahedron: {
    type: "bot",
    mode: "solid",
    vertices: Float64Array.of(-5, -5, -5, 9, -5, -5, -5, 9, -5, -5, -5, 9),
    faces: Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3),
  } as SolidObject,
};

function apply(m: readonly number[], [x, y, z]: readonly number[], w: number): Vec3 {
  return [0, 4, 8].map((row) => (m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3] * w) / m[15]) as Vec3;
}

Deno.test("under a shear, a ray meets a solid where its preimage meets the solid in its own frame", () => {
  const { point } = seeded(8);
  for (const [name, solid] of Object.entries(SOLIDS)) {
    // An uneven scale along the model's axes does not reach a torus's radii, and says so.
    for (const matrix of [SHEAR, SMALL_SHEAR, STRETCH_THEN_TURN, ...name === "ring" ? [] : [TURN_THEN_STRETCH]]) {
      using own = sceneOf({ solid });
      using placed = sceneOf({ solid, g: group([{ name: "solid", matrix: matrix as Matrix }]) });
      assert.deepEqual(placed.warnings, [], name);
      let count = 0;
      for (let ray = 0; ray < 40; ray++) {
        const [target, way] = [point(4), point(1)];
        const origin = target.map((part, axis) => part - 50 * way[axis] / Math.hypot(...way)) as Vec3;
        const stretch = Math.hypot(...apply(matrix, way, 0)) / Math.hypot(...way);
        const ends = (hits: { in: number; out: number }[], scale: number) =>
          hits.flatMap((hit) => [hit.in, hit.out]).filter((end) => Math.abs(end) < 1e9).map((end) => end * scale);
        const expected = ends(own.shoot(origin, way), stretch);
        assertClose(ends(placed.shoot(apply(matrix, origin, 1), apply(matrix, way, 0)), 1), expected, 1e-6, name);
        count += expected.length;
      }
      assert.ok(count > 10, name);
    }
  }
});

Deno.test("a sheared solid keeps its volume, and its wireframe is the shear of its own", async () => {
  using db = databaseOf({ ring: SOLIDS.ring, g: region([{ name: "ring", matrix: SHEAR }]) });
  using scene = db.scene("g");
  assertClose((await scene.mass()).volumeMm3 / (2 * Math.PI ** 2 * 5 * 4), 1, 2e-3);
  const own = db.wireframe("ring").lines;
  const expected = Array.from(
    { length: own.length / 3 },
    (_, at) => apply(SHEAR, [...own.slice(3 * at, 3 * at + 3)], 1),
  );
  assertClose(db.wireframe("g").lines, expected.flat());
});

Deno.test("a solid that is placed thousands of times is hit in each place", async () => {
  const members = Array.from({ length: 5000 }, (_, n) => ({ name: "bar", matrix: translation([2 * n, 0, 0]) }));
  using scene = sceneOf({ bar: bar(0, 1), r: region(members) });
  assert.deepEqual(alongX(scene), members.map((_, n) => `/r ${2 * n}..${2 * n + 1}`));
  assert.deepEqual(scene.extent, { min: [0, -1, -1], max: [9999, 1, 1] });
  assert.deepEqual(scene.shoot([4000.5, 0, 9], [0, 0, -1])[0].normal, [0, 0, 1]);
  assert.equal((await scene.voxelizeTo([], { size: 1 })).filled, 4 * 5000);
});

Deno.test("a scene can be prepared as a job, on any number of threads, and stopped", async () => {
  const bars = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`b${n}`, bar(2 * n, 2 * n + 1)]));
  using db = databaseOf({ ...bars, g: group([...Object.keys(bars), "absent"].map((name) => ({ name }))) });
  using plain = db.scene();
  for (const threads of [1, 3]) {
    let last = { done: 0, total: 1 };
    using scene = await db.prepareScene(undefined, { threads, onProgress: (progress) => last = progress });
    assert.deepEqual([scene.objects, scene.warnings, alongX(scene)], [["g"], plain.warnings, alongX(plain)]);
    assert.ok(last.done === last.total && last.total > 1);
  }
  await assert.rejects(db.prepareScene("g", { strict: true }), { code: "not-found" });
  await assert.rejects(db.prepareScene("g", { signal: AbortSignal.abort() }), { code: "aborted" });
});
