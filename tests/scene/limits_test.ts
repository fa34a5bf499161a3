/** Submodels, and models that are faulty or very large. */
import assert from "node:assert/strict";
import { Database, type Member, type Vec3 } from "../../api/geometry/mod.ts";
import { scaling, translation } from "../../api/geometry/math/matrix.ts";
import { alongX, bar, databaseOf, group, modelFile, type Objects, region, sceneOf } from "./support.ts";

const NURBS: Objects = { a: bar(0, 10), skin: { type: "brep", data: new Uint8Array(16) }, g: group("a u skin") };

/** `levels` combinations, each made by `level` from the name of the one below. The top one is last. */
function tower(levels: number, level: (below: string, index: number) => string): Objects {
  const objects: Objects = { far: bar(50, 60), nick: bar(9, 11), n0: bar(0, 10) };
  for (let index = 1; index <= levels; index++) objects[`n${index}`] = group(level(`n${index - 1}`, index));
  return objects;
}

Deno.test("a submodel is one solid, of this database or of a file beside it", async () => {
  const parts = { a: bar(0, 10), b: bar(20, 30), A: region("a"), B: region("b"), pair: group("A u B") };
  const use = region([{ name: "sub", matrix: scaling(2) }, { op: "subtract", name: "a" }]);
  using own = sceneOf({ ...parts, sub: { type: "submodel", treetop: "pair" }, use });
  assert.deepEqual([alongX(own), own.warnings], [["/use 10..20", "/use 40..60"], []]);

  using model = await modelFile(parts);
  using main = await Database.create(model.path("main.g"));
  main.put("sub", { type: "submodel", file: "model.g", treetop: "pair" });
  main.put("lost", { type: "submodel", file: "absent.g", treetop: "pair" });
  using scene = main.scene(["sub", "lost"]);
  assert.deepEqual(alongX(scene), ["/sub 0..10", "/sub 20..30"]);
  assert.match(scene.warnings.join(), /lost \(submodel\) is invalid.*absent\.g/);
});

Deno.test("a submodel that holds itself is an error, also by way of its own file", async () => {
  for (const file of ["", "model.g"]) {
    using model = await modelFile({ a: bar(0, 1), sub: { type: "submodel", file, treetop: "g" }, g: group("a u sub") });
    using db = await Database.open(model.file, { readOnly: true });
    assert.throws(() => db.scene("g"), { code: "cycle", message: /holds itself/ });
  }
});

Deno.test("a cycle is an error that spells it out", () => {
  const objects = { a: bar(0, 1), p: group("a u q"), q: group("a - p"), top: group("p") };
  assert.throws(() => sceneOf(objects), { code: "cycle", message: "p holds itself, in the cycle p/q/p" });
});

Deno.test("a brep that cannot be read is an error that names it, unless it is to be skipped", () => {
  assert.throws(() => sceneOf(NURBS), { code: "unsupported", message: /skin \(brep\).*--skip-unsupported/ });
  using scene = sceneOf(NURBS, ["g"], { skipUnsupported: true });
  assert.deepEqual(alongX(scene), ["/g/a 0..10"]);
  assert.match(scene.warnings.join(), /skin \(brep\) is left out/);
});

Deno.test("a solid with a number that is not finite is refused or named, and never traced", () => {
  for (const bad of [NaN, Infinity, 1e200]) {
    const center: Vec3 = [bad, 0, 0];
    const objects: Objects = {
      a: bar(0, 10),
      bad: { type: "tor", center, normal: [0, 0, 1], majorRadius: 5, minorRadius: 1 },
    };
    assert.throws(() => sceneOf(objects, ["a", "bad"], { strict: true }), {
      name: "BilletError",
      message: /bad|center/,
    });
  }
});

Deno.test("a tree of 2^40 paths is refused before it is walked", () => {
  assert.throws(() => sceneOf(tower(40, (below) => `${below} u ${below}`)), { code: "limit", message: /paths/ });
});

Deno.test("a chain 100,000 deep traces", () => {
  using scene = sceneOf({ ...tower(100_000, (below) => below), r: region("n100000 - nick") });
  assert.deepEqual(alongX(scene), ["/r 0..9"]);
});

Deno.test("unions and subtractions may alternate up to a stated depth", () => {
  const nested = (levels: number) => ({
    ...tower(levels, (below, index) => index % 2 ? `${below} u far` : `${below} - nick`),
    r: region(`n${levels}`),
  });
  using scene = sceneOf(nested(990));
  assert.deepEqual(alongX(scene), ["/r 0..9", "/r 50..60"]);
  assert.throws(() => sceneOf(nested(1100)), { code: "limit", message: /more than 1000 deep/ });
});

Deno.test("a region of 100,000 subtracted members traces", () => {
  const holes = Array.from({ length: 100_000 }, (_, index): Member => ({
    op: "subtract",
    name: "hole",
    matrix: translation([2 * index + 1, 0, 0]),
  }));
  using scene = sceneOf({ hole: bar(0, 1), stock: bar(0, 200_000), r: region([{ name: "stock" }, ...holes]) });
  const { distances } = scene.shoot(Float64Array.of(0, 0, 0, 1, 0, 0));
  assert.ok(distances.length === 200_000 && distances.every((distance, index) => distance === index));
  assert.deepEqual([70_000.5, 70_001.5].map((x) => scene.shoot([x, 0.5, -5], [0, 0, 1]).length), [1, 0]);
});

Deno.test("with no object named, the only top is taken, or the tops are listed", () => {
  using db = databaseOf({ a: bar(0, 1), wheel: group("a") });
  using scene = db.scene();
  assert.deepEqual(scene.objects, ["wheel"]);
  assert.throws(() => db.scene("wheal"), { code: "not-found", message: /wheal.*wheel/ });
  db.put("axle", bar(2, 3));
  assert.throws(() => db.scene(), { code: "invalid-argument", message: /the tops are: axle wheel$/ });
});

Deno.test("a scene outlives edits to its database, and refuses bad rays and use after closing", () => {
  using db = databaseOf({ a: bar(0, 10) });
  const scene = db.scene("a");
  db.delete("a");
  assert.deepEqual(alongX(scene), ["/a 0..10"]);
  for (const ray of [[0, 0, 0, 0, 0, 0], [NaN, 0, 0, 1, 0, 0], [0, 0, 0, Infinity, 0, 0], [0, 0, 0, 1]]) {
    assert.throws(() => scene.shoot(Float64Array.from(ray)), { code: "invalid-argument" }, `${ray}`);
  }
  assert.deepEqual([...scene.shoot(new Float64Array()).offsets], [0]);
  scene.close();
  assert.throws(() => alongX(scene), { name: "BilletError", message: /closed/ });
});
