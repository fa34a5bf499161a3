import assert from "node:assert/strict";
import type { Vec3 } from "../../api/geometry/mod.ts";
import { alongX } from "../scene/support.ts";
import { hollerith, Iges } from "./iges_text.ts";
import { assertStoredShapes, assertSurvivesDamage, ballDepth, boxDepth, opened } from "./support.ts";

const LOW: Vec3 = [0, -1, -1], HIGH: Vec3 = [1, 1, 1], TURN = 2 * Math.PI;

const open = (iges: Iges | string, options = {}) => opened("model.IGS", String(iges), options);
const refused = (iges: Iges | string, message: RegExp) => assert.rejects(open(iges), { message });

async function hits(iges: Iges | string): Promise<string[]> {
  using db = await open(iges);
  using scene = db.scene();
  assert.deepEqual([...db.warnings, ...scene.warnings], []);
  return alongX(scene);
}

function group(iges: Iges, name: string, members: number[]): void {
  iges.add(402, [members.length, members, iges.named(name)], { form: 1 });
}

/** Solids of one kind of surface each, and what they should come to. */
function shapes(): [Iges, Record<string, (point: Vec3) => number>] {
  const iges = new Iges(), axis = iges.part(110, [0, 0, 0, 0, 0, 1]);
  const upright = iges.add(124, [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0]);
  const circle = (z: number, radius: number) => iges.part(100, [z, 0, 0, radius, 0, radius, 0]);
  const disc = (z: number, border: number) => iges.trimmed(iges.part(108, [0, 0, 1, z, 0, 0, 0, 0, 0]), [[0, border]]);
  const revolved = (curve: number, from = 0, to = TURN) => iges.add(120, [axis, curve, from, to]);
  const half = iges.part(100, [0, 0, 0, 0, -2, 0, 2], { matrix: upright });
  group(iges, "ball", [revolved(half, 0, 1), revolved(half, 1, TURN)]);
  group(iges, "ring", [revolved(iges.part(100, [0, 5, 0, 6, 0, 6, 0], { matrix: upright }))]);
  const oval = (z: number) => iges.part(104, [1 / 9, 0, 1, 0, 0, -1, z, 3, 0, 3, 0], { form: 1 });
  group(iges, "oval", [iges.add(122, [oval(0), 3, 0, 2]), disc(0, oval(0)), disc(2, oval(2))]);
  group(iges, "ruled", [
    iges.add(118, [circle(0, 2), circle(1, 1), 0, 0]),
    disc(0, circle(0, 2)),
    disc(1, circle(1, 1)),
  ]);
  const bowl = iges.part(104, [1, 0, 0, 0, -1, 0, 0, 0, 0, 2, 4], { form: 3, matrix: upright });
  group(iges, "bowl", [revolved(bowl), disc(4, circle(4, 2))]);
  // A wall whose border is given only in parameters, one from an offset, and a floor with a hole.
  const wall = (radius: number) => iges.part(120, [axis, iges.part(110, [radius, 0, -5, radius, 0, 5]), 0, TURN]);
  const band = () => iges.polygon([[0.5, 0, 0], [0.8, 0, 0], [0.8, TURN, 0], [0.5, TURN, 0]]);
  const floor = (z: number) =>
    iges.trimmed(iges.part(108, [0, 0, 1, z, 0, 0, 0, 0, 0]), [[0, circle(z, 3)], [0, circle(z, 2)]]);
  const inner = iges.part(140, [0, 0, 0, -1, wall(1)]);
  group(iges, "tube", [iges.trimmed(wall(3), [[band(), 0]]), iges.trimmed(inner, [[band(), 0]]), floor(0), floor(3)]);
  // A solid with no seams: a sphere that a plane cuts off, along a circle that misses the poles.
  const point = (...at: number[]) => iges.part(116, [at, 0]), x = iges.part(123, [1, 0, 0]);
  const rim = iges.part(100, [3, 0, 0, 4, 0, 4, 0], { matrix: iges.add(124, [0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0]) });
  const vertices = iges.part(502, [1, 3, 4, 0]), edges = iges.part(504, [1, rim, vertices, 1, vertices, 1]);
  const face = (surface: number, sense: number) =>
    iges.part(510, [surface, 1, 1, iges.part(508, [1, 0, edges, 1, sense, 0])]);
  const faces = [face(iges.part(196, [point(0, 0, 0), 5]), 0), 1, face(iges.part(190, [point(3, 0, 0), x]), 1), 1];
  iges.add(186, [iges.part(514, [2, faces]), 1, 0, iges.named("cut")]);
  return [iges, {
    "ball.s": ballDepth([0, 0, 0], 2),
    "ring.s": ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 5, z) - 1,
    "oval.s": ([x, y, z]) => Math.max(Math.hypot(x / 3, y) - 1, -z, z - 2),
    "ruled.s": ([x, y, z]) => Math.max(Math.hypot(x, y) - 2 + z, -z, z - 1),
    "bowl.s": ([x, y, z]) => Math.max(x * x + y * y - z, z - 4),
    "tube.s": ([x, y, z]) => Math.max(Math.abs(Math.hypot(x, y) - 2.5) - 0.5, -z, z - 3),
    "cut.s": (point) => Math.max(ballDepth([0, 0, 0], 5)(point), point[0] - 3),
  }];
}

Deno.test("each kind of surface keeps its shape, in a .g file too", async () => {
  const [iges, depths] = shapes();
  using db = await open(iges);
  await assertStoredShapes(db, depths);
});

Deno.test("loose faces are sewn into bodies, and a shell inside another is its cavity", async () => {
  const iges = new Iges();
  iges.box([4, -0.5, -0.5], [5, 0.5, 0.5]);
  iges.box([3, -1, -1], [6, 1, 1]);
  iges.list(402, iges.box(LOW, HIGH, { color: 2 }).slice(2), { form: 1 });
  assert.deepEqual(await hits(iges), [
    "/all/model/model_2.r 0..1",
    "/all/model/model.r 3..4",
    "/all/model/model.r 5..6",
  ]);
  using db = await open(iges);
  assert.deepEqual(db.get("model_2.r", "comb").color, [255, 0, 0]);
  await assertStoredShapes(db, {
    "model.s": (point) =>
      Math.max(boxDepth([3, -1, -1], [6, 1, 1])(point), -boxDepth([4, -0.5, -0.5], [5, 0.5, 0.5])(point)),
  });
});

Deno.test("subfigures are placed, scaled, named and coloured, in the file's unit", async () => {
  const iges = new Iges("3,2HCM"), color = -iges.add(314, [100, 0, 20]);
  const bolt = iges.add(308, [0, hollerith("M6, bolt"), 6, iges.box(LOW, HIGH)], { color });
  const pair = iges.add(308, [
    1,
    hollerith("pair"),
    2,
    iges.add(408, [bolt, 0, 0, 0]),
    iges.add(408, [bolt, 2, 0, 0, 2]),
  ]);
  iges.add(408, [pair, 1, 0, 0, 1], { matrix: iges.add(124, [-1, 0, 0, 9, 0, -1, 0, 0, 0, 0, 1, 0]) });
  assert.deepEqual(await hits(iges), ["/all/pair/M6__bolt.r 40..60", "/all/pair/M6__bolt.r 70..80"]);
  using db = await open(iges);
  assert.deepEqual(db.get("M6__bolt.r", "comb").color, [255, 0, 51]);
});

Deno.test("lines may end in any way, or not at all", async () => {
  const iges = new Iges("1,4HINCH");
  iges.box(LOW, HIGH);
  for (const end of ["\r\n", "\r", "", "  \n"]) {
    assert.deepEqual(await hits("\ufeff" + String(iges).replaceAll("\n", end) + "\n\x1a"), ["/all/model.r 0..25.4"]);
  }
});

Deno.test("a face or solid that cannot be built is named, and can be skipped", async () => {
  const iges = new Iges();
  iges.box(LOW, HIGH);
  const face = iges.trimmed(iges.part(108, [0, 0, 1, 0]), [[0, iges.part(130, [1])]]), block = iges.add(150, [1, 1, 1]);
  await assert.rejects(open(iges), {
    code: "unsupported",
    message: /entity \d+ \(type 1[35]0, line \d+\).*--skip-unsupported/,
  });
  using db = await open(iges, { skipUnsupported: true });
  assert.match(db.warnings.join("\n"), new RegExp(`entity ${block} .*\n.*entity ${face - 4} `));
  using scene = db.scene();
  assert.deepEqual(alongX(scene), ["/all/model/model.r 0..1"]);
});

Deno.test("damage is an error that names the line", async () => {
  const made = (add: (iges: Iges) => unknown, iges = new Iges()) => (add(iges), iges);
  const text = String(made((iges) => iges.box(LOW, HIGH)));
  const border = (curve: (iges: Iges) => number) =>
    made((iges) => iges.trimmed(iges.part(108, [0, 0, 1, 0]), [[0, curve(iges)]]));
  await refused(text.slice(0, 81 * 20), /line 20: the file is cut short/);
  await refused(text.slice(0, 81 * 20 + 30), /line 21: it is cut short/);
  await refused(text.replace("110,0,-1,", "110,x,-1,"), /line \d+: "x" is not a number/);
  await refused(new Iges("3,4HYARD"), /line 2: the unit "YARD"/);
  await refused(made((iges) => iges.add(144, [99, 0, 0, 0])), /line 3\) refers to entity 99, which does not exist/);
  await refused(made((iges) => iges.add(128, [2e9, 2e9, 1, 1])), /line 5: a count of 2000000000 does not fit/);
  await refused(made((iges) => iges.list(402, [iges.next], { form: 1 })), /line 3\) is in a loop/);
  await refused(made((iges) => iges.add(408, [iges.add(308, [0, "", 1, 3])])), /line 3\) is in a loop/);
  await refused(border((iges) => iges.list(102, [iges.next])), /is a part of itself, or nests more than 32 deep/);
  const looped = (iges: Iges) => iges.add(124, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0], { matrix: iges.next });
  await refused(
    border((iges) => iges.part(110, [LOW, HIGH], { matrix: looped(iges) })),
    /refer to each other in a loop/,
  );
  await refused(made((iges) => iges.add(110, [LOW, HIGH])), /it has no solid, surface or mesh/);
});

Deno.test("nesting and repetition past the limits are refused", async () => {
  const deep = new Iges(), wide = new Iges();
  let inner = deep.list(402, deep.box(LOW, HIGH), { form: 1 }), curve = wide.part(110, [LOW, HIGH]);
  for (let level = 0; level < 250; level++) inner = deep.list(402, [inner], { form: 1 });
  await refused(deep, /nests more than 200 deep/);
  for (let level = 0; level < 30; level++) curve = wide.list(102, [curve, curve]);
  wide.trimmed(wide.part(108, [0, 0, 1, 0]), [[0, curve]]);
  await refused(wide, /more than 100000 pieces/);
});

Deno.test("no damage makes the reader fail without a reason", () =>
  assertSurvivesDamage("x.igs", new TextEncoder().encode(String(shapes()[0])), "0123456789,-."));
