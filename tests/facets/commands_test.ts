import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { mged } from "../commands/support.ts";
import { near, python } from "../grids/support.ts";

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
  assert.equal(db.get("s.r-1", "comb").regionId, 77);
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

Deno.test("facetize -r keeps the tree, its matrices and its booleans, in a copy or in place", async () => {
  await using shell = await mged(
    `${MODEL}; tol abs 0.05; in h half 0 0 1 5; comb sub u a.r - b u s.r + h; g top sub a.r`,
  );
  const { db, run } = shell,
    members = (name: string) => db.get(name, "comb").members.map((it) => "name" in it && it.name);
  await run("putmat top/sub 1 0 0 0 0 1 0 70 0 0 1 0 0 0 0 1");
  const before = await volumes(db, "top");
  await run("facetize -r --max-time 30 top each; facetize -r --resume top each");
  assert.deepEqual(["each", "top-1", "sub-1", "a.r-1"].map(members), [
    ["top-1"],
    ["sub-1", "a.r-1"],
    ["a.r-1", "b.bot", "s.r-1", "h"],
    ["a.r.bot"],
  ]);
  assert.deepEqual(db.get("top-1", "comb").members[0], { ...db.get("top", "comb").members[0], name: "sub-1" });
  near(await volumes(db, "each"), before, 60);
  await run("facetize -r --in-place top; attr set s note kept; facetize --in-place s; facetize --in-place all");
  assert.deepEqual(["sub", "a.r", "a.r_original", "all"].map(members), [["a.r", "b.bot-1", "s.r", "h"], ["a.r.bot-1"], [
    "a",
  ], ["all.bot"]]);
  assert.deepEqual([db.entry("s")?.type, db.entry("s_original")?.type, db.attributes("s").note], [
    "bot",
    "ell",
    "kept",
  ]);
  near(await volumes(db, "top"), before, 60);
  await shell.refuses("facetize --in-place a b", /usage/i);
  await shell.refuses("facetize -r nothing made", /nothing/);
});

Deno.test("facetize_all_regions meshes those that have no mesh, and names one with no volume", async () => {
  await using shell = await mged(`${MODEL}; r none.r u a - a; facetize s.r s.r.bot`);
  assert.equal(await shell.run("facetize_all_regions $dir/failed"), "a.r.bot");
  assert.match(shell.warnings.join(), /none.r is left out/);
});

Deno.test("bot_dump writes each format in a unit, facing outwards", async () => {
  await using shell = await mged(`${MODEL}; facetize a cube; facetize b other; bot flip other`);
  await shell.run(`bot_dump -u cm -n -t obj -o $dir/cube.obj cube; bot_dump -b -m $dir; bot_dump -o $dir/text.stl other
    bot_dump -u in -o $dir/both.dxf; bot_dump -t ply -m $dir cube`);
  const wanted = {
    "cube.obj": [1],
    "other.stl": [1000],
    "text.stl": [1000],
    "both.dxf": [1000, 1000],
    "cube.ply": [1000],
  };
  for (const [file, want] of Object.entries(wanted)) {
    using copy = await Database.open(shell.path(file));
    near(await volumes(copy, "all"), want, 1e-6);
    assert.deepEqual(copy.warnings, []);
  }
  const script = `
import sys, ezdxf, trimesh
print(len(ezdxf.readfile(sys.argv[1]).modelspace().query("3DFACE")), trimesh.load(sys.argv[2]).volume)
cube = trimesh.load(sys.argv[3])
print((cube.vertex_normals[cube.faces[:, 0]] * cube.face_normals).sum())`;
  const found = await python(["-c", script, ...["both.dxf", "text.stl", "cube.obj"].map(shell.path)]);
  near(found.trim().split(/\s+/).map(Number), [24, 1000, 12]);
  assert.equal(await shell.run("bot_dump other"), Deno.readTextFileSync(shell.path("text.stl")));
  assert.equal(Deno.statSync(shell.path("other.stl")).size, 84 + 12 * 50);
  await shell.refuses("bot_dump -b cube", /needs -o or -m/);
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
