/** Radiographs, against closed forms. */
import assert from "node:assert/strict";
import type { Radiograph, SolidObject, Vec3 } from "../../api/geometry/mod.ts";
import { assertClose, box, group, region, sceneOf, sphere } from "../scene/support.ts";
import { ALUMINIUM, STEEL, weighedScene } from "./support.ts";

/** Along x it is as thick as y, from 0 to 40 mm. */
const WEDGE: SolidObject = {
  type: "arbn",
  planes: [
    { normal: [-1, 0, 0], distance: 0 },
    { normal: [Math.SQRT1_2, -Math.SQRT1_2, 0], distance: 0 },
    { normal: [0, 1, 0], distance: 40 },
    { normal: [0, 0, 1], distance: 5 },
    { normal: [0, 0, -1], distance: 5 },
  ],
};

/** The middle of each pixel of a view. */
function pixelsOf({ views, width, height }: Radiograph, view = 0): Vec3[] {
  const { center, right, up, spacing } = views[view];
  return Array.from({ length: width * height }, (_, at) => {
    const [across, above] = [at % width + 0.5 - width / 2, height / 2 - Math.floor(at / width) - 0.5];
    return center.map((part, axis) => part + spacing * (across * right[axis] + above * up[axis])) as Vec3;
  });
}

/** The chord of a sphere on the line through two points. */
function chord(from: Vec3, to: Vec3, center: Vec3, radius: number): number {
  const [way, off] = [to, center].map((end) => end.map((part, axis) => part - from[axis]));
  const along = way.reduce((sum, part, axis) => sum + part * off[axis], 0) / Math.hypot(...way);
  return 2 * Math.sqrt(Math.max(0, radius ** 2 - Math.hypot(...off) ** 2 + along ** 2));
}

Deno.test("Beer's law holds through a wedge and a plate, with either kind of coefficient and with los", async () => {
  using scene = weighedScene({
    wedge: WEDGE,
    plate: box([-8, 0, -5], [-3, 40, 5]),
    "wedge.r": region("wedge", ALUMINIUM),
    "plate.r": region("plate", { ...STEEL, los: 50 }),
    all: group("wedge.r u plate.r"),
  });
  const view = { width: 10, height: 2, pixel: 4 }, ys = Array.from({ length: 20 }, (_, at) => 2 + 4 * (at % 10));
  const attenuation = [{ material: "aluminium", mass: 0.2 }, { material: 2, linear: 3 }];
  const depths = ys.map((y) => 0.2 * 2.7 * y / 10 + 3 * 0.5 * 0.5);
  assertClose((await scene.xray({ ...view, attenuation })).values, depths.map((depth) => Math.exp(-depth)), 1e-7);
  assertClose((await scene.xray({ ...view, attenuation, quantity: "opticalDepth" })).values, depths, 1e-6);
  assertClose((await scene.xray(view)).values, ys.map((y) => 0.27 * y + 2), 1e-6);
  assertClose((await scene.xray({ ...view, quantity: "thickness" })).values, ys.map((y) => y + 5), 1e-5);
  // A pixel is the mean of its rays' transmissions, and not the transmission of their mean.
  const { values } = await scene.xray({ width: 1, height: 1, pixel: 10, detail: 32, attenuation: [{ linear: 2 }] });
  assertClose(values, Math.exp(-0.5) * (Math.exp(-3) - Math.exp(-5)) / 2, 5e-6);
});

Deno.test("a sweep sees the chords of a sphere, in parallel rays and from a point, on any threads", async () => {
  const center: Vec3 = [12, -5, 8];
  using scene = sceneOf({ ball: sphere(center, 20) });
  for (const beam of [{}, { sourceDistance: 150, detectorDistance: 90 }]) {
    const options = { ...beam, quantity: "thickness", center: [0, 0, 0], elevation: 20, views: 3, width: 37 } as const;
    const taken = await scene.xray({ ...options, threads: 1 }), size = taken.width * taken.height;
    assert.deepEqual(
      taken.views.map(({ azimuth }) => azimuth),
      "sourceDistance" in beam ? [0, 120, 240] : [0, 60, 120],
    );
    taken.views.forEach(({ source, direction }, view) => {
      const behind = (pixel: Vec3) => source ?? pixel.map((part, axis) => part - direction[axis]) as Vec3;
      const chords = pixelsOf(taken, view).map((pixel) => chord(behind(pixel), pixel, center, 20));
      assertClose(taken.values.subarray(view * size, (view + 1) * size), chords, 1e-5);
    });
    assert.ok(taken.max > 39 && taken.warnings.length === 0);
    assert.deepEqual((await scene.xray({ ...options, threads: 3 })).values, taken.values);
  }
});

Deno.test("only what lies between a source and its detector counts", async () => {
  using scene = sceneOf({ a: sphere([0, 0, 0], 20), b: sphere([0, 0, 0], 15), pipe: region("a - b") });
  const view = { quantity: "thickness", source: [0, 0, 0], center: [0, 18, 0], width: 1, height: 1, pixel: 1 } as const;
  assertClose((await scene.xray(view)).values, 5, 1e-6);
  const cut = await scene.xray({ ...view, detectorDistance: 0 });
  assertClose(cut.values, 3, 1e-6);
  assert.match(cut.warnings.join(), /does not cover.*detector cuts/);
  await assert.rejects(scene.xray({ ...view, pixel: undefined }), /source is among the model's parts/);
});

Deno.test("no missing density or coefficient is a silent zero, and overlaps are told of", async () => {
  using scene = weighedScene({
    a: box([0, 0, 0], [10, 10, 10]),
    b: box([5, 5, 0], [20, 10, 10]),
    "a.r": region("a", STEEL),
    "b.r": region("b", { materialId: 7 }),
    all: group("a.r u b.r"),
  });
  const view = { width: 2, height: 2, pixel: 5 }, { values, warnings } = await scene.xray(view);
  assertClose(values, [8, 8, 8, 8], 1e-6);
  assert.match(warnings.join("\n"), /no density for material 7.*\n50% .* no density.*\n50% .* overlapping/);
  const steel = { material: "steel,_MILD", mass: 1 };
  await assert.rejects(scene.xray({ attenuation: [steel] }), /no attenuation for material 7;/);
  await assert.rejects(scene.xray({ attenuation: [{ mass: 1 }] }), /no density for material 7/);
  await assert.rejects(scene.xray({ attenuation: [{ linear: -1 }] }), /at least 0/);
  await assert.rejects(scene.xray({ quantity: "transmission" }), /needs attenuation/);
  const misspelt = await scene.xray({ ...view, attenuation: [{ linear: 1 }, { material: "Stele", linear: 2 }] });
  assert.match(misspelt.warnings[0], /no region is of material Stele/);
  using bare = sceneOf({ ball: sphere([0, 0, 0], 1) }),
    ground = sceneOf({ h: { type: "half", normal: [0, 0, 1], distance: 0 } });
  await assert.rejects(bare.xray(view), /no region has a density/);
  await assert.rejects(ground.xray({ quantity: "thickness" }), /\/h is infinite/);
});

Deno.test("a mesh with no thickness is told of, and a ray in the face between two parts counts once", async () => {
  using sheet = sceneOf({
    skin: { type: "bot", mode: "surface", vertices: [0, 0, 0, 0, 9, 0, 0, 0, 9], faces: [0, 1, 2] },
  });
  const { max, warnings } = await sheet.xray({ quantity: "thickness", width: 16 });
  assert.deepEqual([max, /cross surfaces with no thickness/.test(warnings.join())], [0, true]);
  using pair = sceneOf({ a: box([0, 0, 0], [7, 5, 5]), b: box([0, 5, 0], [7, 10, 5]), all: group("a u b") });
  assertClose((await pair.xray({ quantity: "thickness", width: 3, height: 1, pixel: 2 })).values, [7, 7, 7]);
});
