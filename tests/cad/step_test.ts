/** A STEP assembly through the program and the API. The tests of crates/step cover the format's entities. */
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Database } from "../../mod.ts";
import { assertClose } from "../scene/support.ts";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { opened } from "./support.ts";

const BEARING = `${ROOT}docs/examples/bearing.step`;
const TEXT = Deno.readTextFileSync(BEARING);
/** By Open CASCADE, which wrote the file. */
const GRAMS = 364.0476;

async function json(...words: string[]) {
  const { code, stdout, stderr } = await billet([...words, "--json"]);
  assert.deepEqual([code, stderr], [0, ""]);
  return JSON.parse(stdout);
}

Deno.test("an assembly's parts are regions, with their names, places and materials", async () => {
  using db = await Database.open(BEARING);
  using scene = db.scene();
  const across = scene.shoot([-100, 0, 26], [1, 0, 0]).map((hit) => [hit.region.split("/").at(-1), hit.in, hit.out]);
  const wanted = [["housing", 80, 87], ["bush", 87, 90], ["shaft", 90, 110], ["bush", 110, 113], ["housing", 113, 120]];
  const rounded = across.map((hit) => hit.map((part) => typeof part === "number" ? Number(part.toFixed(6)) : part));
  assert.deepEqual(rounded, wanted.map(([name, ...ends]) => [`${name}.r`, ...ends]));
  assertClose((await scene.mass()).massG! / GRAMS, 1, 0.002);
});

Deno.test("a coarse grid keeps the mass, and parts can be given other materials", async () => {
  using db = await Database.open(BEARING);
  using scene = await db.prepareScene();
  const grid = await scene.voxelize({ size: 7, field: "density" });
  assertClose((grid.data as Float32Array).reduce((sum, density) => sum + density) * 0.343 / GRAMS, 1, 0.002);
  const lighter = await json("mass", BEARING, "--material=shaft*=Aluminium");
  assertClose(lighter.massG, GRAMS - 7 * Math.PI * (7.85 - 2.7), 0.5);
});

Deno.test("it may be compressed, under a name in any case, and converts to breps that weigh the same", async () => {
  using files = scratch();
  Deno.writeFileSync(files.path("BEARING.stpZ"), gzipSync(TEXT));
  assert.equal((await billet(["convert", files.path("BEARING.stpZ"), files.path("bearing.g")])).code, 0);
  assertClose((await json("mass", files.path("bearing.g"))).massG / GRAMS, 1, 0.002);
});

Deno.test("a face that cannot be built is named, and its solid can be skipped", async () => {
  const text = TEXT.replace("CONICAL_SURFACE", "DUPIN_CYCLIDE_SURFACE");
  await assert.rejects(opened("a.stp", text), /bolt.*face #\d+: line \d+: #\d+ \(DUPIN_CYCLIDE_SURFACE\)/);
  using db = await opened("a.stp", text, { skipUnsupported: true });
  assert.match(db.warnings.join("\n"), /DUPIN_CYCLIDE_SURFACE/);
  using scene = db.scene();
  assert.equal(scene.shoot([34, 0, 100], [0, 0, -1]).length, 0);
  await assert.rejects(
    opened("a.stp", TEXT.slice(0, 9000), { skipUnsupported: true }),
    /line \d+: the file is cut off/,
  );
});
