import assert from "node:assert/strict";
import { VoxelGrid } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ball, ballOnBlock, filesUnder, readBack } from "./support.ts";

const SIZE = [0.05, 2, 0.1] as const;

Deno.test("shards run at once, resume, and equal the single run byte for byte", async () => {
  using files = scratch();
  using db = ballOnBlock();
  await db.saveAs(files.path("model.g"));
  const run = (...args: string[]) => billet(["voxelize", ...args], { cwd: files.folder });
  const shard = (share: string) =>
    run("model.g", `--size=${SIZE}`, "--field=region", "-o", "shared.zarr", `--shard=${share}`, "--json");
  const chunksOf = async (share: string) => JSON.parse((await shard(share)).stdout).chunks;

  assert.deepEqual(await Promise.all(["1/3", "3/3"].map(chunksOf)), [{ written: 4, skipped: 0 }, {
    written: 2,
    skipped: 0,
  }]);
  assert.deepEqual([...Deno.readDirSync(files.folder)].map(({ name }) => name).sort(), ["model.g", "shared.zarr"]);
  const early = await run("shared.zarr", "--check");
  assert.equal(early.code, 1);
  assert.match(early.stderr, /2 of 8 chunks are missing and 0 damaged, such as c\/1\/0\/0/);
  await assert.rejects(VoxelGrid.load(files.path("shared.zarr")), /chunk c\/1\/0\/0 is missing/);

  // What a machine that lost power might leave.
  Deno.truncateSync(files.path("shared.zarr/c/3/0/1"), 40);
  Deno.writeTextFileSync(files.path("shared.zarr/c/3/0/.billet-0.part"), "half");
  assert.deepEqual((await VoxelGrid.checkStore(files.path("shared.zarr"))).damaged, ["c/3/0/1"]);
  assert.deepEqual(await Promise.all(["1/3", "2/3"].map(chunksOf)), [{ written: 1, skipped: 3 }, {
    written: 2,
    skipped: 0,
  }]);
  assert.equal((await run("shared.zarr", "--check")).stdout, "shared.zarr is whole: 8 chunks\n");

  await run("model.g", `--size=${SIZE}`, "--field=region", "-o", "single.zarr", "-o", "single.npy", "--threads=1");
  assert.deepEqual(filesUnder(files.path("shared.zarr")), filesUnder(files.path("single.zarr")));
  const [zarr, npy] = await readBack([files.path("shared.zarr"), files.path("single.npy")]);
  assert.deepEqual(zarr.values, npy.values);
  assert.equal((await shard("0/3")).code, 2);
});

Deno.test("a shard never joins the store of another job, and a single run replaces it", async () => {
  using files = scratch();
  using db = ballOnBlock();
  const [store, shard] = [files.path("a.zarr"), { index: 1, count: 2 }];
  const write = async (options: object) => {
    using scene = db.scene("all");
    return await scene.voxelizeTo(store, { size: SIZE, ...options });
  };
  await write({ shard });
  const before = filesUnder(store);
  await assert.rejects(write({ shard, detail: 2 }), /belongs to a job with another model or other options/);
  db.put("ball", ball([2, 24, 36], 4));
  await assert.rejects(write({ shard }), { code: "exists" });
  assert.deepEqual(filesUnder(store), before);
  const { filled } = await write({ size: 1 });
  assert.deepEqual(Object.keys(filesUnder(files.folder)).sort(), ["a.zarr/c/0/0/0", "a.zarr/zarr.json"]);
  assert.equal((await VoxelGrid.load(store)).filled, filled);
});

Deno.test("conservative shards equal the single run too", async () => {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  const options = { size: SIZE, field: "region", conservative: true } as const;
  for (const index of [1, 2]) {
    await scene.voxelizeTo(files.path("shared.zarr"), { ...options, shard: { index, count: 2 } });
  }
  await scene.voxelizeTo(files.path("single.zarr"), options);
  assert.deepEqual(filesUnder(files.path("shared.zarr")), filesUnder(files.path("single.zarr")));
});
