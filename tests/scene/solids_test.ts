/** The core solids against their own equations, also when moved. */
import assert from "node:assert/strict";
import type { Matrix, Scene, SolidObject, TorObject, Vec3 } from "../../api/geometry/mod.ts";
import * as matrices from "../../api/geometry/math/matrix.ts";
import { along, dot, subtract, unit } from "../../api/geometry/math/vector.ts";
import { assertClose, box, cylinder, region, sceneOf, seeded, sphere } from "./support.ts";

const { PI } = Math;
const [O, X, Y, XY, Z, XZ, YZ]: Vec3[] = [[0, 0, 0], [9, 0, 0], [0, 9, 0], [9, 9, 0], [0, 0, 9], [9, 0, 9], [0, 9, 9]];
const CONE = { type: "tgc", base: O, height: [3, 2, 12] as Vec3, a: [8, 0, 0] as Vec3, b: [0, 4, 0] as Vec3 } as const;

/** The volume of {@linkcode CONE} with a top of semi-axes `c` and `d`. */
const cone = (c: number, d: number): [SolidObject, number] => [
  { ...CONE, c: [c, 0, 0], d: [0, d, 0] },
  PI * 12 * ((32 + c * d) / 3 + (8 * d + 4 * c) / 6),
];

const SOLIDS: Record<string, [SolidObject, volume: number]> = {
  arb8: [box([-1, -2, -3], [4, 5, 6]), 315],
  arb7: [{ type: "arb8", points: [O, X, XY, Y, O, XZ, [9, 9, 18], YZ] }, 729],
  arb6: [{ type: "arb8", points: [O, X, XY, Y, Z, Z, YZ, YZ] }, 729 / 2],
  arb5: [{ type: "arb8", points: [O, X, XY, Y, Z, Z, Z, Z] }, 729 / 3],
  arb4: [{ type: "arb8", points: [O, X, Y, O, Z, Z, Z, Z] }, 729 / 6],
  sphere: [sphere([1, 2, 3], 7), 4 / 3 * PI * 343],
  ell: [{ type: "ell", center: O, a: [6, 6, 0], b: [-2, 2, 0], c: [0, 0, 5] }, 4 / 3 * PI * 24 * 5],
  cylinder: [cylinder(O, [3, 4, 12], 5), PI * 25 * 13],
  "pointed cone": cone(0, 0),
  "widening cone": cone(10, 5),
  "leaning cylinder": cone(8, 4),
  "general cone": cone(3, 7),
  chisel: cone(8, 0),
  tor: [{ type: "tor", center: O, normal: unit([1, 2, 3]), majorRadius: 8, minorRadius: 3 }, 2 * PI * PI * 8 * 9],
  bot: [{
    type: "bot",
    orientation: "counterClockwise",
    vertices: [O, X, Y, Z].flat(),
    faces: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3],
  }, 729 / 6],
};

Deno.test("volumes equal their closed forms, by rays and by voxels", async () => {
  for (const [name, [solid, volume]] of Object.entries(SOLIDS)) {
    using scene = sceneOf({ solid });
    assertClose((await scene.mass({ tolerance: 0.002 })).volumeMm3, volume, 0.001 * volume, name);
    const { volumeMm3 } = await scene.voxelizeTo([], { size: 0.25, detail: 4 });
    assertClose(volumeMm3, volume, 0.008 * volume, name);
  }
});

Deno.test("hits follow a solid under rotation, scale and mirroring", () => {
  const { multiply, reflection, rotation, scaling, transformPoint, transformVector, translation } = matrices;
  const turn = multiply(translation([30, -40, 50]), rotation([20, 50, -70]));
  const mirror = reflection({ normal: unit([1, -2, 2]), distance: 3 });
  const moves: [Matrix, number][] = [[turn, 1], [scaling(25.4), 25.4], [mirror, 1], [
    multiply(scaling(0.5), mirror, turn),
    0.5,
  ]];
  const random = seeded(1);
  for (const [name, [solid]] of Object.entries(SOLIDS)) {
    using plain = sceneOf({ solid });
    for (const [matrix, factor] of moves) {
      using moved = sceneOf({ solid, r: region([{ name: "solid", matrix }]) });
      let count = 0;
      for (let ray = 0; ray < 60; ray++) {
        const direction = unit(random.point(1)), origin = along(along(random.point(4), [1, 1, 1], 2), direction, -50);
        const figures = (scene: Scene, m: Matrix, back: Matrix, size: number): number[] =>
          scene.shoot(transformPoint(m, origin), transformVector(m, direction))
            .flatMap((hit) => [hit.in / size, hit.out / size, ...unit(transformVector(back, hit.normal))]);
        const expected = figures(plain, matrices.IDENTITY, matrices.IDENTITY, 1);
        assertClose(figures(moved, matrix, matrices.invert(matrix), factor), expected, 1e-6, name);
        count += expected.length / 5;
      }
      assert.ok(count >= 10, `only ${count} rays hit ${name}`);
    }
  }
});

/** The signed distance from a point to the surface. */
function distanceTo({ center, normal, majorRadius, minorRadius }: TorObject, point: Vec3): number {
  const offset = subtract(point, center), height = dot(offset, normal);
  return Math.hypot(Math.hypot(...along(offset, normal, -height)) - majorRadius, height) - minorRadius;
}

Deno.test("a thin torus is hit on its surface, also from far away", () => {
  const random = seeded(2);
  for (const [majorRadius, minorRadius] of [[10, 9.5], [1000, 1], [5000, 0.05], [1e5, 0.01]]) {
    const tor: TorObject = { type: "tor", center: [7, -3, 11], normal: [0, 0.6, 0.8], majorRadius, minorRadius };
    using scene = sceneOf({ tor });
    for (const away of [3 * majorRadius, 1e7, 1e9]) {
      for (let ray = 0; ray < 100; ray++) {
        const angle = random.between(0, 2 * PI), [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const inside = along(
          along(tor.center, [cos, 0.8 * sin, -0.6 * sin], majorRadius),
          random.point(0.5),
          minorRadius,
        );
        // Every fourth ray runs along the tube, where the roots are closest.
        const direction = unit(ray % 4 ? random.point(1) : [-sin, 0.8 * cos, -0.6 * cos]);
        const hits = scene.shoot(along(inside, direction, -away), direction);
        const what = `${majorRadius}/${minorRadius} from ${away}:`;
        assert.ok(hits.some((hit) => hit.in < away && hit.out > away), `${what} missed`);
        for (const distance of hits.flatMap((hit) => [hit.in, hit.out])) {
          assertClose(distanceTo(tor, along(inside, direction, distance - away)), 0, 1e-5, what);
        }
      }
    }
  }
});

Deno.test("a far origin costs the other solids no accuracy", () => {
  const direction = unit([0.3, 0.2, 1]);
  for (const [name, [solid]] of Object.entries(SOLIDS)) {
    using scene = sceneOf({ solid });
    const from = (away: number): number[] =>
      scene.shoot(along([1, 1, 1], direction, -away), direction).flatMap((hit) => [hit.in - away, hit.out - away]);
    assertClose(from(1e9), from(100), 1e-5, name);
  }
});
