import assert from "node:assert/strict";
import * as edit from "../../api/geometry/edit/mod.ts";
import { Database, type Member, type SketchObject, type SolidObject, type Vec3 } from "../../api/geometry/mod.ts";
import { seededFractions } from "../support/random.ts";
import { assertClose } from "./support.ts";

const { PI } = Math;
const PLACE = edit.multiply(edit.translation([3, -2, 5]), edit.rotation([20, 35, 50]), edit.scaling(1.5));

Deno.test("measure agrees with closed forms", () => {
  const cases: [SolidObject, number, number, Vec3][] = [
    [edit.box([1, 2, 3], [3, 5, 7]), 24, 52, [2, 3.5, 5]],
    [edit.wedge([0, 0, 0], [3, 0, 0], [0, 4, 0], [0, 0, 2]), 12, 36, [1, 4 / 3, 1]],
    [edit.sphere([1, 1, 1], 3), 36 * PI, 36 * PI, [1, 1, 1]],
    [edit.cone([0, 0, 0], [0, 0, 4], 6, 3), 84 * PI, 90 * PI, [0, 0, 11 / 7]],
    [
      { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 5, minorRadius: 2 },
      40 * PI ** 2,
      40 * PI ** 2,
      [0, 0, 0],
    ],
    [{ type: "part", base: [0, 0, 0], height: [0, 0, 4], baseRadius: 3, topRadius: 3 }, 72 * PI, 60 * PI, [0, 0, 2]],
    [
      { type: "epa", base: [0, 0, 0], height: [0, 0, 1], majorDirection: [1, 0, 0], majorRadius: 1, minorRadius: 1 },
      PI / 2,
      PI + PI / 6 * (5 ** 1.5 - 1),
      [0, 0, 1 / 3],
    ],
    [
      { type: "bot", vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], faces: [0, 1, 2, 0, 1, 3, 1, 2, 3, 0, 2, 3] },
      1 / 6,
      1.5 + Math.sqrt(3) / 2,
      [.25, .25, .25],
    ],
  ];
  for (const [solid, ...expected] of cases) {
    const { volume, area, centroid } = edit.measure(solid);
    assertClose([volume, area, centroid], expected);
  }
});

Deno.test("measure agrees with the ray tracer for every prototype, wherever it is placed", async () => {
  const bent = [[0, 0, 0], [10, 0, 0], [10, 10, 4]].map((position) => (
    { position: position as Vec3, innerDiameter: 1, outerDiameter: 3, bendRadius: 3 }
  ));
  const solids: SolidObject[] = [
    ..."arb4 arb5 arb6 arb7 arbn bot ell tgc tec eto rpc rhc epa ehy hyp part".split(" ").map((type) =>
      edit.prototype(type, [1, 2, 3], 20)
    ),
    { type: "pipe", points: bent },
    { ...edit.sphere([0, 0, 0], 5), type: "superell", northSouth: .6, eastWest: 1.4 },
  ];
  for (const solid of solids.map((each) => edit.transformSolid(each, PLACE))) {
    using db = Database.inMemory();
    db.put("s", solid);
    using scene = db.scene(["s"]);
    const { data, shape, origin, size, volumeMm3 } = await scene.voxelize({
      cells: 48,
      detail: 3,
      field: "fill",
      threads: 1,
    });
    const moment = [0, 0, 0], { volume, centroid } = edit.measure(solid);
    data.forEach((fill, at) => {
      const cell = [at % shape[0], Math.floor(at / shape[0]) % shape[1], Math.floor(at / shape[0] / shape[1])];
      if (fill) cell.forEach((index, axis) => moment[axis] += fill * (origin[axis] + (index + .5) * size[axis]));
    });
    assertClose(volumeMm3, volume, 0.005);
    assertClose(moment.map((sum, axis) => sum * size[0] ** 3 / volumeMm3 - centroid![axis]), [0, 0, 0], 0.04);
  }
});

Deno.test("an extrusion is measured with its holes", () => {
  const sketch: SketchObject = {
    type: "sketch",
    origin: [0, 0, 0],
    u: [1, 0, 0],
    v: [0, 1, 0],
    vertices: [[0, 0], [10, 0], [10, 4], [0, 4], [6, 2], [5, 2]],
    segments: [
      { kind: "line", start: 0, end: 1 },
      { kind: "line", start: 3, end: 2 },
      { kind: "arc", start: 4, end: 5, radius: -1 },
      { kind: "arc", start: 1, end: 2, radius: 2, centerIsLeft: true },
      { kind: "bezier", points: [3, 0] },
    ],
  };
  const { volume, area, centroid } = edit.measure({
    type: "extrude",
    base: [0, 0, 0],
    height: [0, 0, 3],
    u: [1, 0, 0],
    v: [0, 1, 0],
    sketch: "k",
  }, sketch);
  assertClose([volume, area], [3 * (40 + PI), 2 * (40 + PI) + 3 * (24 + 4 * PI)]);
  assertClose(centroid, [(200 - 5 * PI + 2 * PI * (10 + 8 / (3 * PI))) / (40 + PI), 2, 1.5]);
});

Deno.test("every face of an inside arb is its thickness behind the outer one", () => {
  const next = seededFractions(3);
  for (const type of ["arb4", "arb5", "arb6", "arb7", "arb8"]) {
    for (let round = 0; round < 10; round++) {
      const outer = edit.transformSolid(edit.prototype(type, [0, 0, 0], 20), PLACE);
      assert.ok(outer.type === "arb8");
      const faces = edit.arbFaces(outer), walls = faces.map(() => round === 0 ? 1 : 2 * next() - .5);
      const planes = faces.map(({ plane }, at) => ({ normal: plane.normal, distance: plane.distance - walls[at] }));
      const inner = edit.inside(outer, walls);
      assertClose(edit.measure(inner).volume, edit.measure({ type: "arbn", planes }).volume, 1e-6);
      if (type !== "arb7") assert.equal(inner.type, "arb8");
    }
  }
  assert.throws(() => edit.inside(edit.box([0, 0, 0], [2, 2, 2]), [1.5, 1.5, 0, 0, 0, 0]), /no space/);
});

Deno.test("the inside of a cone keeps its wall square to the side, and stops at an apex", () => {
  const cone = edit.cone([0, 0, 0], [0, 0, 4], 6, 3);
  const [thin, thick] = [edit.inside(cone, [0, 0, .8]), edit.inside(cone, [0, 0, 3])];
  assert.ok(thin.type === "tgc" && thick.type === "tgc");
  assertClose([Math.hypot(...thin.a), Math.hypot(...thin.c)], [5, 2]);
  assertClose([Math.hypot(...thick.a), Math.hypot(...thick.c), thick.height], [2.25, 0, [0, 0, 3]]);
  assert.throws(() => edit.inside(cone, [2, 2, 1]), /too thick/);
});

Deno.test("a matrix times its inverse is the identity, and a reflection is its own", () => {
  const identity = edit.translation([0, 0, 0]), mirror = edit.reflection({ normal: [.6, 0, .8], distance: 4 });
  assertClose(edit.multiply(PLACE, edit.invert(PLACE)), identity);
  assertClose(edit.multiply(mirror, mirror), identity);
});

/** Whether a point that is in just the objects of `inside` is in a list of members. */
function holds(members: Member[], inside: string): boolean {
  let [any, term] = [false, false];
  for (const [at, member] of members.entries()) {
    const value = "name" in member ? inside.includes(member.name) : holds(member.members, inside);
    if (at > 0 && member.op === "subtract") term &&= !value;
    else if (at > 0 && member.op === "intersect") term &&= value;
    else [any, term] = [any || term, value];
  }
  return any || term;
}

Deno.test("an expression means the same parsed and flattened", () => {
  const next = seededFractions(11), pick = (from: string) => from[Math.floor(next() * from.length)];
  const make = (depth: number): [string, (inside: string) => boolean] => {
    const name = pick("abcde"), op = pick("u-+");
    if (depth === 0) return [name, (inside) => inside.includes(name)];
    const [[left, l], [right, r]] = [make(depth - 1), make(Math.floor(next() * depth))];
    return [
      `(${left} ${op} ${right})`,
      (at) => op === "u" ? l(at) || r(at) : op === "-" ? l(at) && !r(at) : l(at) && r(at),
    ];
  };
  const subsets = Array.from({ length: 32 }, (_, bits) => [..."abcde"].filter((_, at) => bits >> at & 1).join(""));
  for (let round = 0; round < 200; round++) {
    const [text, truth] = make(3), members = edit.parseExpression(text), flat = edit.flatMembers(members)!;
    for (const inside of subsets) {
      assert.deepEqual([holds(members, inside), holds(flat, inside)], [truth(inside), truth(inside)], text);
    }
  }
  for (const inside of subsets) {
    assert.equal(
      holds(edit.parseExpression("a u b + c - d"), inside),
      holds(edit.parseExpression("(a u (b + c)) - d"), inside),
    );
  }
  for (const bad of ["a b", "(a u b", "a u", "a ) u b", ""]) assert.throws(() => edit.parseExpression(bad), /expected/);
});
