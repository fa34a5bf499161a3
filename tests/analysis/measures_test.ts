/** Mass, overlaps and presented area, against closed forms. */
import assert from "node:assert/strict";
import { Database, type Scene, type Vec3 } from "../../api/geometry/mod.ts";
import { setDensities } from "../../api/geometry/materials/density_table.ts";
import { rotation } from "../../api/geometry/math/matrix.ts";
import { buildValve } from "../../docs/examples/models/valve.ts";
import { assertClose, box, databaseOf, group, type Objects, region, sceneOf, sphere } from "../scene/support.ts";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const { PI } = Math;
const BLOCKS: Objects = { a: box([0, 0, 0], [40, 20, 10]), b: box([40, 0, 0], [60, 20, 10]) };

function withDensities(objects: Objects, tops: string[]): Scene {
  const db = databaseOf(objects);
  setDensities(db, [{ id: 1, density: 8, name: "Steel" }, { id: 2, density: 2, name: "Glass" }, {
    id: 3,
    density: 0,
    name: "Vacuum",
  }]);
  return db.scene(tops);
}

function assertShare(actual: number | null, expected: number, share = 0.002): void {
  assertClose(actual, expected, share * Math.abs(expected));
}

Deno.test("a sphere of radius 10 is 4188.79 mm³, though it is symmetric", async () => {
  using scene = sceneOf({ ball: sphere([0, 0, 0], 10) });
  const [coarse, fine] = [await scene.mass(), await scene.mass({ tolerance: 1e-5 })];
  assertClose(fine.volumeMm3, 4188.79, 0.02);
  assertClose(coarse.volumeMm3, 4 / 3 * PI * 1000, coarse.error * 4188.79);
  assert.ok(coarse.converged && coarse.error <= 1e-3 && fine.error <= 1e-5 && fine.spacing < coarse.spacing);
});

Deno.test("mass, centroid and inertia add up over regions and materials, with los", async () => {
  const regions = { A: region("a", { materialId: 1 }), B: region("b", { materialId: 2, los: 50 }) };
  using scene = withDensities({ ...BLOCKS, ...regions }, ["A", "B"]);
  const report = await scene.mass();
  assertShare(report.volumeMm3, 12_000);
  assertShare(report.massG, 64 + 4);
  const x = (64 * 20 + 4 * 50) / 68;
  assertClose(report.centroid, [x, 10, 5], 0.02);
  const [xx, yy, zz] = [
    64 * (1600 / 12 + (20 - x) ** 2) + 4 * (400 / 12 + (50 - x) ** 2),
    68 * 400 / 12,
    68 * 100 / 12,
  ];
  assertClose(report.inertia!.flat(), [yy + zz, 0, 0, 0, xx + zz, 0, 0, 0, xx + yy], 0.002 * xx);
  assertClose(report.regions.map(({ massG }) => massG!), [64, 4], 0.1);
  assertClose(report.regions[1].centroid, [50, 10, 5], 0.05);
  assert.deepEqual(report.materials.map(({ material, density }) => [material, density]), [["Steel", 8], ["Glass", 2]]);
  assert.deepEqual(report.warnings, []);
});

Deno.test("products of inertia are negative where x and y grow together, also far from the origin", async () => {
  const matrix = rotation([0, 0, 45]).with(3, 1e8);
  using scene = withDensities({ ...BLOCKS, r: region([{ name: "a", matrix }], { materialId: 1 }) }, ["r"]);
  assertShare((await scene.mass()).inertia![0][1], -64 * (1600 - 400) / 24, 0.005);
});

Deno.test("a region with no density is named, and zero density gives no NaN", async () => {
  const regions = {
    A: region("a", { materialId: 1 }),
    B: region("b", { materialId: 9 }),
    V: region("b", { materialId: 3 }),
  };
  using some = withDensities({ ...BLOCKS, ...regions }, ["A", "B"]);
  const partial = await some.mass();
  assertShare(partial.massG, 64);
  assert.deepEqual([partial.withoutDensity, partial.regions[1].massG], [["/B"], null]);
  assert.match(partial.warnings.join(), /no density for material 9.*\/B/);

  using vacuum = withDensities({ ...BLOCKS, ...regions }, ["V"]);
  const { massG, centroid, inertia, error, converged } = await vacuum.mass();
  assertClose([massG!, ...centroid!, ...inertia!.flat(), error], [0, 50, 10, 5, ...Array(10).fill(0)], 0.02);
  assert.ok(converged);

  using noLos = withDensities({ ...BLOCKS, r: region("a", { materialId: 1, los: undefined }) }, ["r"]);
  assert.match((await noLos.mass()).warnings.join(), /los is 0 or absent, so no mass in \/r/);
});

Deno.test("a density file replaces the model's table", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path("table"), "1 0.5 Pine\n");
  using scene = withDensities({ ...BLOCKS, r: region("a", { materialId: 1 }) }, ["r"]);
  assertShare((await scene.mass({ densityFile: folder.path("table") })).massG, 4);
  await assert.rejects(scene.mass({ densityFile: folder.path("absent") }), { name: "BilletError", message: /absent/ });
});

Deno.test("a small region far from a large one is measured too", async () => {
  using scene = sceneOf({ hull: sphere([0, 0, 0], 5000), pin: sphere([9000, 0, 0], 0.5) }, ["hull", "pin"]);
  assertShare((await scene.mass()).regions[1].volumeMm3, PI / 6, 0.02);
});

Deno.test("each row has its own error, and one that stays above 1% is marked and named", async () => {
  const objects = { hull: sphere([0, 0, 0], 500), foil: box([600, 0, 0], [640, 50, 0.02]) };
  using scene = sceneOf(objects, ["hull", "foil"]);
  const refined = await scene.mass();
  assertShare(refined.regions[1].volumeMm3, 40, refined.regions[1].error);
  assert.ok(refined.regions.every(({ error, converged }) => converged && error > 0 && error <= 0.01));
  const coarse = await scene.mass({ spacing: 10 });
  assert.deepEqual(coarse.regions.map(({ converged }) => converged), [true, false]);
  assert.match(coarse.warnings.join("\n"), /error is above 1% in \/foil$/m);
});

Deno.test("what has no volume measures 0, and is named", async () => {
  const vertices = Float64Array.of(0, 0, 0, 10, 0, 1, 0, 10, 2), faces = Uint32Array.of(0, 1, 2, 0, 2, 1);
  const sheet = { type: "bot", mode: "solid", orientation: "unoriented", vertices, faces } as const;
  using scene = sceneOf({ ...BLOCKS, sheet, gone: region("a - a") }, ["sheet", "gone"]);
  const { volumeMm3, centroid, converged, warnings } = await scene.mass();
  assert.deepEqual([volumeMm3, centroid, converged], [0, null, true]);
  assert.match(warnings.join(), /no ray finds any volume in \/sheet, \/gone/);
});

Deno.test("two sheets that a ray crosses within the tolerance have no volume between them", async () => {
  const vertices = Float64Array.of(0, 0, 0, 10, 0, 0, 0, 10, 0, 0, 0, 2e-4, 10, 0, 2e-4, 0, 10, 2e-4);
  const sheet = (...faces: number[]) => ({ type: "bot", mode: "surface", vertices, faces }) as const;
  using scene = sceneOf({ a: sheet(0, 1, 2), b: sheet(3, 4, 5), both: region("a u b") }, ["both"]);
  const { volumeMm3, warnings } = await scene.mass();
  assert.equal(volumeMm3, 0);
  assert.match(warnings.join(), /no ray finds any volume in \/both/);
});

Deno.test("a fixed spacing is one pass, and says when it misses the tolerance", async () => {
  using scene = sceneOf(BLOCKS, ["a"]);
  const report = await scene.mass({ spacing: 4, tolerance: 1e-6 });
  assert.deepEqual([report.spacing, report.converged], [4, false]);
  assert.match(report.warnings.join(), /above the tolerance/);
});

Deno.test("what cannot be measured is an error that says why", async () => {
  using infinite = sceneOf({ ground: { type: "half", normal: [0, 0, 1], distance: 0 } });
  await assert.rejects(infinite.mass(), { code: "invalid-geometry", message: /\/ground is infinite/ });
  using empty = sceneOf({ none: group([]) });
  await assert.rejects(empty.overlaps(), { code: "invalid-geometry", message: /nothing solid/ });
  using scene = sceneOf(BLOCKS);
  await assert.rejects(scene.mass({ tolerance: 0 }), { code: "invalid-argument", message: /^tolerance/ });
  await assert.rejects(scene.mass({ spacing: NaN }), { code: "invalid-argument", message: /^spacing/ });
  await assert.rejects(scene.overlaps({ spacing: 1e-6 }), { code: "limit", message: /2\^34/ });
  await assert.rejects(scene.presentedArea({ direction: [0, 0, 0] }), { message: /direction has no length/ });
});

Deno.test("each overlapping pair comes once, with its volume and a point inside both", async () => {
  const centers: Vec3[] = [[0, 0, 0], [8, 0, 0], [0, 12, 0], [-20, 0, 0]];
  const balls = Object.fromEntries(centers.map((center, index) => [`s${index}`, sphere(center, 10)]));
  using scene = sceneOf(balls, Object.keys(balls));
  const found = await scene.overlaps();
  assert.deepEqual(found.map(({ regions }) => regions.join()), ["/s0,/s1", "/s0,/s2", "/s1,/s2"]);
  const distance = (a: Vec3, b: Vec3): number => Math.hypot(...a.map((part, axis) => part - b[axis]));
  for (const { regions, volumeMm3, point } of found) {
    const [a, b] = regions.map((path) => centers[Number(path.at(-1))]), apart = distance(a, b);
    assertShare(volumeMm3, PI * (40 + apart) * (20 - apart) ** 2 / 12);
    assert.ok(distance(point, a) < 10 && distance(point, b) < 10);
  }
  assert.equal((await scene.overlaps({ minDepth: 17, spacing: 0.5 })).length, 1);
});

Deno.test("an overlap counts once in the mass, for the region that wins it", async () => {
  using scene = sceneOf({ ...BLOCKS, c: box([30, 0, 0], [50, 20, 10]) }, ["c", "a"]);
  for (const spacing of [undefined, 0.1]) {
    const { regions, materials, overlapMm3 } = await scene.mass({ spacing });
    assertClose(regions.flatMap((row) => [row.volumeMm3, row.overlapMm3]), [4000, 0, 6000, 2000], 10);
    assertClose([materials[0].overlapMm3, overlapMm3], [2000, 2000], 10);
  }
});

Deno.test("the valve's parts touch without overlapping, unless its gland is too narrow", async () => {
  for (const overlap of [false, true]) {
    using db = Database.inMemory();
    buildValve(db, { overlap });
    using scene = db.scene("valve");
    const found = await scene.overlaps({ spacing: 1 });
    assert.deepEqual(found.map(({ regions }) => regions), overlap ? [["/valve/stem.r", "/valve/gland.r"]] : []);
    if (overlap) assertShare(found[0].volumeMm3, PI * (10 ** 2 - 9.5 ** 2) * 28, 0.03);
  }
});

Deno.test("presented area is the outline's from any direction, shared among the regions in front", async () => {
  using scene = sceneOf(BLOCKS, ["a", "b"]);
  const oblique = await scene.presentedArea({ direction: [2, -3, 6] });
  assertShare(oblique.areaMm2, (2 * 200 + 3 * 600 + 6 * 1200) / 7);
  const [front, above] = [await scene.presentedArea(), await scene.presentedArea({ elevation: 90 })];
  assert.deepEqual(front.regions.map(({ path }) => path), ["/b"]);
  assertClose([front.areaMm2, ...above.regions.map(({ areaMm2 }) => areaMm2)], [200, 800, 400], 1.5);
});

Deno.test("CAD parts that touch do not overlap, but a press fit of two microns does", async () => {
  using db = await Database.open(`${ROOT}docs/examples/bearing.step`);
  using bearing = db.scene("all");
  assert.deepEqual(await bearing.overlaps(), []);
  using fit = sceneOf({ a: box([0, 0, 0], [10, 10, 10.002]), b: box([0, 0, 10], [10, 10, 20]) }, ["a", "b"]);
  assertShare((await fit.overlaps())[0].volumeMm3, 0.2, 0.02);
});
