import assert from "node:assert/strict";
import { type BotObject, Database, type Vec3 } from "../../api/geometry/mod.ts";
import { multiply, reflection, rotation, scaling, translation } from "../../api/geometry/math/matrix.ts";
import { along, unit } from "../../api/geometry/math/vector.ts";
import { alongX, assertClose, bar, group, modelFile, region, sceneOf, seeded } from "./support.ts";

/** A cube from 0 to `side`, with two counter-clockwise triangles on each square millimetre. */
function cube(side: number): BotObject {
  const vertices: number[] = [], faces: number[] = [], known = new Map<string, number>();
  const indexOf = (point: number[]): number =>
    known.get(`${point}`) ?? known.set(`${point}`, vertices.push(...point) / 3 - 1).size - 1;
  for (let square = 0; square < 6 * side * side; square++) {
    const [face, u, v] = [square % 6, Math.floor(square / 6) % side, Math.floor(square / 6 / side)];
    const corners = [[u, v], [u + 1, v], [u + 1, v + 1], [u, v + 1]].map((flat) => {
      const point = [face < 3 ? side : 0, ...flat];
      return indexOf([0, 1, 2].map((axis) => point[(axis + face) % 3]));
    });
    const [a, b, c, d] = face < 3 ? corners : corners.reverse();
    faces.push(a, b, c, a, c, d);
  }
  return { type: "bot", orientation: "counterClockwise", vertices, faces };
}

/** Triangles across the x axis, facing −x if `x` is positive and +x at its absolute value if negative. */
function sheets(places: number[], rest: Partial<BotObject>): BotObject {
  const vertices = places.map(Math.abs).flatMap((x) => [x, -50, -50, x, 0, 50, x, 50, -50]);
  const faces = places.flatMap((x, index) => (x > 0 ? [0, 1, 2] : [0, 2, 1]).map((corner) => 3 * index + corner));
  return { type: "bot", vertices, faces, ...rest };
}

function spans(mesh: BotObject): string {
  using scene = sceneOf({ mesh });
  return alongX(scene).join(" ").replaceAll("/mesh ", "");
}

Deno.test("a surface gives a segment of no length at each hit", () => {
  assert.equal(spans(sheets([1, 5], { mode: "surface" })), "1..1 5..5");
});

Deno.test("an unoriented solid pairs its hits in order", () => {
  const results = [[1, 5, 7, 9], [1], [1, 5, 7], [1, 1.0002, 5]].map((places) => spans(sheets(places, {})));
  assert.deepEqual(results.slice(0, 3), ["1..5 7..9", "1..1", "1..5"]);
  assert.match(results[3], /^1(\.0002)?\.\.5$/);
});

Deno.test("an oriented solid enters against its normals, and is invisible if wound the wrong way", () => {
  const oriented = (places: number[]): string => spans(sheets(places, { orientation: "counterClockwise" }));
  assert.equal(oriented([-1, 2, -5, 7]), "2..5");
  assert.equal(oriented([1, 2, -5, -6]), "1..6");
  assert.equal(oriented([-1, 5]), "");
  assert.equal(spans(sheets([-1, 5], { orientation: "clockwise" })), "1..5");
});

Deno.test("a plate is centred on its face or appended to it, and is longer aslant unless it has no cosine", () => {
  const plates = { thickness: [2, 3], appended: [false, true] };
  assert.equal(spans(sheets([5, -20], { mode: "plate", ...plates })), "4..6 20..23");
  for (const [mode, expected] of [["plate", [2 / 0.6, 3 / 0.6]], ["plateNoCosine", [2, 3]]] as const) {
    using scene = sceneOf({ mesh: sheets([5, -20], { mode, ...plates }) });
    assertClose(scene.shoot([0, -15, 0], [0.6, 0.8, 0]).map((hit) => hit.out - hit.in), expected);
  }
});

Deno.test("a plate keeps its thickness after saving", async () => {
  using model = await modelFile({
    mesh: sheets([5, 20], { mode: "plate", thickness: [0.25, 3], appended: [false, true] }),
  });
  using db = await Database.open(model.file, { readOnly: true });
  using scene = db.scene("mesh");
  assert.deepEqual(alongX(scene), ["/mesh 4.875..5.125", "/mesh 20..23"]);
});

Deno.test("no ray leaks through an edge or a vertex", () => {
  const random = seeded(3);
  const directions: Vec3[] = [[1, 0, 0], [0, -1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 1], [2, 1, 0], [1, 2, 3]];
  for (const orientation of ["counterClockwise", "unoriented"] as const) {
    using scene = sceneOf({ mesh: { ...cube(4), orientation } });
    using exact = sceneOf({
      solid: { type: "arb8", points: [0, 4].flatMap((z): Vec3[] => [[0, 0, z], [4, 0, z], [4, 4, z], [0, 4, z]]) },
    });
    const rays: number[] = [];
    for (let at = 0; at < 7 ** 3; at++) {
      const inside = [at % 7, Math.floor(at / 7) % 7, Math.floor(at / 49)].map((step) => (step + 1) / 2) as Vec3;
      const toVertex = along([4, at % 5, Math.floor(at / 5) % 5], along(inside, random.point(0.3), 1), -1);
      for (const direction of directions) rays.push(...along(inside, direction, -16), ...direction);
      rays.push(...along([4, at % 5, Math.floor(at / 5) % 5], unit(toVertex), -20), ...toVertex);
    }
    const [found, expected] = [scene, exact].map((each) => each.shoot(Float64Array.from(rays)));
    assert.equal(expected.regions.length, rays.length / 6);
    assert.deepEqual(found.offsets, expected.offsets);
    assertClose(found.distances, expected.distances);
  }
});

Deno.test("grid rays along the edges of a mesh fill every voxel", async () => {
  using scene = sceneOf({ mesh: cube(6) });
  const grid = await scene.voxelize({ size: 2, field: "fill" });
  assert.deepEqual([...grid.data], Array(27).fill(1));
});

Deno.test("every instance of a mesh is hit as if it stood alone", () => {
  const mirror = reflection({ normal: [0, 1, 0], distance: 0 });
  const places = [rotation([10, 20, 30]), mirror, scaling(2.5), multiply(scaling(0.5), mirror, rotation([0, 45, 0]))]
    .map((matrix, index) => multiply(translation([40 * index, 0, 0]), matrix, translation([-3, -3, -3])));
  const plates = {
    ...cube(6),
    mode: "plate" as const,
    thickness: Array(432).fill(0.4),
    appended: Array(432).fill(false),
  };
  const random = seeded(4);
  for (const mesh of [cube(6), plates]) {
    using all = sceneOf({ mesh, g: group(places.map((matrix) => ({ name: "mesh", matrix }))) });
    places.forEach((matrix, index) => {
      using alone = sceneOf({ mesh, g: group([{ name: "mesh", matrix }]) });
      for (let ray = 0; ray < 20; ray++) {
        const direction = unit(along([0, 1, 1], random.point(0.5), 1));
        const origin = along(along([40 * index, 0, 0], random.point(0.7), 1), direction, -30);
        const [found, expected] = [all, alone].map((scene) =>
          scene.shoot(origin, direction).flatMap((hit) => [hit.in, hit.out, ...hit.normal])
        );
        assert.ok(expected.length > 0);
        assertClose(found, expected, 1e-7);
      }
    });
  }
});

Deno.test("a mesh of over 32 faces adds to the model's box even when it is subtracted", () => {
  const top = (side: number): number => {
    using scene = sceneOf({
      a: bar(0, 10),
      mesh: cube(side),
      r: region([{ name: "a" }, { op: "subtract", name: "mesh", matrix: scaling(5) }]),
    });
    return scene.bounds.max[2];
  };
  assert.deepEqual([top(1), top(2)], [1, 10]);
});

Deno.test("a ray keeps every one of very many crossings, in whatever order the faces come", async () => {
  const places = Array.from({ length: 140 }, (_, at) => (at * 37 % 140 + 1) * (at * 37 % 2 ? -1 : 1));
  for (const orientation of ["unoriented", "counterClockwise"] as const) {
    const mesh = sheets(places, { orientation });
    assert.equal(spans(mesh), Array.from({ length: 70 }, (_, at) => `${2 * at + 1}..${2 * at + 2}`).join(" "));
    using scene = sceneOf({ mesh });
    const grid = await scene.voxelize({ size: 1, origin: [0, -3, -3], shape: [141, 6, 6], field: "fill" });
    assert.equal(grid.data.findIndex((fill, at) => Math.abs(fill - at % 141 % 2) > 1e-6), -1);
  }
});
