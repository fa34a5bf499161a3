import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { mged } from "../commands/support.ts";
import { near } from "../grids/support.ts";

const MODEL = `in a rpp 0 10 0 10 0 10; in b rpp 5 15 0 10 0 10; in s sph 40 0 0 10
r a.r u a; r s.r u s; edcomb s.r R 77 0 5 100; g all a.r s.r`;

const volumes = async (db: Database, name: string) => (await db.facetize(name)).regions.map((it) => it.volumeMm3);

Deno.test("facetize and bev make meshes, to the session's tolerances", async () => {
  await using shell = await mged(MODEL);
  const { db, run } = shell;
  await run("facetize a b both; facetize first a; facetize -n a box.nmg; bev cut a u b - a; facetize -r all each");
  assert.deepEqual(["both", "first", "box.nmg", "cut"].map((name) => db.entry(name)?.type), [
    "bot",
    "bot",
    "nmg",
    "nmg",
  ]);
  for (const [name, want] of Object.entries({ both: 1500, first: 1000, "box.nmg": 1000, cut: 500 })) {
    near(await volumes(db, name), [want], 1e-3);
  }
  assert.equal(db.get("s.r.facets", "comb").regionId, 77);
  assert.equal((await volumes(db, "each")).length, 2);
  await run("tol rel 0 abs 5; facetize s coarse; tol abs 0.05; facetize s fine; tol abs 5 norm 7.5; facetize s even");
  const faces = await shell.list("lmap name {coarse fine even} {bot get faces $name}");
  assert.deepEqual(faces, ["120", "2208", "2208"]);
  assert.match(await run("facetize --CM a traced; bot check solid traced"), /^1$/);
  await shell.refuses("facetize a both", /both/);
  await shell.refuses("facetize nothing made", /nothing/);
  await shell.refuses("bev made a - a", /nothing solid/);
  await shell.refuses("bev made a b", /expected an operator/);
});

Deno.test("bot reads, checks and changes meshes", async () => {
  await using shell = await mged(`${MODEL}; facetize a cube; facetize all two
    put sheet bot mode plate orient no V {{0 0 0} {3 0 0} {0 4 0} {0 0 0}} F {{0 1 2} {3 1 2}} T {2 2} fm 0`);
  const { db, run, words } = shell;
  assert.equal(
    await words("lmap what {faces vertices minEdge orientation type} {bot get $what cube}"),
    "12 8 10 ccw solid",
  );
  assert.equal(
    await words("bot_fuse one sheet; list [bot get faces one] [bot get maxEdge one] [bot check solid one]"),
    "1 5 0",
  );
  await run("bot extrude one thick");
  near(await volumes(db, "thick"), [12], 0.02);
  assert.equal(await words("bot split two"), "two.0 two.1");
  assert.equal(await run("bot flip two; bot sync two; bot get orientation two"), "cw");
  assert.equal(await run("bot set type two surface; bot get type two"), "surface");
  await shell.refuses("bot set type two liquid", /surface, solid/);
  await run("bot_smooth -t 30 sharp cube; bot_smooth round cube");
  const largest = (name: string) => Math.max(...db.get(name, "bot").normals!.values);
  assert(largest("sharp") === 1 && largest("round") < 0.9);
  await shell.refuses("bot_smooth made sheet", /unoriented/);
});

Deno.test("bot_dump writes meshes in a unit", async () => {
  await using shell = await mged(`${MODEL}; facetize a cube; facetize b other`);
  await shell.run("bot_dump -u cm -t obj -o $dir/cube.obj cube; bot_dump -b -m $dir");
  for (const [file, want] of [["cube.obj", 1], ["other.stl", 1000]] as const) {
    using copy = await Database.open(shell.path(file));
    near(await volumes(copy, "all"), [want], 1e-6);
  }
  await shell.refuses("bot_dump cube", /either -o or -m/);
});

Deno.test("bot_decimate keeps a mesh closed and within its limit, and bot_exterior drops what is hidden", async () => {
  await using shell = await mged(`${MODEL}; facetize s fine; in void rpp 2 4 2 4 2 4; r hollow u a - void`);
  await shell.run("bot_decimate -c 1 coarse fine; bot_decimate -n 1 same fine");
  const [fine, coarse, same] = (await shell.list("lmap it {fine coarse same} {bot get faces $it}")).map(Number);
  assert(coarse < 0.6 * fine && same === fine, `${[fine, coarse, same]}`);
  assert.equal(await shell.run("bot check solid coarse"), "1");
  near(await volumes(shell.db, "coarse"), await volumes(shell.db, "fine"), 400 * Math.PI * 0.5);
  await shell.refuses("bot_decimate made fine", /give a limit/);
  await shell.run("facetize hollow walls; bot_exterior walls outer");
  near([await volumes(shell.db, "walls"), await volumes(shell.db, "outer")].flat(), [992, 1000], 1e-6);
});
