/** Files that openNURBS itself writes. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Database, type Vec3 } from "../../api/geometry/mod.ts";
import { python } from "../grids/support.ts";
import { alongX, assertClose } from "../scene/support.ts";
import { scratch } from "../support/scratch.ts";
import { assertStoredShapes, assertSurvivesDamage, ballDepth, boxDepth, opened, script } from "./support.ts";

const FILES = await (async () => {
  using files = scratch();
  await python([script("rhino_files.py")], files.folder);
  return Object.fromEntries(
    Array.from(Deno.readDirSync(files.folder), ({ name }) => [name, Deno.readFileSync(files.path(name))]),
  );
})();
const open = (name: string, options = {}): Promise<Database> => opened(name, FILES[name], options);

const SHAPES: Record<string, (point: Vec3) => number> = {
  "box.s": boxDepth([0, 0, 0], [4, 2, 1]),
  "ball.s": ballDepth([1, 2, 3], 2),
  "nurbs_ball.s": ballDepth([1, 2, 3], 2),
  "rod.s": ([x, y, z]) => Math.max(Math.hypot(x, y) - 2, -z, z - 5),
  "cone.s": ([x, y, z]) => Math.max(Math.hypot(x, y) - z, z - 3),
  "ring.s": ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 5, z) - 1,
  "egg.s": ([x, y, z]) => Math.hypot(x / 3, y / 2, z) - 1,
  "washer.s": ([x, y, z]) => Math.max(boxDepth([-3, -3, 0], [3, 3, 2])([x, y, z]), 2 - Math.hypot(x, y)),
};

for (const version of [4, 5, 8]) {
  Deno.test(`breps, surfaces and extrusions of version ${version} keep their shapes, in a .g file too`, async () => {
    using db = await open(`shapes${version}.3dm`);
    assert.deepEqual(db.warnings, []);
    await assertStoredShapes(db, SHAPES);
  });
}

Deno.test("a mesh far from the origin keeps its double precision", async () => {
  for (const version of [5, 8]) {
    using db = await open(`shapes${version}.3dm`);
    assertClose(Math.min(...db.get("far_mesh.s", "bot").vertices), 100000.001);
  }
});

Deno.test("layers, blocks, units, names, colours and materials are kept", async () => {
  for (const version of [5, 8]) {
    using db = await open(`plant${version}.3dm`);
    using scene = db.scene();
    assert.deepEqual(alongX(scene), [
      "/all/Pump_room/frame.r 0..25.4",
      "/all/Pump_room/Pump_room.r 50.8..76.2",
      "/all/Pump_room/bolt/shank.r 101.6..127",
      "/all/Pump_room/Größe_2/bolt/shank.r 152.4..203.2",
    ]);
    const frame = db.get("frame.r", "comb"), plain = db.get("Pump_room.r", "comb");
    assert.deepEqual([frame.color, frame.materialName, frame.materialId], [[200, 10, 20], "Steel", 1001]);
    assert.deepEqual([plain.color, plain.materialName, plain.materialId], [[0, 128, 255], undefined, 1]);
    assert.deepEqual(db.warnings, ["objects that Rhino hides are read with the rest: there are 1"]);
  }
});

Deno.test("a unit that the user gives scales the parts and their places alike", async () => {
  using db = await open("plant8.3dm", { units: 1 });
  using scene = db.scene();
  assert.deepEqual(alongX(scene).map((hit) => hit.split(" ")[1]), ["0..1", "2..3", "4..5", "6..8"]);
});

Deno.test("a subdivision surface is named, and can be skipped", async () => {
  await assert.rejects(open("subdivided.3dm"), { code: "unsupported", message: /blob: byte \d+: it is a subdivision/ });
  using db = await open("subdivided.3dm", { skipUnsupported: true });
  using scene = db.scene();
  assert.deepEqual(alongX(scene), ["/all/Default/box.r 0..1"]);
  assert.match(db.warnings.join(), /blob is left out/);
});

Deno.test("a file that is cut off, or has a changed digit, is refused with the offset", async () => {
  const file = FILES["shapes8.3dm"];
  for (const length of [40, 5000, file.length - 30]) {
    await assert.rejects(opened("cut.3dm", file.subarray(0, length)), {
      code: "format",
      message: /byte \d+: .*cut short/,
    });
  }
  // The far end of the cone's slanted line.
  const changed = Buffer.from(file), corner = Buffer.from(Float64Array.of(0, 0, 0, 3, 0, 3).buffer);
  for (let at = -1; (at = changed.indexOf(corner, at + 1)) >= 0;) changed[at + 28] = 1;
  await assert.rejects(opened("changed.3dm", changed), /cone: byte \d+: .*checksum is wrong/);
});

Deno.test("no damage makes the reader fail without a reason", () =>
  assertSurvivesDamage("x.3dm", FILES["shapes4.3dm"], 256));

Deno.test("an open brep is a sheet that warns, or a plate of the thickness in its attributes", async () => {
  using file = await open("sheet.3dm");
  using db = Database.inMemory();
  db.put("wall", file.get("sheet.s"));
  const thickness = () => {
    using scene = db.scene(["wall"]);
    return [
      scene.shoot([-3, -4, 0], [0.6, 0.8, 0]).reduce((sum, hit) => sum + hit.out - hit.in, 0),
      scene.warnings.join(),
    ] as const;
  };
  assert.equal(thickness()[0], 0);
  assert.match(thickness()[1], /wall \(brep\): it is open, so it has no volume/);
  db.setAttributes("wall", { _plate_mode_thickness: "1.5" });
  assertClose(thickness()[0], 2.5);
  assert.equal(thickness()[1], "");
  db.setAttributes("wall", { _plate_mode_nocos: "1" });
  assertClose(thickness()[0], 1.5);
});
