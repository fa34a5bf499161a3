import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Database, type Vec3, type VoxelField, VoxelGrid } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { ballOnBlock, box, DENSITIES, filesUnder, model, near, readBack } from "./support.ts";

const TYPES = { solid: "uint8", fill: "float32", region: "uint32", material: "uint32", density: "float32" };
const PNG_SCALES = { solid: 255, fill: 65535, region: 1, material: 1, density: 1000 };
const UNEVEN: Vec3 = [1, 0.5, 2];

async function gridOf(field: VoxelField, size: number | Vec3): Promise<VoxelGrid> {
  using files = scratch();
  Deno.writeTextFileSync(files.path("densities"), DENSITIES);
  using db = ballOnBlock();
  using scene = db.scene("all");
  return await scene.voxelize({ field, size, detail: 2, densityFile: files.path("densities") });
}

Deno.test("array formats hold every field, and their own readers and ours agree", async () => {
  using files = scratch();
  const cases: { grid: VoxelGrid; path: string }[] = [];
  for (const field of Object.keys(TYPES) as VoxelField[]) {
    const grid = await gridOf(field, UNEVEN);
    for (const ending of [".npy", ".npz", ".raw", ".vti", ".vtr", ".nrrd", ".zarr", ".ome.zarr", "/z%03d.png"]) {
      cases.push({ grid, path: files.path(field + ending) });
      await grid.save(files.path(field + ending));
    }
  }
  for (const [index, found] of (await readBack(cases.map(({ path }) => path))).entries()) {
    const { grid, path } = cases[index];
    assert.deepEqual(found.shape, grid.shape, path);
    if (path.endsWith(".png")) {
      assert.deepEqual(
        found.values,
        Array.from(grid.data, (value) => Math.round(value * PNG_SCALES[grid.field])),
        path,
      );
      near(found.dpi, [25.4, 50.8]);
    } else {
      assert.deepEqual([found.type, found.values], [TYPES[grid.field], [...grid.data]], path);
    }
    if (!path.endsWith(".npy")) near([...found.origin!, ...found.size!], [...grid.origin, ...UNEVEN]);
    if (/vt[ir]$|nrrd$|zarr$/.test(path)) assert.equal(found.units, "mm");
    if (path.endsWith(".png")) continue;
    const loaded = await VoxelGrid.load(path);
    assert.deepEqual([loaded.field, loaded.shape, loaded.data], [grid.field, grid.shape, grid.data], path);
    assert.deepEqual([loaded.origin, loaded.size], [grid.origin, grid.size], path);
    assert.deepEqual(loaded.legend, grid.legend);
  }
});

Deno.test("inputs for MCNP, gprMax, printers and voxel editors say what the grid says", async () => {
  using files = scratch();
  const [grid, cubic] = [await gridOf("material", UNEVEN), await gridOf("material", 1)];
  const paths = ["a.mcnp", "a.h5", "a.stl", "a.binvox", "a.vox"].map(files.path);
  const warnings = await Promise.all(paths.map((path, index) => (index < 3 ? grid : cubic).save(path)));
  assert.match(warnings[0].join(), /no nuclides/);
  assert.match(warnings[1].join(), /free space/);
  const [mcnp, gprMax, stl, binvox, vox] = await readBack(paths);

  assert.deepEqual([mcnp.shape, mcnp.values, mcnp.densities], [grid.shape, [...grid.data], { 2: 7.82, 5: 2.7 }]);
  near([...mcnp.origin!, ...mcnp.size!, ...mcnp.box], [...grid.origin, ...UNEVEN, -0.6, 0.8, 2, 3.1, 3, 4]);
  assert(Deno.readTextFileSync(paths[0]).split("\n").every((line) => line.length <= 80));

  assert.deepEqual([gprMax.shape, gprMax.type], [grid.shape, "int16"]);
  assert.deepEqual(gprMax.values, Array.from(grid.data, (id) => [2, 5].indexOf(id)));
  near([...gprMax.origin!, ...gprMax.size!], [...grid.origin, ...UNEVEN]);
  const materials = "#material: 1 0 1 0 m2_Tool_steel\n#material: 1 0 1 0 m5_Aluminium\n";
  assert.equal(Deno.readTextFileSync(files.path("a_materials.txt")), materials);

  assert(stl.closed);
  near([stl.volume, ...stl.bounds[0]], [grid.filled, ...grid.origin], 1e-4);

  const side = Math.max(...cubic.shape);
  const solid = (i: number) => Number(cubic.at(i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)) > 0);
  assert.deepEqual(binvox.values, Array.from({ length: side ** 3 }, (_, i) => solid(i)));
  near([...binvox.origin!, ...binvox.size!], [...cubic.origin, 1, 1, 1]);

  assert.equal(vox.voxels.length, cubic.filled);
  assert(vox.voxels.every(([x, y, z, color]) => cubic.at(x, y, z) === [2, 5][color - 1]));
});

Deno.test("a grid past 256 is several .vox models and several Zarr chunks", async () => {
  using files = scratch();
  using db = model({
    a: [box([0, 0, 0], [301, 1, 2])],
    b: [box([3, 0, 0], [4, 259, 1])],
    c: [box([7, 0, 0], [8, 1, 263])],
  });
  using scene = db.scene("all");
  const { shape, filled } = await scene.voxelizeTo([files.path("a.vox"), files.path("a.zarr")], { size: 1 });
  const [[vox], grid] = [await readBack([files.path("a.vox")]), await VoxelGrid.load(files.path("a.zarr"))];
  assert.deepEqual([shape, vox.models, new Set(vox.voxels.map(String)).size, grid.filled], [
    [301, 259, 263],
    4,
    filled,
    filled,
  ]);
  assert(vox.voxels.every(([x, y, z]) => grid.at(x + 150, y + 129, z) === 1));
});

Deno.test("boxes and vol solids voxelize back to the same grid", async () => {
  using files = scratch();
  const grid = await gridOf("material", UNEVEN);
  for (const [name, most] of [["boxes.g", 40], ["cells.vol.g", 2]] as const) {
    await grid.save(files.path(name));
    await grid.save(files.path(name));
    using db = await Database.open(files.path(name), { readOnly: true });
    using scene = db.scene("voxels");
    const { origin, size, shape } = grid;
    assert.deepEqual((await scene.voxelize({ origin, size, shape, field: "material" })).data, grid.data);
    assert(scene.solidCount <= most, `${scene.solidCount} solids`);
  }
});

Deno.test("an output that cannot be written is refused, and nothing is lost", async () => {
  using files = scratch();
  using source = ballOnBlock();
  await source.saveAs(files.path("model.g"));
  await source.saveAs(files.path("other.g"));
  Deno.mkdirSync(files.path("notes.zarr"));
  Deno.writeTextFileSync(files.path("notes.zarr/notes.txt"), "keep");
  const before = filesUnder(files.folder);
  using db = await Database.open(files.path("model.g"), { readOnly: true });
  using scene = db.scene("all");
  const write = (name: string, options = {}) =>
    scene.voxelizeTo([files.path("a.zarr"), files.path(name)], { size: 1, ...options });
  await assert.rejects(write("model.g"), /is the model or another output/);
  await assert.rejects(write("other.g"), /is not a grid, and would be lost/);
  await assert.rejects(write("notes.zarr"), /is not a Zarr array/);
  await assert.rejects(write("a.mcnp", { field: "fill" }), /cannot hold the fill field; use material or solid/);
  await assert.rejects(write("a.binvox", { size: UNEVEN }), /needs cubic voxels/);
  assert.deepEqual(filesUnder(files.folder), before);
});

Deno.test("a material's name stays text in a deck", async () => {
  using files = scratch();
  const grid = await gridOf("material", 2);
  const legend = grid.legend.map((entry) => ({ ...entry, name: "x &\n#python:\nread file=y" }));
  await Promise.all(
    ["a.mcnp", "a.h5"].map((name) => new VoxelGrid({ ...grid, legend }, grid.data).save(files.path(name))),
  );
  for (const name of ["a.mcnp", "a_materials.txt"]) {
    assert.match(Deno.readTextFileSync(files.path(name)), /x____python__read_file_y\n/);
  }
});

Deno.test("long runs of zeros come back as zeros, also at the end of a file", async () => {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  const options = { size: 1, origin: [-100, -100, 0], shape: [256, 256, 80], field: "region" } as const;
  const { data, filled } = await scene.voxelize(options);
  assert.ok(filled > 0);
  await scene.voxelizeTo(files.path("a.raw"), options);
  assert.equal(Buffer.compare(Deno.readFileSync(files.path("a.raw")), new Uint8Array(data.buffer)), 0);
});
