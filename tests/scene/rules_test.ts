/** BRL-CAD's rules for turning a tree into partitions. */
import assert from "node:assert/strict";
import type { SolidObject } from "../../api/geometry/mod.ts";
import { IDENTITY, rotation, scaling, translation } from "../../api/geometry/math/matrix.ts";
import { alongX, assertClose, bar, box, cylinder, databaseOf, group, region, sceneOf, sphere } from "./support.ts";
import type { Objects } from "./support.ts";

const BARS = { a: bar(0, 10), b: bar(5, 15), c: bar(2, 7), d: bar(20, 30), e: bar(25, 40) };
const REGIONS = { ...BARS, A: region("a"), B: region("b"), C: region("c"), D: region("d") };
const RING: SolidObject = { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 10, minorRadius: 2 };

function hits(objects: Objects, tops?: string[], air = false): string[] {
  using scene = sceneOf(objects, tops, { air });
  return alongX(scene);
}

Deno.test("element 15 of a matrix divides the translation too, and the lowest matrix acts first", () => {
  const under = (matrix: number[], name = "a") => group([{ name, matrix }]);
  assert.deepEqual(hits({ ...BARS, g: under(IDENTITY.with(3, 4).with(15, 0.5)) }), ["/g/a 8..28"]);
  const tree = { ...BARS, low: under(translation([5, 0, 0])), g: under(rotation([0, 0, 180]), "low") };
  assert.deepEqual(hits(tree), ["/g/low/a -15..-5"]);
});

Deno.test("a scale inside the 3×3 stretches points and vectors, but not radii, and says so", () => {
  const inside = IDENTITY.with(0, 2).with(5, 2).with(10, 2);
  using stretched = sceneOf({ ...BARS, g: group([{ name: "a", matrix: inside }]) });
  assert.deepEqual([alongX(stretched), stretched.warnings], [["/g/a 0..20"], []]);
  using unchanged = sceneOf({ ring: RING, g: group([{ name: "ring", matrix: inside }]) });
  assertClose(unchanged.extent!.max, [12, 12, 2]);
  assert.match(unchanged.warnings.join(), /scales ring \(tor\).*does not reach radii/);
  using scaled = sceneOf({ ring: RING, g: group([{ name: "ring", matrix: scaling(2) }]) });
  assertClose(scaled.extent!.max, [24, 24, 4]);
  assert.deepEqual(scaled.warnings, []);
});

Deno.test("a solid is dropped, by name, under a matrix that flattens it or is not a map", () => {
  for (const matrix of [IDENTITY.with(0, 0), IDENTITY.with(1, 1).with(4, 1), IDENTITY.with(15, 0)]) {
    using scene = sceneOf({ ...BARS, ball: sphere([0, 0, 0], 5), g: group([{ name: "ball", matrix }, { name: "d" }]) });
    assert.deepEqual(alongX(scene), ["/g/d 20..30"]);
    assert.match(scene.warnings.join(), /ball \(ell\) is invalid/);
  }
});

Deno.test("each union starts a term, and the other operators apply from left to right", () => {
  assert.deepEqual(hits({ ...BARS, r: region("a - b + c u d - e") }), ["/r 2..5", "/r 20..25"]);
  assert.deepEqual(hits({ ...BARS, r: region("a u b - c") }), ["/r 0..15"]);
  const grouped = region([{ members: group("a u b").members }, { op: "subtract", name: "c" }]);
  assert.deepEqual(hits({ ...BARS, r: grouped }), ["/r 0..2", "/r 7..15"]);
  assert.deepEqual(hits({ ...BARS, r: region("a ^ b") }), ["/r 0..5", "/r 10..15"]);
  assert.deepEqual(hits({ ...BARS, g: group("a ^ b") }), ["/g/a 0..5", "/g/b 10..15"]);
});

Deno.test("a region inside a region is plain geometry, with a warning only if it is united in", () => {
  const inner = { ...BARS, low: region("b", { regionId: 2, airCode: 1, color: [9, 9, 9] }) };
  using united = sceneOf({ ...inner, r: region("a u low", { regionId: 1 }) });
  assert.deepEqual(alongX(united), ["/r 0..15"]);
  assert.deepEqual(united.regions.map(({ regionId, airCode, color }) => [regionId, airCode, color ?? null]), [[
    1,
    0,
    null,
  ]]);
  assert.match(united.warnings.join(), /region low is inside another/);
  using subtracted = sceneOf({ ...inner, r: region("a - low") });
  assert.deepEqual([alongX(subtracted), subtracted.warnings], [["/r 0..5"], []]);
});

Deno.test("a primitive with no region above it is a region of its own, with ids of 0", () => {
  using scene = sceneOf({ ...BARS, g: group("a u b", { color: [1, 2, 3], regionId: 7 }) });
  assert.deepEqual(alongX(scene), ["/g/a 0..10", "/g/b 10..15"]);
  assert.deepEqual(scene.regions.map(({ regionId, color }) => [regionId, color]), [[0, [1, 2, 3]], [0, [1, 2, 3]]]);
});

Deno.test("booleans above regions are pushed down, and keep the leftmost region", () => {
  const pair = { ...REGIONS, AD: group("A u D"), CB: group("C u B"), E: region("e") };
  using scene = sceneOf({ ...pair, g: group("AD - C - E") });
  assert.deepEqual(alongX(scene), ["/g/AD/A 0..2", "/g/AD/A 7..10", "/g/AD/D 20..25"]);
  assert.deepEqual(scene.regions.map(({ path }) => path), ["/g/AD/A", "/g/AD/D"]);
  assert.deepEqual(hits({ ...pair, g: group("A + CB") }), ["/g/A 2..10"]);
});

Deno.test("a path traces one instance in its place", () => {
  const objects = { ...REGIONS, g: group([{ name: "A", matrix: translation([50, 0, 0]) }, { name: "D" }]) };
  assert.deepEqual(hits(objects, ["/g/A"]), ["/g/A 50..60"]);
  assert.throws(() => hits(objects, ["g/B"]), { code: "not-found", message: /g has no member B/ });
});

Deno.test("air is removed before anything else unless it is asked for, and loses every overlap", () => {
  const objects = { ...REGIONS, air: region("b", { airCode: 1 }), cut: group("A - air") };
  assert.deepEqual(hits(objects, ["air", "A"]), ["/A 0..10"]);
  assert.deepEqual(hits(objects, ["air", "A"], true), ["/A 0..10", "/air 10..15"]);
  assert.deepEqual(hits(objects), ["/cut/A 0..10"]);
  assert.deepEqual(hits(objects, undefined, true), ["/cut/A 0..5"]);
});

Deno.test("a missing member, an invalid solid and an empty combination count as empty", () => {
  const faulty = { ...BARS, flat: { ...RING, minorRadius: 0 }, none: group([]) };
  for (const name of ["gone", "flat", "none"]) {
    const results = [`a u ${name}`, `a - ${name}`, `a + ${name}`, `${name} - a`].map((list) =>
      hits({ ...faulty, r: region(list) }).join()
    );
    assert.deepEqual(results, ["/r 0..10", "/r 0..10", "", ""], name);
  }
  for (const [name, code] of [["gone", "not-found"], ["flat", "invalid-geometry"]]) {
    const objects = { ...faulty, r: region(`a u ${name} u ${name}`) };
    using scene = sceneOf(objects);
    assert.deepEqual(scene.warnings.map((warning) => warning.startsWith(name)), [true]);
    assert.throws(() => sceneOf(objects, ["r"], { strict: true }), { code, message: new RegExp(`^${name}`) });
  }
});

Deno.test("the lowest colour and shader win, unless one above is locked", () => {
  const look = (top: object, own: object): unknown[] => {
    using scene = sceneOf({
      ...BARS,
      low: group("a", { color: [7, 7, 7] }),
      r: region("low", own),
      g: group("r", top),
    });
    return [scene.regions[0].color?.[0], scene.regions[0].shader ?? undefined];
  };
  const [upper, lower] = [{ color: [1, 1, 1], shader: "mirror" }, { color: [2, 2, 2], shader: "glass" }];
  assert.deepEqual(look({}, {}), [undefined, undefined]);
  assert.deepEqual(look(upper, {}), [1, "mirror"]);
  assert.deepEqual(look(upper, lower), [2, "glass"]);
  assert.deepEqual(look({ ...upper, inherit: true }, lower), [1, "mirror"]);
  assert.deepEqual(look({ color: upper.color, inherit: true }, lower), [1, "glass"]);
});

Deno.test("the colour table colours only the regions that have no colour", () => {
  const own = region("b", { regionId: 15, color: [1, 2, 3] });
  using db = databaseOf({ ...BARS, plain: region("a", { regionId: 20 }), own, other: region("d", { regionId: 21 }) });
  db.colorTable = [{ low: 10, high: 20, color: [200, 100, 0] }];
  using scene = db.scene(["plain", "own", "other"]);
  assert.deepEqual(scene.regions.map(({ color }) => color ?? null), [[200, 100, 0], [1, 2, 3], null]);
});

Deno.test("ends within the tolerance are one boundary", () => {
  const after = (gap: number) => ({ ...REGIONS, next: bar(10 + gap, 20), N: region("next"), r: region("a u next") });
  assert.deepEqual(hits(after(0.0003)), ["/r 0..20"]);
  assert.deepEqual(hits(after(0.002)), ["/r 0..10", "/r 10.002..20"]);
  for (const gap of [0.0003, -0.0003]) {
    using scene = sceneOf(after(gap), ["A", "N"]);
    const [first, second] = scene.shoot([-1, 0, 0], [1, 0, 0]);
    assert.equal(first.out, second.in);
  }
  const less = (left: number) => hits({ ...BARS, tool: bar(left, 11), r: region("a - tool") });
  assert.deepEqual([less(0.0003), less(0.002)], [[], ["/r 0..0.002"]]);
});

Deno.test("a segment of no length is kept alone, and absorbed by what it touches", () => {
  const sheet = (x: number): SolidObject => ({
    type: "bot",
    mode: "surface",
    vertices: [x, -5, -5, x, 5, -5, x, 0, 5],
    faces: [0, 1, 2],
  });
  const objects = { ...BARS, within: sheet(4), touching: sheet(10), alone: sheet(12) };
  assert.deepEqual(hits(objects, ["within", "touching", "alone", "a"]), ["/a 0..10", "/alone 12..12"]);
});

Deno.test("a ray keeps the partition that it starts in, and drops those behind it", () => {
  using scene = sceneOf(BARS, ["a", "d"]);
  assert.deepEqual(alongX(scene, 4), ["/a 0..10", "/d 20..30"]);
  assert.deepEqual(alongX(scene, 9.9997), ["/d 20..30"]);
  assert.equal(scene.shoot([19.9997, 0, 0], [1, 0, 0])[0].in, 0);
});

Deno.test("a ray that starts between two spheres meets only the one ahead", () => {
  using scene = sceneOf({ left: sphere([-20, 0, 0], 10), right: sphere([20, 0, 0], 10), r: region("left u right") });
  assert.deepEqual(scene.shoot([0, 0, 0], [5, 0, 0]).map((hit) => [hit.in, hit.out]), [[10, 30]]);
});

Deno.test("normals point out of the region, also on a subtracted surface", () => {
  using scene = sceneOf({ outer: sphere([0, 0, 0], 13), inner: sphere([0, 0, 0], 6.25), r: region("outer - inner") });
  const [near, far] = scene.shoot([-100, 5, 0], [1, 0, 0]);
  assertClose([...near.normal, ...near.exitNormal], [-12 / 13, 5 / 13, 0, 0.6, -0.8, 0]);
  assertClose([...far.normal, ...far.exitNormal], [-0.6, -0.8, 0, 12 / 13, 5 / 13, 0]);
});

Deno.test("of two solids that overlap, the first in the tree wins, wherever the ray entered first", () => {
  assert.deepEqual(hits(REGIONS, ["A", "B"]), ["/A 0..10", "/B 10..15"]);
  assert.deepEqual(hits(REGIONS, ["B", "A"]), ["/A 0..5", "/B 5..15"]);
  assert.deepEqual(hits(REGIONS, ["C", "A"]), ["/A 0..2", "/C 2..7", "/A 7..10"]);
  assert.deepEqual(hits(REGIONS, ["A", "C"]), ["/A 0..10"]);
});

Deno.test("a halfspace is infinite, and is left out of the model's box", () => {
  const objects: Objects = { ...BARS, half: { type: "half", normal: [-1, 0, 0], distance: -50 } };
  using alone = sceneOf(objects);
  assert.deepEqual([alone.infinite, alone.extent, alone.bounds], [true, undefined, {
    min: [-1, -1, -1],
    max: [1, 1, 1],
  }]);
  const ends = (x: number, direction: [number, number, number]) =>
    alone.shoot([x, 0, 0], direction).flatMap((hit) => [hit.in, hit.out]);
  assert.deepEqual([ends(0, [1, 0, 0]), ends(60, [0, 1, 0]), ends(0, [0, 1, 0])], [[50, 1e300], [-1e300, 1e300], []]);
  using both = sceneOf(objects, ["a", "half"]);
  assert.deepEqual([both.infinite, both.bounds.max], [true, [10, 1, 1]]);
});

Deno.test("the model's box follows the booleans, and is widened to whole millimetres", () => {
  const solids: Objects = {
    p: box([-0.5, 0.2, 0], [10.25, 3, 4]),
    q: box([5.5, -9, 1], [20, 9, 2]),
    half: { type: "half", normal: [1, 0, 0], distance: 3 },
  };
  const boxOf = (list: string): number[] => {
    using scene = sceneOf({ ...solids, r: region(list) });
    return [...scene.bounds.min, ...scene.bounds.max];
  };
  assert.deepEqual(boxOf("p u q"), [-1, -9, 0, 20, 9, 4]);
  assert.deepEqual(boxOf("p + q"), [5, 0, 1, 11, 3, 2]);
  assert.deepEqual(boxOf("p - q"), [-1, 0, 0, 11, 3, 4]);
  assert.deepEqual(boxOf("half + p"), [-1, 0, 0, 11, 3, 4]);
});

Deno.test("objects with no volume are passed over in silence", () => {
  using scene = sceneOf({
    ...BARS,
    grip: { type: "grip", center: [0, 0, 0], normal: [1, 0, 0], length: 500 },
    datum: { type: "datum", entries: [{ point: [50, 0, 0] }] },
    points: { type: "pnts", points: [{ position: [60, 0.1, 0.2] }] },
    joint: { type: "joint", location: [70, 0, 0], direction1: [1, 0, 0], direction2: [0, 1, 0] },
    note: {
      type: "annot",
      anchor: [80, 0, 0],
      vertices: [[0, 0], [1, 1]],
      segments: [{ kind: "line", start: 0, end: 1 }],
    },
    g: group("grip u datum u points u joint u note u a"),
  });
  assert.deepEqual([alongX(scene), scene.warnings, scene.bounds.max], [["/g/a 0..10"], [], [10, 1, 1]]);
});

Deno.test("the model's box is BRL-CAD's: exact for a right cylinder, and square about a cone's turned ends", () => {
  const boxOf = (solid: SolidObject) => {
    using scene = sceneOf({ solid });
    return scene.bounds.max;
  };
  const turned = (top: number): SolidObject => ({
    type: "tgc",
    ...{ base: [0, 0, 0], height: [0, 0, 5], a: [6, 8, 0], b: [-8, 6, 0] },
    ...{ c: [6 * top, 8 * top, 0], d: [-8 * top, 6 * top, 0] },
  });
  assert.deepEqual([boxOf(turned(1)), boxOf(turned(0.5))], [[10, 10, 5], [14, 14, 5]]);
  const ring = { center: [0, 0, 0], normal: [0, 0, 1], majorAxis: [3, 0, 4], radius: 20, minorRadius: 1 };
  assert.deepEqual(boxOf({ type: "eto", ...ring } as SolidObject), [25, 25, 5]);
  // 1 ÷ (1 ÷ 49) is a little over 49.
  assert.deepEqual(boxOf(cylinder([0, 0, 0], [0, 0, 49], 49)), [49, 49, 49]);
});
