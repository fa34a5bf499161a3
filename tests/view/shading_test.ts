import assert from "node:assert/strict";
import { session } from "../shell/support.ts";
import { decodePng, findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";

const MODEL = `in box.s rpp -30 10 -20 20 -10 10; in hole.s rcc -10 0 -20 0 0 40 10; r plate.r u box.s - hole.s
  in cube.s rpp 20 40 -10 10 -10 10; facetize cube.s cube.bot; r cube.r u cube.bot; g all plate.r cube.r
  comb_color plate.r 0 255 0; comb_color cube.r 0 0 255; Z; press top; center 0 0 0; size 100`;
const green = (red: number, value: number) => value > red + 40,
  blue = (red: number, _: number, value: number) => value > red + 40;

Deno.test("draw shades regions, in the mode that it or shaded_mode names", async (test) => {
  using folder = scratch();
  await using s = await session(`${MODEL}; attach -n .d -S 100 offscreen; set faceplate 0`);
  /** One pixel is one millimetre. */
  const drawn = async (script: string) => {
    await s.run(`${script}; refresh; .d png ${folder.path("frame.png")}`);
    const image = decodePng(await Deno.readFile(folder.path("frame.png")));
    return { image, plate: findPixels(image, green).count, cube: findPixels(image, blue).count };
  };
  const near = (count: number, area: number) => assert(Math.abs(count - area) < 0.12 * area, `${count} is not ${area}`);

  await test.step("-m2 shades the evaluated regions, and -m1 only those of meshes", async () => {
    const all = await drawn("draw -R -m2 all");
    near(all.plate, 1600 - 100 * Math.PI);
    near(all.cube, 400);
    const meshes = await drawn("draw -R -m1 all");
    near(meshes.cube, 400);
    assert(meshes.plate > 100 && meshes.plate < 400);
    assert((await drawn("draw -R all")).cube < 150);
  });
  await test.step("shaded_mode is the default, which -m overrides", async () => {
    assert.equal(await s.run("shaded_mode"), "0");
    near((await drawn("shaded_mode 2; draw -R all")).cube, 400);
    assert.equal(await s.run("shaded_mode"), "2");
    assert((await drawn("draw -R -m0 all")).cube < 150);
    await assert.rejects(s.run("shaded_mode 3"), /0 to 2/);
  });
  await test.step("the surfaces follow edits, colours and erase", async () => {
    near((await drawn("draw -R all; rm plate.r hole.s")).plate, 1600);
    near((await drawn("comb_color plate.r 0 0 255")).cube, 2000);
    near((await drawn("undo; erase all/cube.r")).plate, 1600);
    assert.equal((await drawn("list")).cube, 0);
  });
  await test.step("-x lets through what is behind, and -h hides it", async () => {
    const level = async (script: string) => pixelAt((await drawn(script)).image, 30, 40)[1];
    const opaque = await level("draw -R all");
    assert(Math.abs(await level("draw -R -x 0.5 all") - opaque / 2) < 3);
    const [wires, hidden] = [await drawn("ae 35 25; B -R -m0 plate.r"), await drawn("B -R -h plate.r")];
    assert(hidden.plate > 0.6 * wires.plate && hidden.plate < 0.85 * wires.plate, `${hidden.plate} of ${wires.plate}`);
  });
});

Deno.test("lod draws a large wireframe with fewer lines", async () => {
  using folder = scratch();
  const balls = "for {set n 0} {$n < 300} {incr n} {in b$n sph [expr {10 * $n}] 0 0 300; g all b$n}; B all";
  await using s = await session(`${balls}; attach -n .d -S 100 offscreen; set faceplate 0`);
  const lit = async (script: string) => {
    await s.run(`${script}; refresh; .d png ${folder.path("frame.png")}`);
    return findPixels(decodePng(await Deno.readFile(folder.path("frame.png"))), [255, 0, 0]).count;
  };
  assert.equal(await s.run("lod"), "LoD drawing: disabled\nPoint scale: 1\nCurve scale: 1");
  assert(await lit("size 4000; lod on") > 50);
  assert.equal(await s.run("lod enabled"), "1");
  assert.equal(await lit("lod scale points 0.01; lod scale curves 0.01"), 0);
  assert.equal(await s.run("lod scale points"), "0.010000");
  assert(await lit("lod off") > 50);
  await assert.rejects(s.run("lod scale points 0"), /above zero/);
  await assert.rejects(s.run("lod scale"), /usage/i);
});
