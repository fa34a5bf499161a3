import assert from "node:assert/strict";
import { hueOf, rampOf } from "../../api/geometry/render/colors.ts";
import { Database, edit } from "../../mod.ts";
import { python } from "../grids/support.ts";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const NOTEBOOK = `${ROOT}docs/examples/valve.ipynb`;
const NAME = `<b>"a" & 'b' $x$ <img src=x>`;
const NOTHING = [240, 240, 240];

interface Shown {
  html: string;
  text: string;
  tags: string[];
  rows: string[][];
  images: { size: number[]; colors: number; corners: number[][] }[];
}

/** Two boxes of 10 mm that share 2 mm, with markup wherever a user can put a name. */
const MODEL = `const { edit, VoxelGrid, diffDatabases, repairDatabase } = await import("../../mod.ts");
const odd = Database.inMemory({ title: NAME + "\\x1b[2J" });
for (const [name, x] of [[NAME, 0], ["two", 8]]) {
  odd.put(name + ".s", edit.box([x, 0, 0], [x + 10, 10, 10]));
  odd.put(name, { type: "comb", region: true, members: [{ name: name + ".s" }] });
}
const pair = odd.scene([NAME, "two"]);
const summary = { shape: [2, 2, 1], origin: [0, 0, 0], size: [1, 1, 1], filled: 2, volumeMm3: 2, legend: [], warnings: [NAME] };
odd`;

const CELLS = {
  database: MODEL,
  scene: "pair",
  mass: "await pair.mass()",
  overlaps: "await pair.overlaps()",
  area: "await pair.presentedArea({ azimuth: 180 })",
  facets: 'await odd.facetize([NAME, "two"])',
  grid: 'await pair.voxelize({ size: 1, field: "region" })',
  summary: 'await pair.voxelizeTo(FOLDER + "/a.zarr", { size: 1, field: "region" })',
  store: 'await VoxelGrid.checkStore(FOLDER + "/a.zarr")',
  repair: 'await odd.saveAs(FOLDER + "/a.g"); await repairDatabase(FOLDER + "/a.g", FOLDER + "/b.g")',
  shotline: "pair.shotline([-5, 5, 5], [1, 0, 0])",
  shotlines: "await pair.shotlines({ spacing: 1 })",
  sweep: 'await pair.xray({ quantity: "thickness", width: 16, views: 8, arc: 360 })',
  section: 'await pair.section({ normal: [0, 0, 1], size: 90, colorBy: "region" })',
  sector: "await scene.sector([0, 0, 0], { rays: 160 })",
  sky: "await scene.skyMap([0, 0, 0], { width: 36 })",
  graded:
    'new VoxelGrid({ ...summary, field: "fill", edges: [[0, 1, 6], [0, 1, 3], [0, 1]] }, Float32Array.of(1, 0, 0, 0.5))',
  comparison: 'await edit.compareShapes(odd, NAME, "two")',
  differences: "diffDatabases(Database.inMemory(), odd)",
  push: "edit.pushDown(odd, [NAME], { dryRun: true })",
  lint: 'odd.delete(NAME + ".s"); edit.lint(odd)',
  long: 'for (let n = 0; n < 40; n++) odd.put("ball" + n, edit.sphere([0, 0, 0], 1)); odd',
  unchanged: `const report = await pair.mass(), { deepStrictEqual } = await import("node:assert");
    deepStrictEqual(report, structuredClone(report));
    deepStrictEqual(JSON.stringify(report), JSON.stringify({ ...report }));
    Object.getOwnPropertySymbols({ ...report }).length`,
  closed: "pair.close(); odd.close(); odd",
};

Deno.test("the example notebook is kept without outputs", () => {
  const { cells } = JSON.parse(Deno.readTextFileSync(NOTEBOOK));
  assert.deepEqual(cells.filter((cell) => cell.outputs?.length || cell.execution_count), []);
});

// `deno fmt --check` fails on any other cell and shows no difference, and `deno fmt` does not add the line break.
Deno.test("each cell of the example notebook ends with a line break", () => {
  const { cells } = JSON.parse(Deno.readTextFileSync(NOTEBOOK));
  assert.deepEqual(cells.filter((cell) => !cell.source.at(-1).endsWith("\n")).map((cell) => cell.id), []);
});

Deno.test("outside a notebook nothing is added to a result", async () => {
  using db = Database.inMemory();
  db.put("ball", edit.sphere([0, 0, 0], 1));
  using scene = db.scene();
  for (const value of [db, scene, await scene.overlaps()]) assert.ok(!(Symbol.for("Jupyter.display") in value));
});

Deno.test("values show themselves in Deno's kernel", async (t) => {
  using temp = scratch();
  const constants = `const NAME = ${JSON.stringify(NAME)}, FOLDER = ${JSON.stringify(temp.folder)};`;
  const cells = Object.values(CELLS).with(0, constants + MODEL);
  const script = `${ROOT}tests/notebook/run_notebook.py`;
  const all: Shown[] = JSON.parse(await python([script, Deno.execPath(), NOTEBOOK, temp.folder, ...cells]));
  const example = all.slice(0, -cells.length);
  const shown = Object.fromEntries(Object.keys(CELLS).map((name, at) => [name, all[example.length + at]]));
  const row = (name: string, first: string) => shown[name].rows.find((cells) => cells.includes(first))?.join("|");
  const lastOf = (name: string, first: string) => Math.round(Number(row(name, first)?.split("|").at(-1)));

  await t.step("each cell of the example is a picture or a table", () => {
    assert.deepEqual(example.map(({ images }) => images.length), [0, 1, 1, 0, 3, 0, 1, 1, 1, 0]);
    assert.deepEqual(example.filter(({ images, rows }) => images.length + rows.length === 0), []);
    assert.deepEqual(example.flatMap(({ images }) => images).filter(({ colors }) => colors < 2), []);
  });

  await t.step("the tables have the results' numbers", () => {
    assert.equal(row("database", NAME), `${NAME}|region|1`);
    assert.equal(row("scene", "To (mm)"), "To (mm)|18, 10, 10");
    assert.equal(lastOf("mass", "/two"), 800);
    assert.match(row("overlaps", "/two")!, /\|\/two\|(200|199\.\d)/);
    assert.equal(lastOf("area", `/${NAME}`), 100);
    assert.equal(row("facets", `/${NAME}`), `/${NAME}|12|1000|600`);
    for (const name of ["grid", "summary"]) assert.equal(row(name, "Filled voxels"), "Filled voxels|1800");
    assert.match(shown.store.text, /^The store is whole\nChunks +1$/);
    assert.match(shown.repair.text, /Objects saved +4/);
    assert.equal(row("shotline", "/two"), "/two|0|15|23|0");
    assert.equal(row("shotlines", "/two"), "/two|100");
    assert.deepEqual(shown.sweep.html.match(/(?<=<figcaption>azimuth )\d+/g), ["0", "90", "180", "270"]);
    assert.deepEqual([lastOf("section", `/${NAME}`), shown.sky.images.length], [100, 1]);
    assert.match(shown.sector.text, /Rays from each point +160\n[^]*Weakest directions[^]*\/valve\/body\.r/);
    assert.match(shown.comparison.text, /^The shapes differ\n/);
    assert.match(row("differences", NAME)!, /\|added/);
    assert.deepEqual([shown.push.text, shown.lint.rows.at(-1)], ["Push", [`${NAME}/${NAME}.s`]]);
    assert.match(shown.long.text, /the first 25 of 42/);
    assert.match(shown.closed.text, /closed/);
  });

  await t.step("slices are to scale and the right way up, in the colours of the legend", () => {
    const [top] = shown.graded.images;
    assert.deepEqual([top.size, top.corners], [[300, 150], [NOTHING, rampOf(0.5), rampOf(1), NOTHING]]);
    assert.deepEqual(shown.grid.images[0].corners.slice(0, 2), [hueOf(1), hueOf(2)]);
    assert.ok(shown.grid.html.includes(`rgb(${hueOf(2)})`));
  });

  await t.step("names stay text, and results stay equal to plain data", () => {
    const allowed = "@alt @class @src @style b div figcaption figure img p span table tbody td th thead tr".split(" ");
    assert.deepEqual(all.flatMap(({ tags }) => tags).filter((tag) => !allowed.includes(tag)), []);
    assert.deepEqual(
      all.filter(({ html, text }) => /<img src=x|<b>"a"/.test(html) || (html + text).includes("\x1b")),
      [],
    );
    assert.equal(row("graded", NAME), NAME);
    assert.equal(shown.unchanged.text, "0");
  });
});
