import assert from "node:assert/strict";
import { Database, type Vec3, type VoxelizeOptions } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

function cubeObj(low: Vec3, side: number, round = (value: number) => value): string {
  const corner = (i: number) => `v ${low.map((start, axis) => round(start + (i >> axis & 1) * side)).join(" ")}\n`;
  return Array.from({ length: 8 }, (_, i) => corner(i)).join("") +
    "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
}

async function voxelized(text: string, options: VoxelizeOptions, output?: string) {
  using files = scratch();
  Deno.writeTextFileSync(files.path("a.obj"), text);
  using db = await Database.open(files.path("a.obj"));
  using scene = db.scene();
  return await scene.voxelizeTo(output ? files.path(output) : [], options);
}

Deno.test("a tight grid fits a small model, and a rounded one warns of its waste", async () => {
  const cube = cubeObj([-0.5, -0.5, -0.5], 1);
  const tight = await voxelized(cube, { shape: [10, 10, 10], tight: true });
  assert.deepEqual([tight.filled, tight.origin, tight.warnings], [1000, [-0.5, -0.5, -0.5], []]);
  const rounded = await voxelized(cube, { shape: [10, 10, 10] });
  assert.deepEqual(rounded.origin, [-1, -1, -1]);
  assert.match(rounded.warnings.join(), /1 × 1 × 1 mm.*wastes 87%.*--tight.*--units/);
  for (const options of [{ size: 2 }, { origin: [-1, -1, -1] as Vec3, cells: 8 }]) {
    assert.doesNotMatch((await voxelized(cube, options)).warnings.join(), /--tight/);
  }
  assert.doesNotMatch((await voxelized(cubeObj([0.3, 0.3, 0.3], 20), { cells: 8 })).warnings.join(), /--tight/);
});

Deno.test("rounding error adds no layer to a tight grid, but a real excess does", async () => {
  for (const start of [0.1, 0.7, -3.3, 17.9, 101.3]) {
    const { shape, filled } = await voxelized(cubeObj([start, -start, 0], 2.2, Math.fround), {
      size: 0.22,
      tight: true,
    });
    assert.deepEqual([shape, filled], [[10, 10, 10], 1000], String(start));
  }
  assert.deepEqual((await voxelized(cubeObj([0, 0, 0], 10.01), { size: 1, tight: true })).shape, [11, 11, 11]);
  assert.deepEqual((await voxelized("v 0 0 0\nv 4 0 0\nv 0 4 0\nf 1 2 3\n", { size: 1, tight: true })).shape, [
    4,
    4,
    1,
  ]);
});

Deno.test("--tight makes an inch cube ten tenths a side", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("a.obj"), cubeObj([0, 0, 0], 1));
  const args = ["voxelize", "a.obj", "--units=in", "--size=0.1in", "--tight", "--json"];
  assert.deepEqual(JSON.parse((await billet(args, { cwd: files.folder })).stdout).shape, [10, 10, 10]);
});

Deno.test("an STL surface warns when single precision cannot hold it", async () => {
  const far = await voxelized(cubeObj([500000, 5400000, 300], 10), { size: 0.25 }, "far.stl");
  assert.match(far.warnings.join(), /single precision of STL cannot hold this grid.* 2\.5e-1 mm/);
  assert.deepEqual((await voxelized(cubeObj([500, 5400, 300], 10), { size: 0.3 }, "near.stl")).warnings, []);
});
