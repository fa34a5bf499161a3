import assert from "node:assert/strict";
import { Database, type Member, type Vec3 } from "../../mod.ts";
import { cross, dot, length, pointAt, subtract } from "../../api/geometry/math/vector.ts";
import { coarsened } from "../../api/view/shaded/coarse_surface.ts";
import { hatchOf, sectionOf } from "../../api/view/shaded/section.ts";
import { ShadedModel } from "../../api/view/shaded/shaded_model.ts";
import type { Surface } from "../../api/view/shaded/surface.ts";
import { box, near, placing, sphere } from "./viewer_support.ts";

const total = (count: number, term: (index: number) => number) =>
  Array.from({ length: count }, (_, index) => term(index)).reduce((sum, value) => sum + value, 0);
const lengthOf = (lines: number[]) =>
  total(lines.length / 6, (at) => length(subtract(pointAt(lines, 2 * at), pointAt(lines, 2 * at + 1))));

/** Twice the area of a triangle, along its normal. */
function facing(positions: ArrayLike<number>, corners: ArrayLike<number>): Vec3 {
  const [a, b, c] = Array.from(corners, (corner) => pointAt(positions, corner));
  return cross(subtract(b, a), subtract(c, a));
}

function volumeOf({ positions, triangles }: Surface): number {
  return total(triangles.length / 3, (at) => {
    return dot(facing(positions, triangles.subarray(3 * at, 3 * at + 3)), pointAt(positions, triangles[3 * at])) / 6;
  });
}

async function shade(db: Database, top: string) {
  using scene = db.scene(top);
  const model = new ShadedModel(db, scene, db.wireframe(top)), arrivals: number[] = [];
  model.start({ onChange: () => arrivals.push(model.surfaces.size), onWarning: assert.fail });
  await model.meshed;
  return { model, arrivals };
}

/** `frame.r` is 10 × 10 × 4 with a hole of 4 × 4. */
function parts(groups: Record<string, Member[]>): Database {
  const db = Database.inMemory();
  db.put("slab", box([0, 0, 0], [10, 10, 4]));
  db.put("hole", box([3, 3, -1], [7, 7, 5]));
  db.put("ball", sphere(50));
  db.put("frame.r", { type: "comb", region: true, members: [{ name: "slab" }, { name: "hole", op: "subtract" }] });
  for (const [name, members] of Object.entries(groups)) db.put(name, { type: "comb", members });
  return db;
}

Deno.test("a surface has a line along each sharp edge, and none where it is smooth", async () => {
  using db = parts({ all: [{ name: "frame.r" }, { name: "ball" }] });
  const [frame, ball] = await shade(db, "all").then(({ model }) => [0, 1].map((at) => model.surfaces.get(at)!));
  near(lengthOf([...frame.edges].flatMap((vertex) => pointAt(frame.positions, vertex))), 4 * 24 + 4 * 12, 0.01);
  assert.equal(ball.edges.length, 0);
  for (let vertex = 0; vertex < ball.positions.length / 3; vertex++) {
    const normal = pointAt(ball.normals, vertex);
    assert.ok(length(cross(normal, pointAt(ball.positions, vertex))) < 0.05 * 50 * length(normal));
  }
  const coarse = coarsened(ball, 16);
  assert.ok(coarse.triangles.length < ball.triangles.length / 2);
  near(volumeOf(coarse) / volumeOf(ball), 0.95, 0.05);
});

Deno.test("each use of an object has its own node and surface, though it is stretched, mirrored or cut", async () => {
  using db = parts({
    pair: [{ name: "frame.r" }, { name: "frame.r", matrix: placing([-20, 0, 0], [-2, 1, 1]) }, { name: "missing" }],
    notched: [{ name: "frame.r" }, { name: "slab", op: "subtract", matrix: placing([9, 0, -1], [1, 1, 2]) }],
    all: [{ name: "pair" }, { name: "pair", matrix: placing([0, 30, 0]) }, {
      name: "notched",
      matrix: placing([0, 60, 0]),
    }],
  });
  const { model: { tree, surfaces, solids } } = await shade(db, "all");
  assert.deepEqual(tree.roots[0].children.map(({ name, first, end }) => `${name} ${first} ${end}`), [
    "pair 0 2",
    "pair 2 4",
    "notched 4 5",
  ]);
  const corners = [[0, 0], [-40, 0], [0, 30], [-40, 30], [0, 60]];
  [336, 672, 336, 672, 296].forEach((volume, region) => {
    const surface = surfaces.get(region)!;
    near(volumeOf(surface), volume, 0.1);
    corners[region].forEach((value, axis) => near(surface.bounds.min[axis], value, 1e-3));
    assert.equal(solids[region].length, 2);
    const [first, normal] = [
      facing(surface.positions, surface.triangles.subarray(0, 3)),
      pointAt(surface.normals, surface.triangles[0]),
    ];
    assert.ok(dot(first, normal) > 0.99 * length(first) * length(normal));
  });
  assert.deepEqual(tree.rows(new Set(), "TCHED/fr").map(({ name }) => name), ["all", "notched", "frame.r"]);
  assert.deepEqual(tree.rows(new Set(tree.roots)).map(({ name }) => name), ["all", "pair", "pair", "notched"]);
});

Deno.test("regions arrive a few at a time, the largest first", async () => {
  using db = Database.inMemory();
  const count = 8 * Math.max(2, navigator.hardwareConcurrency);
  const members = Array.from({ length: count }, (_, at) => ({ name: `box${at}` }));
  members.forEach(({ name }, at) => db.put(name, box([0, 0, 0], [at + 1, 1, 1])));
  db.put("all", { type: "comb", members });
  const { model, arrivals } = await shade(db, "all");
  assert.ok(arrivals[0] < count && arrivals.at(-1) === count);
  assert.ok([...model.surfaces.keys()][0] > count / 2);
});

Deno.test("a section fills what is solid and leaves holes open, on every axis and in a face", async () => {
  using db = parts({ all: [{ name: "frame.r" }, { name: "ball" }] });
  const { model: { surfaces } } = await shade(db, "all");
  const cases = [[0, 2, 2, 1, 84, 56], [0, 0, 5, -1, 24, 28], [0, 1, 1, 1, 40, 28], [0, 2, 4, 1, 84, 56], [
    0,
    2,
    4,
    -1,
    0,
    0,
  ]];
  for (const [region, axis, level, side, area, border] of [...cases, [1, 1, 30, 1, 1600 * Math.PI, 80 * Math.PI]]) {
    const section = sectionOf(surfaces.get(region)!, axis, level, side), { fill } = section;
    near(total(fill.length / 9, (at) => length(facing(fill, [3 * at, 3 * at + 1, 3 * at + 2])) / 2), area, 0.01 * area);
    near(lengthOf(section.border), border, 0.01 * border);
    near(lengthOf(hatchOf(fill, axis, 0.13, -1)) * 0.13 / Math.SQRT2, area, 0.02 * area);
  }
});
