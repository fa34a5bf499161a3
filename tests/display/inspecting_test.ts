import assert from "node:assert/strict";
import { Database, edit, type Vec3, type Viewer, type ViewerOptions } from "../../mod.ts";
import { BILLET, billet } from "../support/billet.ts";
import { decodePng, findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { onScreen, until, xvfb } from "../support/xvfb.ts";
import { box, click, greenish, near, open, picture, placing, press } from "./viewer_support.ts";

const SIZE = { width: 810, height: 520 };
const bluish = (red: number, green: number, blue: number) => blue > 150 && red < 50 && green < 50;
const faulty = (red: number, green: number, blue: number) =>
  red > 150 && green < 0.4 * red && Math.abs(green - blue) < 12;

/**
 * A steel plate of 200 × 200 × 20 whose top is z = 0. On it are two uses of a green block, the second twice as long; a
 * blue pin of steel that is sunk 5 mm into it; and a thin foil.
 */
async function bench() {
  const folder = scratch(), file = folder.path("bench.g");
  using db = await Database.create(file);
  db.transaction(() => {
    const [a, b]: Vec3[] = [[10, 0, 0], [0, 10, 0]];
    const shapes = [
      ["plate", box([-100, -100, -20], [100, 100, 0]), 1, [170, 170, 170]],
      ["block", box([0, 0, 0], [30, 30, 40]), 2, [0, 255, 0]],
      ["pin", { type: "tgc" as const, base: [-50, -50, -5] as Vec3, height: [0, 0, 55] as Vec3, a, b, c: a, d: b }, 1, [
        0,
        0,
        255,
      ]],
      ["foil", box([40, -80, 30.1], [80, -40, 30.2]), 2, [255, 255, 255]],
    ] as const;
    for (const [name, shape, materialId, color] of shapes) {
      db.put(name, shape);
      db.put(`${name}.r`, { type: "comb", region: true, materialId, los: 100, color: [...color], members: [{ name }] });
    }
    const blocks = [placing([-80, 40, 0]), placing([20, 40, 0], [2, 1, 1])].map((matrix) => ({
      name: "block.r",
      matrix,
    }));
    db.put("blocks", { type: "comb", members: blocks });
    db.put("all", { type: "comb", members: ["plate.r", "blocks", "pin.r", "foil.r"].map((name) => ({ name })) });
    edit.setDensities(db, [{ id: 1, density: 8, name: "Steel" }, { id: 2, density: 2, name: "Resin" }]);
  });
  return { ...folder, file };
}

/** From the top, the view right of the sidebar is 520 pixels across 260 mm. */
const inspect = (file: string, options: ViewerOptions = {}) =>
  open(file, { ...SIZE, bare: false, shaded: true, view: "top", ...options });
const pixel = (x: number, y: number): [number, number] => [550 + 2 * x, 260 - 2 * y];

async function texts(viewer: Viewer) {
  await viewer.settled();
  return viewer.display.record().shapes.filter((shape) => shape.type === "text");
}

/** What is written to the right of a name in the details. */
async function fact(viewer: Viewer, name: string): Promise<string | undefined> {
  const all = await texts(viewer);
  return all.find((_, at) => all[at - 1]?.text === name)?.text;
}

async function clickOn(viewer: Viewer, label: string, { nth = 0, x = 0 } = {}): Promise<void> {
  const found = (await texts(viewer)).filter(({ text }) => text === label)[nth];
  assert.ok(found, `there is no ${label}`);
  click(viewer, x || found.x + 2, found.y - 4);
}

const count = async (viewer: Viewer, test: typeof bluish) => {
  const { pixels, width } = await picture(viewer);
  // Only the plate's part of the window, without the controls.
  const inside = (at: number) => Math.abs(at % width - 550) < 200 && Math.abs(at / width - 260) < 200;
  let found = 0;
  for (let at = 0; at < pixels.length / 4; at++) {
    found += Number(inside(at) && test(pixels[4 * at], pixels[4 * at + 1], pixels[4 * at + 2]));
  }
  return found / 4;
};

Deno.test("the tree and the picks follow each other, and each use has its own volume and mass", async () => {
  using files = await bench();
  const picked: string[] = [];
  using viewer = await inspect(files.file, { onPick: (name) => picked.push(name) });
  const rows = async () => (await texts(viewer)).filter(({ text, y }) => text === "block.r" && y < 300).length;
  await clickOn(viewer, "blocks", { x: 24 });
  assert.equal(await rows(), 0);
  click(viewer, ...pixel(50, 55));
  assert.equal(await rows(), 2);
  assert.deepEqual([await fact(viewer, "path"), await fact(viewer, "material")], [
    "/all/blocks/block.r",
    "Resin, 2 g/cm³",
  ]);
  near(parseFloat((await fact(viewer, "volume"))!), 72, 0.2);
  near(parseFloat((await fact(viewer, "mass"))!), 144, 0.4);
  await clickOn(viewer, "block.r");
  near(parseFloat((await fact(viewer, "volume"))!), 36, 0.1);
  const image = await picture(viewer), [chosen, other] = [-65, 50].map((x) => pixelAt(image, ...pixel(x, 55)));
  assert.ok(chosen[0] > other[0] + 60, "the selection is tinted");
  await clickOn(viewer, "all");
  near(parseFloat((await fact(viewer, "mass"))!), (8 * (800 + 5 * Math.PI) + 2 * 108.16) / 1000, 0.02);
  assert.deepEqual(picked, ["/all/blocks/block.r", "/all/blocks/block.r", "/all"]);
});

Deno.test("parts are searched for, hidden, isolated and seen through, in every mode", async () => {
  using files = await bench();
  using viewer = await inspect(files.file, { watch: true });
  near(await count(viewer, greenish), 2700, 150);
  await clickOn(viewer, "block.r", { nth: 1, x: 272 });
  near(await count(viewer, greenish), 900, 60);
  click(viewer, ...pixel(50, 55));
  assert.equal(viewer.status.selection, "/all/plate.r");
  press(viewer, "Escape", "r");
  near(await count(viewer, greenish), 900, 60);
  assert.ok(viewer.status.traced);
  press(viewer, "w");
  near(await count(viewer, greenish), 90, 45);
  press(viewer, "s");
  {
    using db = await Database.open(files.file);
    db.put("block", box([0, 0, 0], [30, 20, 40]));
  }
  await until("the reload", () => viewer.status.message.startsWith("Reloaded"));
  near(await count(viewer, greenish), 600, 60);
  await clickOn(viewer, "Show all");
  press(viewer, "/", "P", "i", "q", "Backspace");
  const names = (await texts(viewer)).map(({ text }) => text).filter((text) => text.endsWith(".r"));
  assert.deepEqual(names, ["pin.r"]);
  press(viewer, "Enter", "i");
  assert.equal(viewer.status.selection, "/all/pin.r");
  press(viewer, "Escape", "Escape");
  assert.equal(await count(viewer, greenish), 0);
  near(await count(viewer, bluish), 100 * Math.PI, 30);
  press(viewer, "u", "6");
  assert.equal(await count(viewer, greenish), 0);
  await clickOn(viewer, "plate.r", { x: 252 });
  near(await count(viewer, greenish), 1800, 150);
  click(viewer, ...pixel(50, -50));
  assert.equal(viewer.status.selection, "/all/blocks/block.r");
});

Deno.test("measuring takes corners, faces and round surfaces exactly", async () => {
  using files = await bench();
  using viewer = await inspect(files.file);
  const measure = (...points: number[][]) => points.forEach(([x, y]) => click(viewer, ...pixel(x, y)));
  await clickOn(viewer, "Measure");
  await viewer.settled();
  measure([-79, 41], [81, 71]);
  assert.equal(await fact(viewer, "x, y, z"), "160, 30, 0");
  assert.equal(await fact(viewer, "distance"), "162.788 mm");
  measure([0, 0], [50, 55]);
  assert.equal(await fact(viewer, "gap"), "40 mm");
  measure([99, -99], [-50, -50]);
  assert.equal(await fact(viewer, "to face"), "50 mm");
  measure([0, 0]);
  press(viewer, "1");
  click(viewer, 660, 250);
  assert.equal(await fact(viewer, "angle"), "90°");
  click(viewer, 455, 205);
  assert.equal(await fact(viewer, "diameter"), "20 mm");
  press(viewer, "Escape", "Escape");
  click(viewer, 455, 205);
  assert.equal(viewer.status.selection, "/all/pin.r");
});

Deno.test("a cut is capped in the colours of the materials, with a border and a legend", async () => {
  using files = await bench();
  using viewer = await inspect(files.file, { cut: { axis: "z", position: 10 } });
  const image = await picture(viewer);
  const brightest = (x: number, y: number) =>
    Array.from({ length: 5 }, (_, step) => pixelAt(image, ...pixel(x + step / 2, y)).slice(0, 3)).sort((a, b) =>
      b[1] - a[1]
    )[0];
  assert.deepEqual([brightest(-50, -50), brightest(50, 55)], [[170, 170, 170], [0, 255, 0]]);
  assert.ok(Math.min(...[-0.5, 0].map((step) => pixelAt(image, ...pixel(20 + step, 55))[1])) < 130);
  assert.deepEqual([await fact(viewer, "Materials"), await fact(viewer, "Steel")], ["Steel", "Resin"]);
  press(viewer, "c");
  assert.ok(pixelAt(await picture(viewer), ...pixel(-50, -50))[2] > 200, "from behind, the pin's own top");
});

Deno.test("overlaps are listed, and a click goes to one", async () => {
  using files = await bench();
  using viewer = await inspect(files.file);
  await clickOn(viewer, "Overlaps");
  await clickOn(viewer, "plate.r × pin.r");
  near(parseFloat((await fact(viewer, "volume"))!), 0.5 * Math.PI, 0.05);
  const { center: [x, y, z], size } = viewer.status;
  assert.ok(Math.hypot(x + 50, y + 50) < 10 && z < 0 && z > -5 && size < 130);
  near(await count(viewer, faulty) * (size / 260) ** 2, 100 * Math.PI, 30);
  press(viewer, "Escape");
  assert.equal(await count(viewer, faulty), 0);
});

Deno.test("a grid lies over its model, with a legend, and what it loses is red", async () => {
  using files = await bench();
  using viewer = await inspect(files.file);
  press(viewer, "v");
  assert.equal(await fact(viewer, "Regions"), "lost");
  assert.match((await fact(viewer, "foil.r"))!, /needs voxels of 0\.\d+ mm/);
  near(await count(viewer, faulty), 1600, 100);
  await clickOn(viewer, "foil.r");
  assert.deepEqual([viewer.status.selection, viewer.status.center.slice(0, 2)], ["/all/foil.r", [60, -60]]);
  await clickOn(viewer, "Coarser");
  assert.ok((await texts(viewer)).some(({ text }) => text === "1 lost at 6.25 mm"));

  const [grid, png] = [files.path("grid.npy"), files.path("shot.png")];
  using db = await Database.open(files.file, { readOnly: true });
  using scene = db.scene("all");
  await scene.voxelizeTo(grid, { size: 5, field: "material" });
  const flags = ["--bare", "--view=top", "--size=130", "--screenshot", png];
  assert.equal((await billet(["view", files.file, grid, ...flags])).code, 0);
  near(findPixels(decodePng(Deno.readFileSync(png)), faulty).count, 400, 45);
  assert.match((await billet(["view", files.file, "--select=nut", ...flags])).stderr, /no region or group nut/);
});

Deno.test("the tree, the search box and the overlaps answer a real mouse and keyboard", async () => {
  await using x = await xvfb(SIZE.width, SIZE.height);
  using files = await bench();
  const flags = ["--shaded", "--view=top", `--size=${SIZE.width}x${SIZE.height}`];
  await using viewer = onScreen(x.display, [...BILLET, "view", files.file, ...flags], files.folder);
  const sees = (what: string, test: typeof bluish, area: number) =>
    until(what, () => Math.abs(findPixels(x.screen(), test).count / 4 - area) < 100 + 0.1 * area);
  await sees("both blocks", greenish, 2700);
  await x.xdotool(`windowfocus --sync ${await x.xdotool("search --name bench.g")} mousemove 272 227 click 1`);
  await sees("one block", greenish, 900);
  await x.xdotool("mousemove 100 167 click 1");
  await until("the row", () => viewer.output() === "/all/plate.r\n");
  await x.xdotool("mousemove 100 118 click 1 key p i x BackSpace n Return i");
  await until("the match", () => viewer.output().endsWith("/all/pin.r\n"));
  await sees("the pin alone", greenish, 0);
  await x.xdotool("mousemove 130 86 click 1");
  await until("the overlap", async () => {
    await x.xdotool("mousemove 100 155 click 1");
    return findPixels(x.screen(), faulty).count > 5000;
  });
  await x.xdotool("key q");
  assert.equal((await viewer.status).code, 0);
});
