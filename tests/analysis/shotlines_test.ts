/** Full shotlines and point queries. */
import assert from "node:assert/strict";
import { setDensities } from "../../api/geometry/materials/density_table.ts";
import type { Vec3 } from "../../api/geometry/mod.ts";
import { assertClose, bar, box, databaseOf, group, region, sceneOf, seeded, sphere } from "../scene/support.ts";
import { ALUMINIUM, STEEL, weighedScene } from "./support.ts";

const STACK = {
  plate: bar(0, 10),
  hole: box([4, -2, -2], [6, 2, 2]),
  block: bar(8, 20),
  more: bar(9, 12),
  foam: bar(20, 25),
  cabin: bar(-5, 40),
  "cabin.r": region("cabin", { airCode: 3 }),
  "plate.r": region("plate - hole", { ...STEEL, regionId: 1001, los: 50 }),
  "block.r": region("block u more", { ...ALUMINIUM, regionId: 1002 }),
  "foam.r": region("foam", { materialId: 9 }),
  all: group("cabin.r u plate.r u block.r u foam.r"),
};

Deno.test("a shotline has each hit's codes, material and solids, its gaps and its overlaps", () => {
  using scene = weighedScene(STACK);
  const { hits, gaps, overlaps, direction } = scene.shotline([-100, 0, 0], [7, 0, 0]);
  assert.deepEqual(direction, [1, 0, 0]);
  assert.deepEqual(
    hits.map((hit) => [hit.in, hit.out, hit.regionId, hit.material, hit.density, hit.los, hit.solid, hit.exitSolid]),
    [
      [100, 104, 1001, "Steel, mild", 8, 50, "plate", "hole"],
      [106, 110, 1001, "Steel, mild", 8, 50, "hole", "plate"],
      [110, 120, 1002, "Aluminium", 2.7, 100, "plate", "block"],
      [120, 125, 0, null, null, 100, "foam", "foam"],
    ],
  );
  assertClose(hits.slice(0, 3).map((hit) => hit.arealDensity!), [1.6, 1.6, 2.7]);
  assert.equal(hits[3].arealDensity, null);
  assert.deepEqual(gaps, [{ in: 104, out: 106, before: 1 }]);
  assert.deepEqual(
    overlaps.map((each) => [each.within, each.region, each.other, each.in, each.out, each.otherSolid]),
    [[1, "/all/plate.r", "/all/block.r", 108, 110, "block"]],
  );
});

Deno.test("from inside, only what lies ahead weighs; air fills gaps and overlaps nothing", () => {
  using scene = weighedScene(STACK, { air: true });
  const { hits, gaps, overlaps } = scene.shotline([3, 0, 0], [1, 0, 0]);
  assertClose([hits[0].in, hits[0].arealDensity!], [-3, 0.4]);
  assert.deepEqual(hits.map(({ airCode }) => airCode), [0, 3, 0, 0, 0, 3]);
  assert.deepEqual([gaps.length, overlaps.length], [0, 1]);
});

Deno.test("a shotline follows an edit of the density table, as a mass does", () => {
  using db = databaseOf({ a: bar(0, 10), "a.r": region("a", STEEL) });
  using scene = db.scene("a.r");
  const density = () => scene.shotline([-1, 0, 0], [1, 0, 0]).hits[0].density;
  assert.equal(density(), null);
  setDensities(db, [{ id: 2, density: 7, name: "Iron" }]);
  assert.equal(density(), 7);
});

Deno.test("a grid finds the chords and the obliquities of a sphere", async () => {
  using scene = sceneOf({ ball: sphere([5, 6, 7], 50) });
  const lines = await scene.shotlines({ spacing: 3, azimuth: 35, elevation: 25 }), { width, height } = lines.grid!;
  assert.equal(lines.count, width * height);
  [...lines].forEach(({ origin, direction, hits }, ray) => {
    const off = 3 * Math.hypot(ray % width + 0.5 - width / 2, Math.floor(ray / width) + 0.5 - height / 2);
    assert.equal(hits.length, off < 50 ? 1 : 0);
    for (const hit of hits) {
      const angle = Math.asin(off / 50) * 180 / Math.PI;
      assertClose([hit.out - hit.in, hit.obliquity, hit.exitObliquity], [2 * Math.sqrt(2500 - off ** 2), angle, angle]);
      assertClose(hit.normal, origin.map((start, axis) => (start + hit.in * direction[axis] - [5, 6, 7][axis]) / 50));
    }
  });
  assertClose(lines.grid!.direction, [-0.7424039, -0.5198368, -0.4226183], 1e-6);
  assert.ok(lines.at(0).origin[2] > lines.at(lines.count - 1).origin[2]);
});

Deno.test("the obliquity on a plate is the ray's angle, from head-on to grazing", async () => {
  using scene = sceneOf({ plate: box([-1e7, -1e7, -1], [1e7, 1e7, 0]) });
  const angles = [1e-7, ...Array.from({ length: 900 }, (_, step) => step / 10), 89.999];
  const rays = angles.flatMap((
    angle,
  ) => [0, 0, 1, Math.sin(angle * Math.PI / 180), 0, -Math.cos(angle * Math.PI / 180)]);
  assertClose((await scene.shotlines(Float64Array.from(rays))).obliquities, angles.flatMap((it) => [it, it]), 1e-13);
});

Deno.test("rays in any order get the hits of `shoot`, with the same bits on any number of threads", async () => {
  using scene = weighedScene({ ...STACK, ball: sphere([10, 0, 0], 6), top: group("all u ball") });
  const { point } = seeded(4);
  const rays = Float64Array.from(Array.from({ length: 5003 }, () => [...point(8), ...point(3)]).flat());
  const [one, three] = await Promise.all([1, 3].map((threads) => scene.shotlines(rays, { threads })));
  assert.deepEqual({ ...one }, { ...three });
  const plain = scene.shoot(rays);
  assert.deepEqual([one.offsets, one.regions], [plain.offsets, plain.regions]);
  for (const key of ["distances", "normals", "exitNormals"] as const) assertClose(one[key], plain[key]);
  assert.ok(one.overlaps.hits.length > 100);
  for (let ray = 0; ray < 200; ray++) {
    const [origin, direction] = [0, 3].map((at) => [...rays.subarray(6 * ray + at, 6 * ray + at + 3)] as Vec3);
    assert.deepEqual(one.at(ray), scene.shotline(origin, direction));
  }
  assert.match(one.warnings[0], /no density for material 0, 9, so no mass in \/top\/all\/foam.r/);
});

Deno.test("points are found in their regions: solid before air, and a surface is inside", async () => {
  using scene = weighedScene(STACK, { air: true });
  const found = await scene.regionsAt(Float64Array.from([-6, -2, 0, 2, 5, 9, 15, 25, 41].flatMap((x) => [x, 0, 0])));
  assert.deepEqual(
    Array.from(found, (index) => scene.regions[index]?.path.slice(5, -2)),
    [undefined, "cabin", "plate", "plate", "cabin", "plate", "block", "foam", undefined],
  );
  using shell = sceneOf({ a: sphere([0, 0, 0], 10), b: sphere([0, 0, 0], 6), shell: region("a - b") });
  const { point } = seeded(1), points = Array.from({ length: 20_001 }, () => point(11));
  const expected = Int32Array.from(points, (each) => Math.abs(Math.hypot(...each) - 8) <= 2 ? 0 : -1);
  const near = (each: Vec3): boolean => Math.abs(Math.abs(Math.hypot(...each) - 8) - 2) < 0.0005;
  const regions = await shell.regionsAt(Float64Array.from(points.flat()));
  assert.deepEqual(points.filter((each, index) => regions[index] !== expected[index] && !near(each)), []);
});

Deno.test("bad rays, points and grids are named, and a job can be stopped", async () => {
  using scene = sceneOf({ ball: sphere([0, 0, 0], 50) });
  await assert.rejects(scene.shotlines(Float64Array.of(0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)), /ray 1 needs/);
  await assert.rejects(scene.shotlines(new Float64Array(5)), /6 numbers a ray/);
  await assert.rejects(scene.shotlines({ spacing: 0 }), /spacing must be a number above 0/);
  await assert.rejects(scene.regionsAt(Float64Array.of(0, NaN, 0)), /point 0 must be three finite numbers/);
  await assert.rejects(scene.shotlines({ spacing: 1 }, { signal: AbortSignal.abort() }), { code: "aborted" });
  const none = await scene.shotlines(new Float64Array());
  assert.deepEqual([none.count, [...none.offsets], [...await scene.regionsAt(new Float64Array())]], [0, [0], []]);
  assert.throws(() => none.at(0), /no ray 0/);
});
