/** The commands that make another mesh of one. */
import assert from "node:assert/strict";
import type { Database } from "../../api/geometry/mod.ts";
import { readPlot } from "../../api/view/plot_file.ts";
import { mged } from "../commands/support.ts";
import { near } from "../grids/support.ts";

const MODEL = `in a rpp 0 10 0 10 0 10; in b rpp 5 15 0 10 5 15; in c rpp 10 20 0 10 0 10; in s sph 0 0 0 10
facetize a cube; facetize a b step; facetize c next; tol rel 0 norm 30; facetize s ball
put sheet bot mode plate orient rh V {{0 0 0} {4 0 0} {4 4 0} {0 4 0}} F {{0 1 2} {0 2 3}} T {1 2} fm 0`;

const volume = async (db: Database, name: string) => (await db.facetize(name)).regions[0].volumeMm3;
const points = (db: Database, name: string) => {
  const { vertices } = db.get(name, "bot");
  return Array.from({ length: vertices.length / 3 }, (_, at) => [...vertices.slice(3 * at, 3 * at + 3)]);
};

Deno.test("bot chull, isect, remesh and stat", async () => {
  await using shell = await mged(MODEL);
  const { db, run } = shell;
  await run("bot chull step; bot remesh step again; cp step same; bot remesh same");
  near(await volume(db, "step.hull"), 2000, 0.01);
  await shell.refuses("bot chull sheet", /flat/);
  assert.equal(await run("list [bot isect cube step] [bot isect cube next] [bot isect ball next]"), "1 0 0");
  assert.deepEqual(db.get("again"), db.get("same"));
  near(await volume(db, "again"), 1750, 20);
  assert.match(await shell.words("bot stat cub*"), /^Object Path .* cube \d+ 8 12 0 0 CCW SOLID 0 0 0$/);
  await shell.refuses("bot stat z*", /no mesh matches/);
});

Deno.test("each scheme of bot subd keeps a mesh closed, and puts its vertices where it should", async () => {
  await using shell = await mged(MODEL);
  const { db, run } = shell, [coarse, whole] = [await volume(db, "ball"), 4000 * Math.PI / 3], old = points(db, "ball");
  for (const [scheme, factor, gain] of [[1, 16, -1], [2, 9, -1], [3, 9, 1], [4, 16, 1], [5, 16, 0]]) {
    await run(`bot subd -A ${scheme} --level 2 ball b${scheme}; bot subd -A ${scheme} sheet s${scheme}`);
    assert.equal(await run(`list [bot check b${scheme}] [bot get faces b${scheme}]`), `1 ${120 * factor}`);
    const regained = (await volume(db, `b${scheme}`) - coarse) / (whole - coarse);
    near(regained, gain, gain === 0 ? 1e-9 : 0.5);
    if (gain >= 0) assert.deepEqual(points(db, `b${scheme}`).slice(0, old.length), old);
    const half = Math.sqrt(factor);
    assert.deepEqual(db.get(`s${scheme}`, "bot").thickness, [...Array(half).fill(1), ...Array(half).fill(2)]);
  }
  await shell.refuses("bot subd -l 10 ball", /the limit is 5000000/);
  await run("bot_merge twice cube cube; bot_vertex_fuse fins twice");
  await shell.refuses("bot subd fins", /over two faces/);
});

Deno.test("bot smooth evens out a spike, within its limit, and leaves a rim", async () => {
  await using shell = await mged(`${MODEL}; bot subd -A 5 -l 2 sheet flat`);
  const { db, run } = shell, old = points(db, "flat"), spike = old.findIndex(([x, y]) => x === 2 && y === 2);
  db.put("spiked", { ...db.get("flat", "bot"), vertices: old.with(spike, [2, 2, 1]).flat() });
  await run("bot smooth spiked; bot smooth -d 1 spiked once; bot smooth -d 2 -I 200 spiked often");
  await run("bot smooth -d 2 -I 9 -E 0.1 spiked held; bot smooth -c 1 -d 2 spiked bent");
  const heights = ["spiked-out_smooth.bot", "once", "often", "held", "bent"].map((name) => points(db, name)[spike][2]);
  near(heights, [1, 0.5, 0, 0.9, 1 - 7 / 24], 1e-4);
  old.forEach((point, at) => point[0] === 0 && assert.deepEqual(points(db, "often")[at], point));
});

Deno.test("bot decimate and comb -d take out the triangles that add nothing", async () => {
  await using shell = await mged(`${MODEL}; bot subd -A 5 -l 2 cube fine; r fine.r u fine; g top fine.r sheet s`);
  await shell.run("bot decimate fine; bot decimate -e 3 ball rough; comb -d top");
  const [copy, own, rough] = await shell.list("lmap it {fine-out_decimate.bot fine rough} {bot get faces $it}");
  assert.deepEqual([copy, own, Number(rough) < 120], ["12", "12", true]);
  near(await volume(shell.db, "fine"), 1000);
  assert.match(shell.warnings.join(), /sheet is a plate/);
  await shell.refuses("comb -d absent", /absent/);
});

Deno.test("open edges are drawn and plotted, and heal closes them", async () => {
  await using shell = await mged(MODEL);
  const { db, run } = shell, cube = db.get("cube", "bot"), corners = points(db, "cube"), folder = Deno.cwd();
  const loose = [...cube.faces].slice(3).flatMap((corner, at) => corners[corner].map((it) => it + 1e-5 * (at % 7)));
  db.put("torn", { ...cube, vertices: loose, faces: [...Array(33).keys()] });
  await run("bot_fuse -s fused torn; bot -V -C 255/0/0 check open_edges fused");
  assert.equal(await shell.words("who p"), "fusedffff00 open_edges_fusedff0000");
  try {
    await run("cd $dir; bot_fuse -p plotted torn");
  } finally {
    Deno.chdir(folder);
  }
  assert.equal(readPlot(Deno.readFileSync(shell.path("plotted.plot3")), "")[0].lines?.length, 3 * 6);
  assert.equal(await run("heal torn; list [bot check torn] [bot get faces torn]"), "1 12");
  near(await volume(db, "torn"), 1000, 0.05);
  assert.match(shell.warnings.join(), /1 hole; capped/);
});

Deno.test("bot_face_sort moves each face's thickness with it", async () => {
  await using shell = await mged();
  const places = [5, 1, 7, 3, 0, 6, 2, 4], vertices = places.flatMap((x) => [x, 0, 0, x, 1, 0, x, 0, 1]);
  const plates = { mode: "plate" as const, thickness: places, appended: places.map((x) => x > 3) };
  shell.db.put("cards", { type: "bot", vertices, faces: [...Array(24).keys()], ...plates });
  await shell.run("bot_face_sort 2 cards");
  const { faces, thickness, appended } = shell.db.get("cards", "bot"), sorted = places.toSorted();
  assert.deepEqual([thickness, appended], [sorted, sorted.map((x) => x > 3)]);
  assert.deepEqual(sorted.map((_, face) => vertices[3 * faces[3 * face]]), sorted);
});
