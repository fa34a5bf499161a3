import assert from "node:assert/strict";
import type { Database, DatabaseObject, Vec3 } from "../../api/geometry/mod.ts";
import { mged } from "../commands/support.ts";
import { ball, box, near } from "../grids/support.ts";
import { seededFractions } from "../support/random.ts";
import { askew, assertClosed, modelOf, rod } from "./support.ts";

const only = async (db: Database, name: string, options = {}) => {
  const { regions, warnings } = await db.facetize(name, options);
  assert.deepEqual([regions.length, warnings], [1, []]);
  return regions[0];
};

Deno.test("every type that `make` knows is closed, and has the traced volume to within the tolerance", async () => {
  await using shell = await mged();
  const { db } = shell, meshed = [];
  for (const type of await shell.list("make -t")) {
    if (!await shell.run(`make -s 100 ${type}.s ${type}`).then(() => true, () => false)) continue;
    const { regions: [mesh] } = await db.facetize(`${type}.s`, { tolerance: 0.1, skipUnsupported: true });
    if (!mesh) continue;
    assertClosed(mesh);
    meshed.push(type);
    // The wall of a cline is as thick as the ray that meets it makes it.
    if (type === "cline") continue;
    using scene = db.scene(`${type}.s`);
    const { volumeMm3 } = await scene.mass({ tolerance: 0.002 });
    assert(Math.abs(mesh.volumeMm3 - volumeMm3) < 0.1 * mesh.areaMm2, `${type}: ${mesh.volumeMm3}, not ${volumeMm3}`);
  }
  const wanted = "arb4 arb7 arbn ars bot ehy ell epa eto hyp metaball part pipe rhc rpc sph superell tec tgc tor trc";
  assert.deepEqual(wanted.split(" ").filter((type) => !meshed.includes(type)), []);
});

Deno.test("the tolerance and the angle each bound the error", async () => {
  using db = modelOf({ ball: ball([0, 0, 0], 50), rod: rod([0, 0, 0], 1, 1) });
  const { vertices, triangles } = await only(db, "ball", { tolerance: 0.05 });
  for (let at = 0; at < triangles.length; at += 3) {
    const sum = (axis: number) => triangles.subarray(at, at + 3).reduce((sum, it) => sum + vertices[3 * it + axis], 0);
    near(Math.hypot(sum(0), sum(1), sum(2)) / 3, 49.975, 0.025);
  }
  assert.equal((await only(db, "rod", { tolerance: 10, angle: 7.5 })).vertices.length, 2 * 48 * 3);
  for (const bad of [{ tolerance: 0 }, { tolerance: NaN }, { angle: 91 }]) {
    await assert.rejects(db.facetize("rod", bad), { code: "invalid-argument" });
  }
  await assert.rejects(db.facetize("ball", { tolerance: 1e-7 }), /needs over 10000000 vertices/);
});

Deno.test("faces that coincide leave no skin, crack or sliver, however they are turned", async () => {
  using db = modelOf({
    plate: box([0, 0, 0], [10, 10, 2]),
    hole: box([2, 2, 0.0002], [4, 4, 2]),
    bore: rod([7, 7, 0], 2, 1),
    beside: box([10, 0, 0], [20, 10, 2]),
    plug: box([2, 2, 0], [4, 4, 2]),
    "holed.r": "plate - hole",
    "joined.r": "plate u beside",
    "plugged.r": "plate - plug - bore u plug u bore",
    "halved.r": "(plate - beside) u (beside - plate)",
    "touch.r": "plate + beside",
    "gone.r": "bore - bore",
  });
  const cases: [string, number, number, number][] = [
    ["holed.r", 192, 288, 0],
    ["joined.r", 400, 520, 2],
    ["plugged.r", 200, 280, 2],
    ["halved.r", 400, 520, 2],
  ];
  for (const turn of [0, 0.3, 1.1, 2.9]) {
    const place = (name: string) => db.put("top", { type: "comb", members: [{ name, matrix: askew(turn) }] });
    for (const [name, volume, area, euler] of cases) {
      place(name);
      const mesh = await only(db, "top");
      near([assertClosed(mesh), mesh.volumeMm3, mesh.areaMm2], [euler, volume, area], 0.02);
    }
    for (const name of ["touch.r", "gone.r"]) {
      place(name);
      assert.deepEqual((await db.facetize("top")).warnings, [`/top/${name} is left out: it has no volume`]);
    }
  }
});

Deno.test("half-spaces cut, and booleans above regions count", async () => {
  using db = modelOf({
    cube: box([0, 0, 0], [10, 10, 10]),
    far: box([8, 0, 0], [30, 10, 10]),
    low: { type: "half", normal: [0, 0, 1], distance: 4 },
    "a.r": "cube - low",
    "b.r": "far + low",
    cut: { type: "comb", members: [{ name: "a.r" }, { op: "subtract", name: "far" }, { name: "b.r" }] },
    ground: { type: "comb", members: [{ name: "low" }, { name: "cube" }] },
  });
  near((await db.facetize("cut")).regions.map((it) => it.volumeMm3), [480, 880], 1e-6);
  const { regions, warnings } = await db.facetize("ground");
  near(regions[0].volumeMm3, 400, 1e-6);
  assert.match(warnings[0], /^\/ground\/low has no end, so it is cut/);
  assert.match((await db.facetize("low")).warnings[0], /^\/low is left out: it has no end/);
});

Deno.test("plates get their thickness, and a bare surface is named", async () => {
  const square = { type: "bot", vertices: [0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0], faces: [0, 1, 2, 0, 3, 2] };
  using db = modelOf({
    plate: { ...square, mode: "plate", thickness: [2, 2], appended: [false, false] } as DatabaseObject,
    sheet: { ...square, mode: "surface" } as DatabaseObject,
  });
  const mesh = await only(db, "plate");
  near([assertClosed(mesh), mesh.volumeMm3], [2, 200], 0.2);
  assert.match((await db.facetize("sheet")).warnings[0], /^sheet \(bot\): it is a surface with no thickness/);
});

Deno.test("an appended plate lies behind its face, or inside a mesh that has no orientation", async () => {
  using db = modelOf({ cube: box([0, 0, 0], [10, 10, 10]) });
  const { vertices, triangles } = await only(db, "cube"), turned = triangles.toReversed();
  const mixed = Uint32Array.of(...triangles.subarray(0, 15), ...turned.subarray(0, 21));
  const cases = [["counterClockwise", triangles], ["clockwise", turned], ["unoriented", turned], [
    "unoriented",
    mixed,
  ]] as const;
  for (const [orientation, faces] of cases) {
    const plates = { thickness: Array(12).fill(1), appended: Array(12).fill(true) };
    db.put("walls", { type: "bot", mode: "plate", orientation, vertices, faces, ...plates });
    const mesh = await only(db, "walls");
    near([mesh.volumeMm3 / 488, Math.min(...mesh.vertices), Math.max(...mesh.vertices)], [1, 0, 10], 0.002);
  }
});

Deno.test("a relative tolerance is a share of each solid", async () => {
  using db = modelOf({ small: ball([0, 0, 0], 1), large: ball([0, 0, 500], 100) });
  const { regions } = await db.facetize(["small", "large"], { relativeTolerance: 0.001, angle: 90 });
  assert.equal(regions[0].triangleCount, regions[1].triangleCount);
  assert(regions[0].volumeMm3 > 0.99 * 4 * Math.PI / 3);
});

Deno.test("a large round cutter takes as much from a small body as its own mesh does", async () => {
  using db = modelOf({ ball: ball([0, 0, 0], 100), chip: box([-8, -8, 92], [8, 8, 108]) });
  const options = { tolerance: 0.1 }, { vertices, triangles: faces } = await only(db, "ball", options);
  // With a second shell it is not convex, and so is never cut down.
  const far = [0, 0, 900, 1, 0, 900, 0, 1, 900, 0, 0, 901], tips = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];
  db.put("whole", {
    type: "bot",
    vertices: [...vertices, ...far],
    faces: [...faces, ...tips.map((it) => it + vertices.length / 3)],
  });
  for (const turn of [0, 0.7, 2.1]) {
    for (const op of ["subtract", "intersect"] as const) {
      const volumes = [];
      for (const name of ["ball", "whole"]) {
        const matrix = askew(turn).with(3, 0).with(7, 0).with(11, 0);
        db.put("cut.r", { type: "comb", region: true, members: [{ name: "chip", matrix }, { op, name }] });
        volumes.push((await only(db, "cut.r", options)).volumeMm3);
      }
      near(volumes[0], volumes[1], 0.01);
    }
  }
});

Deno.test("the traced surface is closed, near the true one, and named", async () => {
  using db = modelOf({ ball: ball([0, 0, 0], 10), top: box([-20, -20, 0], [20, 20, 20]), "bowl.r": "ball - top" });
  const { regions: [mesh], warnings } = await db.facetize("bowl.r", { traced: true, tolerance: 0.1 });
  near([assertClosed(mesh), mesh.volumeMm3 / (2000 * Math.PI / 3)], [2, 1], 0.02);
  assert(mesh.traced);
  assert.match(warnings[0], /^\/bowl.r is meshed from its traced surface/);
});

Deno.test("instances, mirrors and shears keep their volumes; merging and threads change nothing else", async () => {
  const [mirror, shear] = [[-1, 0, 0, -9, 0, 1, 0, 0], [1, 0.5, 0, 50, 0, 1, 0, 0]]
    .map((rows) => [...rows, 0, 0, 1, 0, 0, 0, 0, 1]);
  const members = [undefined, askew(1), mirror, shear].map((matrix) => ({ name: "nut.r", matrix }));
  using db = modelOf({
    a: rod([0, 0, 0], 2, 3),
    b: rod([0, 0, 0], 2, 1),
    "nut.r": "a - b",
    all: { type: "comb", members },
  });
  const options = { tolerance: 1, angle: 15 }, { regions } = await db.facetize("all", { ...options, threads: 1 });
  const volume = 16 * 12 * Math.sin(Math.PI / 12);
  regions.forEach((mesh) => near([assertClosed(mesh), mesh.volumeMm3], [0, volume], 1e-3));
  assert.deepEqual((await db.facetize("all", { ...options, threads: 3 })).regions, regions);
  near((await only(db, "all", { ...options, merge: true })).volumeMm3, 4 * volume, 1e-2);
  await assert.rejects(db.facetize("all", { signal: AbortSignal.abort() }), { code: "aborted" });
});

Deno.test("a merge of many parts that overlap is the same on any number of threads", async () => {
  const next = seededFractions(3), point = (): Vec3 => [30 * next(), 30 * next(), 10 * next()];
  const parts = Array.from({ length: 60 }, (_, at) => [`p${at}`, rod(point(), 5, 1 + 2 * next())] as const);
  using db = modelOf(Object.fromEntries(parts));
  const merged = (threads: number) => db.facetize(parts.map(([name]) => name), { merge: true, tolerance: 1, threads });
  const { regions } = await merged(1);
  assertClosed(regions[0]);
  for (const threads of [2, 5]) assert.deepEqual((await merged(threads)).regions, regions);
});

Deno.test("a plate keeps each of many holes, and booleans that nest too deeply are refused", async () => {
  const holes = Array.from({ length: 1600 }, (_, at) => {
    const [x, y] = [2 * (at % 40) + 0.5, 2 * Math.floor(at / 40) + 0.5];
    return [`h${at}`, box([x, y, 0], [x + 1, y + 1, 1])] as const;
  });
  const sieve = ["plate", ...holes.map(([name]) => name)].join(" - ");
  using db = modelOf({ plate: box([0, 0, 0], [80, 80, 1]), ...Object.fromEntries(holes), "sieve.r": sieve });
  const mesh = await only(db, "sieve.r");
  near([assertClosed(mesh), mesh.volumeMm3], [2 - 2 * 1600, 4800], 1e-6);
  db.put("d0", box([0, 0, 0], [1, 1, 1]));
  for (let at = 1; at <= 500; at++) {
    db.put(`d${at}`, { type: "comb", members: [{ name: "plate" }, { op: "intersect", name: `d${at - 1}` }] });
  }
  near((await only(db, "d390")).volumeMm3, 1, 1e-6);
  await assert.rejects(db.facetize("d500"), { code: "limit" });
});
