import assert from "node:assert/strict";
import { Database, type Scene, type Vec3, type VoxelGrid, type VoxelizeOptions } from "../../api/geometry/mod.ts";
import { buildSolids } from "../../docs/examples/models/solids.ts";
import { buildValve } from "../../docs/examples/models/valve.ts";
import { assertClose, box, region, sceneOf, sphere } from "./support.ts";

/** Each voxel's fill, one `scene.shoot` at a time. */
function plainFill(scene: Scene, { origin, size, shape: [nx, ny, nz] }: VoxelGrid, detail: number): Float64Array {
  const fill = new Float64Array(nx * ny * nz), start = scene.bounds.min[0] - 10;
  for (let ray = 0; ray < ny * nz * detail ** 2; ray++) {
    const [j, k] = [ray % (ny * detail), Math.floor(ray / (ny * detail))];
    const from: Vec3 = [start, origin[1] + (j + 0.5) / detail * size[1], origin[2] + (k + 0.5) / detail * size[2]];
    const row = nx * (Math.floor(j / detail) + ny * Math.floor(k / detail));
    for (const hit of scene.shoot(from, [1, 0, 0])) {
      const [near, far] = [hit.in, hit.out].map((distance) => (start + distance - origin[0]) / size[0]);
      for (let x = 0; x < nx; x++) fill[row + x] += Math.max(0, Math.min(far, x + 1) - Math.max(near, x)) / detail ** 2;
    }
  }
  return fill;
}

function examples(): Database {
  const db = Database.inMemory();
  buildValve(db, { overlap: true });
  buildSolids(db);
  return db;
}

Deno.test("the fill is what single rays give, and solid is where it reaches the threshold", async () => {
  using db = examples();
  const cases: [string, VoxelizeOptions][] = [
    ["valve", { size: 7.3, detail: 1 }],
    ["valve", { size: [5, 11, 13], detail: 3 }],
    ["valve", { size: 3.1, origin: [-20.2, -30.3, 70.1], shape: [17, 9, 5], detail: 5 }],
    ["solids", { cells: 70, detail: 2 }],
  ];
  for (const [object, options] of cases) {
    using scene = db.scene(object);
    const grid = await scene.voxelize({ ...options, field: "fill" });
    const expected = plainFill(scene, grid, options.detail!);
    assert.equal(expected.findIndex((fill, at) => Math.abs(fill - grid.data[at]) > 1e-3), -1, JSON.stringify(options));
    const volume = expected.reduce((sum, fill) => sum + fill) * grid.size[0] * grid.size[1] * grid.size[2];
    assertClose(grid.volumeMm3, volume, 1e-5 * volume);
    const solid = await scene.voxelize({ ...options, threshold: 0.31 });
    const wrong = (fill: number, at: number): boolean =>
      Math.abs(fill - 0.31) > 1e-3 && +(fill > 0.31) !== solid.data[at];
    assert.equal(expected.findIndex(wrong), -1);
    assert.equal(solid.filled, solid.data.filter(Boolean).length);
    assert.equal((await scene.voxelizeTo([], { ...options, threshold: 0.31 })).filled, solid.filled);
  }
});

Deno.test("the threshold applies to the total, and the region that fills most labels the voxel", async () => {
  using scene = sceneOf({
    a: box([0, 0, 0], [13.5, 10, 10]),
    b: box([16, 0, 0], [24, 10, 10]),
    A: region("a", { regionId: 7 }),
    B: region("b", { regionId: 8 }),
  }, ["A", "B"]);
  const values = async (options: VoxelizeOptions) => [...(await scene.voxelize({ size: 10, ...options })).data];
  assertClose(await values({ field: "fill" }), [1, 0.75, 0.4], 1e-6);
  assert.deepEqual(await values({}), [1, 1, 0]);
  assert.deepEqual(await values({ threshold: 0.75 }), [1, 1, 0]);
  assert.deepEqual(await values({ threshold: 1 }), [1, 0, 0]);
  assert.deepEqual(await values({ threshold: 0, shape: [4, 1, 1] }), [1, 1, 1, 0]);
  const { data, legend } = await scene.voxelize({ size: 10, field: "region" });
  assert.deepEqual([...data], [1, 2, 0]);
  assert.deepEqual(legend.map(({ value, name, regionId }) => [value, name, regionId]), [[1, "/A", 7], [2, "/B", 8]]);
});

Deno.test("the default grid has 256 cells from the whole millimetre below the model, as [z][y][x]", async () => {
  using scene = sceneOf({ a: box([-0.5, 2.2, 0], [126.5, 9.5, 4]), b: box([0, 3, 4], [1, 4, 6]) }, ["a", "b"]);
  const grid = await scene.voxelize();
  assert.deepEqual([grid.shape, grid.origin, grid.size], [[256, 16, 12], [-1, 2, 0], [0.5, 0.5, 0.5]]);
  assert.deepEqual([grid.at(2, 3, 11), grid.data[(11 * 16 + 3) * 256 + 2], grid.at(11, 3, 11)], [1, 1, 0]);
});

Deno.test("a halfspace fills the grid up to its edge, with a warning", async () => {
  using scene = sceneOf({ ball: sphere([0, 0, 0], 2), half: { type: "half", normal: [1, 0, 0], distance: -1 } }, [
    "ball",
    "half",
  ]);
  const grid = await scene.voxelize({ size: 1 });
  assert.deepEqual([grid.at(0, 0, 0), grid.at(3, 0, 0)], [1, 0]);
  assert.match(grid.warnings.join(), /infinite/);
});

Deno.test("no result depends on the number of threads", async () => {
  using db = examples();
  using scene = db.scene("valve");
  const rays = Float64Array.from({ length: 6 * 5000 }, (_, at) => at % 6 < 3 ? 60 * Math.sin(at) : Math.cos(at * at));
  const results = (threads: number) =>
    Promise.all([
      scene.shoot(rays, { threads }),
      ...(["fill", "region", "density"] as const).map((field) =>
        scene.voxelize({ cells: 60, detail: 2, field, threads })
      ),
      scene.render({ width: 90, threads }),
      scene.mass({ tolerance: 0.01, threads }),
      scene.overlaps({ spacing: 2, threads }),
      scene.presentedArea({ tolerance: 0.01, threads }),
    ]);
  assert.deepEqual(await results(5), await results(1));
});

Deno.test("a bad option is refused by name, and a grid past the limit says how large it would be", async () => {
  using scene = sceneOf({ ball: sphere([0, 0, 0], 50) });
  const cases: [object, RegExp][] = [
    ...[0, -1, NaN, Infinity, [1, 0, 1], [1, 1]].map((size): [object, RegExp] => [{ size }, /^size must be/]),
    ...[-0.1, 1.5, NaN].map((threshold): [object, RegExp] => [{ threshold }, /^threshold must be from 0 to 1/]),
    ...[0, 1.5, 1000].map((detail): [object, RegExp] => [{ detail }, /^detail must be/]),
    [{ cells: 0 }, /^cells must be/],
    [{ threads: 0 }, /^threads must be/],
    [{ field: "colour" }, /^field must be one of solid, fill/],
    [{ shape: [4, 0, 4] }, /^shape must be/],
    [{ size: 1, cells: 4 }, /not both/],
    [{ origin: [60, 0, 0] }, /beyond the model/],
    [{ size: 0.001 }, /100000 × 100000 × 100000 = 1.00e\+15 voxels/],
    [{ cells: 2000 }, /8.00e\+9 voxels.*voxelizeTo/],
    [{ cells: 2000, detail: 256 }, /2\^36 rays/],
  ];
  for (const [options, message] of cases) {
    await assert.rejects(scene.voxelize(options), { name: "BilletError", message });
  }
});

Deno.test("every long job reports progress and stops when it is aborted", async () => {
  using db = examples();
  using scene = db.scene("valve");
  const jobs = [
    (job: object) => scene.voxelizeTo([], { cells: 4000, detail: 16, ...job }),
    (job: object) => scene.render({ width: 3000, samples: 1000, framing: "diagonal", ...job }),
    (job: object) => scene.mass({ spacing: 0.004, ...job }),
    (job: object) => scene.overlaps({ spacing: 0.004, ...job }),
    (job: object) => scene.presentedArea({ spacing: 0.004, ...job }),
  ];
  for (const start of jobs) {
    const controller = new AbortController();
    const onProgress = ({ done, total }: { done: number; total: number }) => done < total && controller.abort();
    await assert.rejects(start({ signal: controller.signal, onProgress, threads: 1 }), { code: "aborted" });
  }
});
