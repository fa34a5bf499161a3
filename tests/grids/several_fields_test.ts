/** Several fields in one file, and graded grids, as other programs read them. */
import assert from "node:assert/strict";
import { VoxelGrid, type VoxelizeOptions } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { ballOnBlock, DENSITIES, near, readBack } from "./support.ts";

const EDGES = [[-6, -5, -3, 0.5, 8], [20, 24, 25, 31], [30, 33, 34, 36, 40]] as const;

async function assertHolds(names: string[], placement: VoxelizeOptions): Promise<void> {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  Deno.writeTextFileSync(files.path("densities"), DENSITIES);
  const options = {
    ...placement,
    fields: ["density", "solid", "material"],
    densityFile: files.path("densities"),
  } as const;
  const [grids, paths] = [await scene.voxelizeFields(options), names.map(files.path)];
  await scene.voxelizeTo(paths, options);
  for (const [index, { fields, edges }] of (await readBack(paths)).entries()) {
    assert.deepEqual(fields, Object.fromEntries(grids.map(({ field, data }) => [field, [...data]])), names[index]);
    if (placement.edges) assert.deepEqual(edges, EDGES, names[index]);
    for (const grid of grids) {
      const loaded = await VoxelGrid.load(paths[index], { field: grid.field });
      const facts = ({ data, legend, edges }: VoxelGrid) => [data, legend.map(({ name }) => name), edges];
      assert.deepEqual([facts(loaded), loaded.warnings], [facts(grid), []], names[index]);
      near([...loaded.origin, ...loaded.size], [...grid.origin, ...grid.size], 1e-12);
    }
  }
}

Deno.test("one file holds several fields from one trace", () =>
  assertHolds(["a.vti", "a.vtr", "a.npz", "a.zarr"], { size: [1, 0.5, 2] }));

Deno.test("a graded grid keeps its planes", () => assertHolds(["a.vtr", "a.npz", "a.zarr"], { edges: EDGES }));

Deno.test("a format for one field takes the only one that it can hold", async () => {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  const options = { size: 1, fields: ["fill", "material"] } as const;
  await scene.voxelizeTo([files.path("a.vti"), files.path("a.h5")], options);
  const [image, gprMax] = await readBack([files.path("a.vti"), files.path("a.h5")]);
  assert.deepEqual(gprMax.values, image.fields.material.map((id) => [2, 5].indexOf(id)));
  await assert.rejects(scene.voxelizeTo(files.path("a.npy"), options), /holds one field, not fill and material/);
});
