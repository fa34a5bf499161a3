import assert from "node:assert/strict";
import type { SolidObject, Vec3, VoxelGrid } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { ball, ballOnBlock, box, DENSITIES, model, near, readBack } from "./support.ts";

const GRID = { origin: [0, 0, 0] as Vec3, size: 1, shape: [12, 12, 12] as Vec3 };

function rod(base: Vec3, [x, y, z]: Vec3, radius: number): SolidObject {
  const [flat, whole] = [Math.hypot(x, y), Math.hypot(x, y, z)];
  const a: Vec3 = [-y * radius / flat, x * radius / flat, 0];
  const b: Vec3 = [-z * a[1] / whole, z * a[0] / whole, radius * flat / whole];
  return { type: "tgc", base, height: [x, y, z], a, b, c: a, d: b };
}

function* voxels({ shape: [nx, ny, nz] }: VoxelGrid): Generator<Vec3> {
  for (let i = 0; i < nx * ny * nz; i++) yield [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)];
}

async function conservative(solid: SolidObject): Promise<VoxelGrid> {
  using db = model({ part: [solid, 7] });
  using scene = db.scene("all");
  const grid = await scene.voxelize({ ...GRID, conservative: true, field: "material" });
  assert.equal(grid.filled, grid.data.filter((value) => value === 7).length);
  return grid;
}

Deno.test("a conservative ball is exactly the voxels within its radius", async () => {
  for (const [center, radius] of [[[5.3, 6.4, 5.6], 4.42], [[3.3, 4.25, 5.8], 0.05]] as [Vec3, number][]) {
    const grid = await conservative(ball(center, radius));
    for (const voxel of voxels(grid)) {
      const gap = Math.hypot(...voxel.map((low, axis) => Math.max(0, low - center[axis], center[axis] - low - 1)));
      assert.equal(grid.at(...voxel) > 0, gap < radius, `voxel ${voxel}`);
    }
  }
});

Deno.test("a conservative grid keeps foil and wire, and adds nothing around a box on the grid", async () => {
  assert.equal((await conservative(box([2, 2, 2], [5, 6, 7]))).filled, 60);
  assert.equal((await conservative(box([1.5, 1.5, 3.2], [4.5, 6.5, 3.21]))).filled, 24);
  const [base, along]: Vec3[] = [[0.7, 1.2, 0.4], [10.1, 6.3, 8.9]];
  const grid = await conservative(rod(base, along, 0.002));
  for (let step = 0; step <= 500; step++) {
    const voxel = base.map((start, axis) => Math.floor(start + along[axis] * step / 500)) as Vec3;
    assert.equal(grid.at(...voxel), 7, `voxel ${voxel}`);
  }
  assert(grid.filled <= 30, `${grid.filled} voxels`);
});

Deno.test("each thin region that is lost is named with a size that keeps it", async () => {
  using db = model({
    block: [box([0, 0, 0], [40, 40, 20])],
    foil: [box([0, 0, 31], [40, 40, 31.8])],
    wire: [rod([2, 3, 22], [30, 25, 4], 0.6)],
    bead: [ball([33, 6, 26], 0.9)],
    buried: [box([5, 5, 5], [30, 30, 18])],
  });
  using scene = db.scene("all");
  for (const field of ["solid", "region"] as const) {
    const { lost } = await scene.voxelize({ size: 5, field });
    assert.deepEqual(lost.map(({ region }) => region), ["/all/foil.r", "/all/wire.r", "/all/bead.r"]);
    assert.deepEqual([lost[0].thickness, lost[0].keptAtSize], [0.8, 0.4]);
    for (const { region, keptAtSize } of lost) {
      const finer = await scene.voxelize({ size: keptAtSize, field: "region" });
      assert(finer.data.includes(finer.legend.find(({ name }) => name === region)!.value), region);
    }
  }
  assert.deepEqual((await scene.voxelize({ size: 5, origin: [0, 0, 0], shape: [8, 8, 4] })).lost, []);
});

Deno.test("the fractions add up to the fill and the density, and those to the mass", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("densities"), DENSITIES);
  using db = ballOnBlock();
  using scene = db.scene("all");
  const options = { size: 0.7, detail: 4, densityFile: files.path("densities") };
  const fill = await scene.voxelize({ ...options, field: "fill", fractions: files.path("a.csv") });
  const density = await scene.voxelize({ ...options, field: "density", fractions: files.path("a.npy"), threads: 1 });
  const [{ columns, rows }] = await readBack([files.path("a.npy")]);
  const [heading, ...lines] = Deno.readTextFileSync(files.path("a.csv")).trim().split("\n");
  assert.deepEqual(heading.split(","), columns);
  assert.deepEqual(lines.map((line) => line.split(",").map(Number).map(Math.fround)), rows);

  const [fills, densities] = [Array(fill.data.length).fill(0), Array(fill.data.length).fill(0)];
  const places = rows.map(([x, y, z]) => (z * fill.shape[1] + y) * fill.shape[0] + x);
  rows.forEach(([, , , material, fraction], row) => {
    fills[places[row]] += fraction;
    densities[places[row]] += fraction * (material === 2 ? 7.82 : 2.7);
  });
  assert(places.every((place, row) => row === 0 || place >= places[row - 1]) && new Set(places).size < rows.length);
  near(fills, [...fill.data], 1e-5);
  near(densities, [...density.data], 1e-5);
  const { massG } = await scene.mass({ densityFile: options.densityFile });
  near(densities.reduce((sum, value) => sum + value) * 0.07 ** 3 / massG!, 1, 0.02);
});
