/**
 * What users stored with the first release opens whole. That release wrote every file in `fixtures/release_1`, and
 * `expected.json` is what it read from them, with SHA-1 digests for voxels. They are never written again.
 */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { Database, Panel, VoxelGrid } from "../../mod.ts";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const STORED = `${ROOT}tests/install/fixtures/release_1/`;
const EXPECTED = JSON.parse(Deno.readTextFileSync(`${STORED}expected.json`));

const digest = (data: Uint8Array | Uint32Array | Float32Array) => createHash("sha1").update(data).digest("hex");

function copies() {
  const files = scratch();
  cpSync(STORED, files.folder, { recursive: true });
  return files;
}

async function assertDatabase(path: string, name: string, readOnly: boolean) {
  using db = await Database.open(path, { readOnly });
  const objects = Object.fromEntries(
    db.list({ hidden: true }).map((each) => [each, [db.get(each), db.attributes(each)]]),
  );
  assert.deepEqual(JSON.parse(JSON.stringify({ title: db.title, units: db.units, objects })), EXPECTED.databases[name]);
  assert.deepEqual(db.warnings, []);
  return (db.get("ball.s") as { a: number[] }).a[0];
}

async function assertGrid(path: string, name: string) {
  const { shape, origin, size, field, legend, data } = await VoxelGrid.load(path);
  const { legend: entries, ...rest } = EXPECTED.grids[name];
  assert.deepEqual({ shape, origin, size, field, data: digest(data) }, rest, name);
  assert.equal(legend.length, entries.length, name);
  legend.forEach((entry, at) => assert.deepEqual({ ...entry, ...entries[at] }, entry, name));
}

Deno.test("a database of the first release opens whole", async () => {
  assert.equal(await assertDatabase(`${STORED}model.g`, "model.g", true), 10);
});

Deno.test("a commit that a kill cut short in the first release is finished from its journal", async () => {
  using files = copies();
  const hasJournal = () => new TextDecoder().decode(Deno.readFileSync(files.path("journal.g"))).includes("BilletJ1");
  for (const [readOnly, journalStays] of [[true, true], [false, false], [true, false]]) {
    assert.equal(await assertDatabase(files.path("journal.g"), "journal.g", readOnly), 9);
    assert.equal(hasJournal(), journalStays);
  }
});

Deno.test("the grids of the first release load with their places and legends", async () => {
  for (const name of ["solid.npy", "region.npy", "fill.nrrd", "material.nrrd", "density.zarr"]) {
    await assertGrid(STORED + name, name);
  }
});

Deno.test("a store that the first release left half done resumes, and equals that release's single run", async () => {
  using files = copies();
  assert.deepEqual((await VoxelGrid.checkStore(files.path("half.zarr"))).missing, ["c/1/0/0", "c/3/0/0"]);
  for (const [shard, written, skipped] of [["1/2", 0, 2], ["2/2", 2, 0]]) {
    const line = `voxelize model.g all --size=2,2,0.25 --field=region --shard=${shard} -o half.zarr --json`;
    const { code, stdout, stderr } = await billet(line.split(" "), { cwd: files.folder });
    assert.equal(code, 0, stderr);
    const { chunks } = JSON.parse(stdout);
    assert.deepEqual([chunks.written, chunks.skipped], [written, skipped]);
  }
  await assertGrid(files.path("half.zarr"), "half.zarr");
});

Deno.test("a panel of the first release opens whole", async () => {
  const panel = await Panel.open(`${STORED}stage.gtf`);
  assert.equal(panel.name, "Stage µ");
  assert.deepEqual(panel.buttons, [{ label: 'Home "0"', script: 'puts "a\\tb"\nputs {[home]}' }]);
  assert.deepEqual([...panel.scripts], [["go", "puts [gemtcl_get travel]"]]);
  assert.deepEqual([panel.get("travel"), panel.get("spare")], ["7.5", 'x "y" \\ é']);
});
