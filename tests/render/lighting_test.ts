/** The lighting model, against its formula. */
import assert from "node:assert/strict";
import { Database, type Vec3 } from "../../api/geometry/mod.ts";
import { buildValve } from "../../docs/examples/models/valve.ts";
import { assertClose, box, databaseOf, group, type Objects, region, sceneOf, sphere } from "../scene/support.ts";
import { findPixels, pixelAt } from "../support/pixels.ts";
import { colorAt, draw, flat, FLOOR, part, PLAN } from "./support.ts";

const MATT = "plastic {di 0.5 sp 0}";
const RED: Vec3 = [200, 0, 0], GREEN: Vec3 = [0, 200, 0], WHITE: Vec3 = [255, 255, 255];
const grey = (level: number): number[] => Array(3).fill(255 * level);
const lamp = (name: string, at: Vec3, parameters = ""): Objects => part(name, sphere(at, 4), `light {${parameters}}`);

Deno.test("plastic under the default light is ambient, plus diffuse, plus a white highlight", async () => {
  const cosine = 250 / Math.hypot(250, 80);
  const highlight = 0.7 * cosine / (10 - 10 * cosine + cosine);
  for (const ambient of [0.4, 0.1]) {
    const picture = await draw(part("floor", FLOOR, undefined, [100, 50, 0]), { ambient });
    const strength = 1 / (1 + ambient / 2);
    const expected = [100, 50, 0].map((channel) =>
      channel * (ambient + 0.3 * cosine * strength) + 255 * highlight * strength
    );
    assertClose(colorAt(picture, 30, 0), expected, 1);
  }
});

Deno.test("a model's lights replace the default one, by their brightness, colour and beam", async () => {
  const lit = async (lights: Objects, x = 0) =>
    colorAt(await draw({ ...part("floor", FLOOR, MATT), ...lights }, { ambient: 0 }), x, 0);
  assertClose(await lit(lamp("l", [300, 0, 400])), grey(0.5 * 0.8), 1);
  assertClose(await lit(lamp("l", [300, 0, 400], "fract 0.5")), grey(0.25 * 0.8), 1);
  assertClose(
    await lit({ ...lamp("l", [300, 0, 400], "bright 4"), ...lamp("m", [0, 0, 400], "bright 1") }),
    grey(0.5 * 1.05),
    1,
  );
  assertClose(await lit(part("l", sphere([0, 0, 400], 4), "light", [255, 0, 0])), [127.5, 0, 0], 1);
  assertClose(await lit(lamp("l", [30, 0, 40], "infinite 1"), -30), grey(0.5 * 0.8), 1);
  const beam = lamp("l", [0, 0, 300], "angle 2 target 30/0/0");
  assert.ok((await lit(beam, 30))[0] > 120 && (await lit(beam, 10))[0] === 0);
});

Deno.test("a light is seen unless it is invisible", async () => {
  const [shown, hidden] = await Promise.all(["", "visible 0"].map((text) => draw(lamp("l", [0, 0, 9], text))));
  assertClose(colorAt(shown, 0, 0), grey(1 / 1.2), 1);
  assert.deepEqual(colorAt(hidden, 0, 0), [0, 0, 0]);
});

Deno.test("shadows are full behind plastic, partial behind glass, soft with more rays, and can be turned off", async () => {
  const shadow = async (light: string, shader: string, x = 0): Promise<number> => {
    const blocker = part("roof", box([110, -50, 149], [200, 50, 150]), shader);
    const picture = await draw({
      ...part("floor", FLOOR, MATT),
      ...blocker,
      ...part("l", sphere([300, 0, 400], 30), light),
    }, { ambient: 0 });
    return colorAt(picture, x, 0)[0];
  };
  assertClose([await shadow("light", ""), await shadow("light", "glass"), await shadow("light {shadows 0}", "")], [
    0,
    0.8 * 102,
    102,
  ], 1);
  assert.ok(await shadow("light", "", -10) > 95);
  assertClose(await shadow("light {shadows 64}", "", -4), 51, 10);
});

Deno.test("a mirror shows what its reflected ray meets", async () => {
  const slope = (shader: string): Objects => ({
    ...part("slope", { type: "half", normal: [Math.SQRT1_2, 0, Math.SQRT1_2], distance: 0 }, shader, [0, 0, 0]),
    ...part("wall", box([100, 0.5, -50], [110, 50, 50]), flat(RED)),
  });
  const picture = await draw(slope("mirror {sp 0}"), { background: GREEN });
  assertClose([...colorAt(picture, 0, 9), ...colorAt(picture, 0, -9)], [150, 0, 0, 0, 150, 0], 1);
});

Deno.test("glass bends a ray by Snell's law, and tints and dims it", async () => {
  const through = (shader: string, color = WHITE) =>
    draw({
      "top.s": { type: "half", normal: [0.6, 0, 0.8], distance: 80 },
      "bottom.s": { type: "half", normal: [0.6, 0, 0.8], distance: 40 },
      slab: region("top.s - bottom.s", { shader, color }),
      ...part("stripe", box([-50, -50, -1], [0, 50, 0]), flat(WHITE)),
    });
  const [incidence, refraction] = [Math.asin(0.6), Math.asin(0.6 / 1.65)];
  const shift = 40 * Math.sin(incidence - refraction) / Math.cos(refraction);
  const clear = "glass {tr 1 re 0}";
  assert.equal(findPixels(await through(clear), WHITE).right, 50 + Math.floor(shift));
  assertClose(colorAt(await through(clear, [255, 128, 0]), -9, 0), [255, 128, 0], 1);
  const dimmed = 10 ** (-5 * 0.04 / Math.cos(refraction));
  assertClose(colorAt(await through("glass {tr 1 re 0 ex 5}"), -9, 0), grey(dimmed), 1);
});

Deno.test("inherited shaders and the colour table reach the picture", async () => {
  using db = databaseOf({
    floor: FLOOR,
    r: region("floor", { regionId: 5, shader: "plastic {di 0 sp 0}" }),
    locked: group("r", { shader: flat(RED), inherit: true }),
  });
  db.colorTable = [{ low: 1, high: 9, color: GREEN }];
  for (const [top, expected] of [["r", GREEN], ["locked", RED]] as const) {
    using scene = db.scene(top);
    assertClose(colorAt(await scene.render({ ...PLAN, ambient: 1 }), 0, 0), expected, 1);
  }
});

Deno.test("a cutting plane removes one side, and caps what it cuts", async () => {
  const objects: Objects = { "a.s": sphere([0, 0, 0], 30), "b.s": sphere([0, 0, 0], 20), shell: region("a.s - b.s") };
  const picture = await draw(objects, { model: "normals", cut: { normal: [0, 0, 2], distance: 24 } });
  // At z = 12 the ring runs from 16 to 27.5; through its hole the inner surface shows.
  assertClose(colorAt(picture, 22, 0), [127.5, 127.5, 0], 1);
  assertClose(colorAt(picture, 12, 0), [127.5 * 1.6, 127.5, 127.5 * 0.2], 1);
  const halved = await draw(objects, { model: "diffuse", cut: { normal: [1, 0, 0], distance: 0.5 } });
  assert.equal(findPixels(halved, (red) => red > 0).right, 50);
});

Deno.test("edges mark outlines, steps and borders between regions, and nothing else", async () => {
  const objects: Objects = {
    "low.s": box([-30.5, -20.5, 0], [0.5, 20.5, 5]),
    "high.s": box([-30.5, -20.5, 0], [-15.5, 20.5, 15]),
    left: region("low.s u high.s"),
    ...part("right", box([0.5, -20.5, 0], [30.5, 20.5, 5])),
  };
  const columns = Array.from({ length: 99 }, (_, index) => index - 50);
  const [only, over, plain] = await Promise.all(
    (["only", "over", undefined] as const).map((edges) => draw(objects, { edges, background: WHITE })),
  );
  assert.deepEqual(columns.filter((x) => colorAt(only, x, 0)[0] < 255), [-31, -16, 0, 30]);
  assert.deepEqual(columns.filter((x) => colorAt(over, x, 0)[0] !== colorAt(plain, x, 0)[0]), [-31, -16, 0, 30]);
});

Deno.test("with no options the model fills the picture, with smooth edges and alpha for its cover", async () => {
  using db = Database.inMemory();
  buildValve(db);
  using scene = db.scene("valve");
  for (const options of [{}, { width: 300, height: 100, perspective: 40 }]) {
    const picture = await scene.render(options);
    const { top, bottom, left, right } = findPixels(picture, (red, green, blue) => red + green + blue > 0);
    assertClose([(bottom - top) / picture.height, (left + right) / picture.width], [0.87, 1], 0.1);
    assert.ok(top > 0 && bottom < picture.height - 1);
    const alphas = new Set(picture.pixels.filter((_, at) => at % 4 === 3));
    assert.ok(alphas.has(0) && alphas.has(255) && alphas.size > 10);
  }
});

Deno.test("the model never has exactly the background's colour", async () => {
  const picture = await draw(part("floor", FLOOR, flat(RED)), { background: RED });
  assert.notDeepEqual(colorAt(picture, 0, 0), pixelAt(picture, 0, 0));
});

Deno.test("a bad option is refused by name", async () => {
  using scene = sceneOf({ floor: FLOOR });
  const cases: [object, RegExp][] = [
    [{ width: 0 }, /^width/],
    [{ height: 20_000 }, /^height must be .* to 16384/],
    [{ azimuth: NaN }, /^azimuth/],
    [{ perspective: 180 }, /^perspective/],
    [{ samples: 0 }, /^samples/],
    [{ background: [0, 0, 256] }, /^background/],
    [{ cut: { normal: [0, 0, 0], distance: 1 } }, /normal has no length/],
    [{ camera: { direction: [0, 0, 1], up: [0, 0, 2] } }, /parallel/],
    [{ camera: { size: 0 } }, /size/],
  ];
  for (const [options, message] of cases) {
    await assert.rejects(scene.render(options), { code: "invalid-argument", message });
  }
});

Deno.test("an eye that is buried in a halfspace sees grey", async () => {
  const picture = await draw(part("ground", { type: "half", normal: [0, 0, 1], distance: 500 }));
  assertClose(colorAt(picture, 0, 0), [46, 46, 46], 1);
});
