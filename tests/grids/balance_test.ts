/** The automatic detail as users meet it, and what a grid says of itself. */
import assert from "node:assert/strict";
import type { VoxelizeOptions } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ball, box, DENSITIES, filesUnder, model, near } from "./support.ts";

/** An aluminium block of 8,000 mm³ at half its density, and a steel sheet of 120 mm³ that lies along x. */
function sheetAndBlock() {
  const files = scratch();
  Deno.writeTextFileSync(files.path("densities"), DENSITIES);
  const db = model({ block: [box([0, 0, 0], [20, 20, 20]), 5], sheet: [box([0, 0, 26], [20, 20, 26.3]), 2] });
  db.setAttributes("block.r", { los: "50" });
  const scene = db.scene("all");
  const options = { size: 5, densityFile: files.path("densities") };
  return {
    files,
    db,
    scene,
    options,
    [Symbol.dispose]: () => [scene, db, files].forEach((it) => it[Symbol.dispose]()),
  };
}

Deno.test("density and fractions get the automatic detail, and other fields keep theirs", async () => {
  using it = sheetAndBlock();
  const { scene, options, files } = it;
  const density = await scene.voxelize({ ...options, field: "density" });
  near(density.at(1, 1, 5), 7.82 * 0.06);
  assert.deepEqual([density.warnings, density.lost], [[], []]);
  assert.equal((await scene.voxelize({ ...options, field: "density", detail: 1 })).at(1, 1, 5), 0);

  const fill = await scene.voxelize({ ...options, field: "fill", fractions: files.path("f.csv"), fractionMass: true });
  assert.equal(fill.at(1, 1, 5), 0);
  const rows = Deno.readTextFileSync(files.path("f.csv")).trim().split("\n").slice(1).map((row) =>
    row.split(",").map(Number)
  );
  const mass = (id: number) => rows.reduce((sum, row) => sum + (row[3] === id ? row[5] : 0), 0);
  near([mass(2), mass(5)], [0.12 * 7.82, 4 * 2.7], 1e-5);
});

Deno.test("the balance has each material's volume and mass, and a warning names the cure", async () => {
  using it = sheetAndBlock();
  const cases: [VoxelizeOptions, number[][], RegExp?][] = [
    [{ field: "density" }, [[120, 120, 0.9384, 0.9384], [8000, 8000, 10.8, 10.8]]],
    [
      { field: "density", detail: 2 },
      [[120, 1000, 0.9384, 7.82], [8000, 8000, 10.8, 10.8]],
      /Tool steel mass \+733%.*--detail=auto/,
    ],
    [
      { field: "material" },
      [[120, 0, 0.9384, 0], [8000, 8000, 10.8, 21.6]],
      /Aluminium mass \+100%.*whole mass \+84%.*--field=density/,
    ],
    [{ field: "region" }, [[120, 0, 0.9384, 0], [8000, 8000, 10.8, 10.8]], /^the region grid .* Tool steel mass −100%/],
    [
      { field: "fill", detail: 2 },
      [[8120, 9000]],
      /^the fill grid differs from the model: volume \+11%; --detail=auto/,
    ],
    [{}, [[8000, 8000]]],
    [{ balance: true }, [[8120, 8000]]],
    [{ conservative: true, balance: true }, [[8120, 10000]], /volume \+23%/],
    [{ field: "fill", box: { min: [0, 0, 0], max: [10, 10, 10] } }, [[1000, 1000]]],
  ];
  for (const [options, wanted, warning] of cases) {
    const { balance, warnings } = await it.scene.voxelize({ ...it.options, ...options });
    const got = balance!.map((row) =>
      [row.modelVolumeMm3, row.gridVolumeMm3, row.modelMassG ?? [], row.gridMassG ?? []].flat()
    );
    near(got.flat(), wanted.flat(), 1e-4);
    assert.equal(warnings.length, warning ? 1 : 0, `${JSON.stringify(options)}: ${warnings}`);
    if (warning) assert.match(warnings[0], warning);
  }
  assert.equal((await it.scene.voxelize({ ...it.options, field: "material", balance: false })).balance, undefined);
});

Deno.test("a deck of mixtures is balanced by what it holds, and no field is blamed", async () => {
  using it = sheetAndBlock();
  const { balance, warnings, lost } = await it.scene.voxelizeTo(it.files.path("model.xml"), it.options);
  assert.deepEqual(balance!.map(({ grid }) => grid), Array(2).fill(it.files.path("model.xml")));
  near(balance!.flatMap((row) => [row.modelVolumeMm3, row.gridVolumeMm3]), [120, 120, 4000, 4000], 1e-2);
  assert.deepEqual([lost, warnings.filter((text) => /differs/.test(text))], [[], []]);
});

Deno.test("the program prints the balance, sums up what is lost, and gives its warnings as JSON", async () => {
  using files = scratch();
  const beads = Array.from({ length: 9 }, (_, at) => [`b${at}`, [ball([5 * at + 1, 1, 11], 0.1 * (at + 1)), 2]]);
  using db = model({ block: [box([0, 0, 0], [45, 5, 10]), 5], ...Object.fromEntries(beads) });
  await db.saveAs(files.path("m.g"));
  Deno.writeTextFileSync(files.path("d"), DENSITIES);
  const run = (...flags: string[]) =>
    billet(["voxelize", "m.g", "--size=5", "--densities=d", ...flags], { cwd: files.folder });
  const { stdout, stderr } = await run("--field=material", "--json");
  const { lost, warnings, balance } = JSON.parse(stdout);
  assert.deepEqual(lost.map(({ thickness }: { thickness: number }) => thickness), [
    0.2,
    0.4,
    0.6,
    0.8,
    1,
    1.2,
    1.4,
    1.6,
    1.8,
  ]);
  assert.deepEqual([balance.length, warnings.length, stderr.trim().split("\n").length], [2, 5, 5]);
  assert.match(warnings[1], /^9 thin regions/);
  assert.match(warnings[2], /^\/all\/b8.r is lost: it is about 1.8 mm thick/);
  assert.match((await run("--field=density")).stdout, /^5 Aluminium +2250 +2250 +0.00% +6.075 +6.075 +0.00%$/m);
});

Deno.test("shards with the automatic detail make the store of a single run", async () => {
  using files = scratch();
  using db = model({ ball: [ball([1, 2, 3], 10), 2] });
  using scene = db.scene("all");
  const options = { size: [2, 2, 0.25], fields: ["fill", "sdf"], detail: "auto" } as const;
  await scene.voxelizeTo(files.path("whole.zarr"), options);
  for (const index of [2, 1]) {
    await scene.voxelizeTo(files.path("parts.zarr"), { ...options, shard: { index, count: 2 } });
  }
  assert.deepEqual(filesUnder(files.path("parts.zarr")), filesUnder(files.path("whole.zarr")));
});

Deno.test("a density store that was begun at detail 1 goes on at it, unless another is asked for", async () => {
  using it = sheetAndBlock();
  const options = { ...it.options, size: [5, 5, 0.4], field: "density" } as const;
  const [whole, half] = [it.files.path("whole.zarr"), it.files.path("half.zarr")];
  await it.scene.voxelizeTo(whole, { ...options, detail: 1 });
  await it.scene.voxelizeTo(half, { ...options, detail: 1, shard: { index: 2, count: 2 } });
  await assert.rejects(
    it.scene.voxelizeTo(half, { ...options, detail: "auto", shard: { index: 1, count: 2 } }),
    /other/,
  );
  const { warnings } = await it.scene.voxelizeTo(half, { ...options, shard: { index: 1, count: 2 } });
  assert.match(warnings.join(), /was begun with --detail=1/);
  assert.deepEqual(filesUnder(half), filesUnder(whole));
});

Deno.test("a priority is given by id or name, and an unknown one is refused", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("d"), DENSITIES);
  using db = model({ core: [box([0, 0, 0], [9, 9, 9]), 5], skin: [box([0, 0, 9], [9, 9, 9.01]), 2] });
  using scene = db.scene("all");
  const top = async (priority?: (string | number)[]) =>
    (await scene.voxelize({ size: 5, field: "material", conservative: true, priority, densityFile: files.path("d") }))
      .at(0, 0, 1);
  assert.deepEqual([await top(), await top([2]), await top(["tool STEEL"]), await top(["5", 2])], [5, 2, 2, 5]);
  await assert.rejects(top(["Gold"]), /names the material Gold, which the model lacks; it has 2 \(Tool steel\), 5/);
  await assert.rejects(scene.voxelize({ priority: [2] }), /material or the region field/);
});
