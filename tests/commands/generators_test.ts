/** The figures and names that are not closed forms are those of the objects that MGED 7.38 makes. */
import assert from "node:assert/strict";
import type { Database } from "../../mod.ts";
import { assertClose, mged } from "./support.ts";

const heights = (db: Database, name: string) =>
  db.get(`${name}_core.s`, "pipe").points.map(({ position }) => position[2]);

async function volumeOf(db: Database, name: string) {
  using scene = db.scene(name);
  return (await scene.mass({ tolerance: 0.003 })).volumeMm3;
}

function extentOf(db: Database, name: string) {
  using scene = db.scene(name);
  return [scene.extent!.min, scene.extent!.max];
}

Deno.test("a coil has the volume of its wire, and MGED's corners and caps", async () => {
  await using s = await mged("units in; coil -n 3 -d 110 -w 10 -p 20 a; coil -n 1 -d 110 -w 10 -p 80 -H 5 -s 2 -e 2 b");
  assertClose(await volumeOf(s.db, "a") / (25 * Math.PI * 3 * Math.hypot(100 * Math.PI, 20)), 1, 0.01);
  assert.deepEqual(s.db.list({ pattern: "b*" }), ["b", "b-endcap.s", "b-startcap.s", "b_core.s", "b_subtractions.c"]);
  assertClose(heights(s.db, "b").slice(-5), [164.35779, 184.35779, 195.64221, 215.64221, 230], 1e-7);
  assertClose(s.db.get("b-endcap.s", "tgc").base, [0, 0, 210.05946], 1e-7);
  await s.run("coil -n 1 -d 110 -w 10 -p 40 -s 3 -e 3 -L c; coil -S 1,110,10,0,40,1 -S 1,130,20,0,80,1 d");
  assert.deepEqual(heights(s.db, "c"), [0, 0, 0, 20, 40, 45, 55, 65, 75, 80, 90, 115, 115, 115]);
  assert.deepEqual(s.db.get("c_core.s", "pipe").points[1].position, [-50, -50, 0]);
  assert.deepEqual(heights(s.db, "d"), [0, 5, 15, 25, 35, 45, 65, 85, 105, 115]);
  assert.equal(await s.run("coil"), "coil");
  assert.equal(heights(s.db, "coil").length, 122);
  assert.deepEqual(s.warnings, []);
});

Deno.test("a coil fits a length, and its bends fit its corners; a bad one makes nothing", async () => {
  await using s = await mged();
  for (const [length, turns] of [[200, 4], [100, 4], [35, 2], [15, 1]]) {
    const name = await s.run(`coil -n 4 -d 110 -w 10 -p 40 -l ${length} c${length}`), [min, max] = extentOf(s.db, name);
    assertClose([(max[2] - min[2]) / length, heights(s.db, name).length], [1, 4 * turns + 2], 0.01);
  }
  await s.run("coil -n 2 -d 100 -w 10 -p 30 -H 10 leaning");
  assert.match(s.warnings.join(""), /some bends are tighter/);
  assert(await volumeOf(s.db, "leaning") > 40_000);
  await s.refuses("coil -d 10 -w 5", /no room for a wire/);
  await s.refuses("coil -S 1,100,10,0,40,0", /1 or -1/);
  await s.refuses("coil -e 3 c15", /c15 already exists/);
});

Deno.test("a tyre has MGED's ellipses, and the size that its name says", async () => {
  await using s = await mged();
  assert.equal(await s.run("tire"), "tire-215-55R17");
  assert.equal(s.db.list().length, 80);
  await s.run("tire -d 300/70R13 -t 1 -p 2 -g 20 -c 10 -j 7 -s 260 x");
  const rings = {
    "Ellipse1-cut": [0, 173.56042, 257.025, 84],
    "Ellipse2-solid": [114.84719, 81.909759, 260, 35.152806],
    "Ellipse2tread": [114.48597, 66.745163, 291.1, 32.881621],
  };
  for (const [stem, sizes] of Object.entries(rings)) {
    const { center, majorAxis, radius, minorRadius } = s.db.get(`${stem}-x.s`, "eto");
    assertClose([center[1], Math.hypot(...majorAxis), radius, minorRadius], sizes, 1e-7);
  }
  assertClose(s.db.get("extrude1-4-x", "extrude").height, [25.957428, 0, 116.021], 1e-7);
  using scene = s.db.scene("tire-215-55R17", { air: true });
  const down = scene.shoot([0, 0, 1000], [0, 0, -1]), across = scene.shoot([0, -500, 263.2], [0, 1, 0]);
  assert.deepEqual(down.slice(0, 3).map(({ region }) => region.split("/")[2].split("-")[0]), ["tire", "air", "wheel"]);
  assertClose([1000 - down[0].in, down[0].out - down[0].in], [17 * 12.7 + 0.55 * 215, 14.476], 1e-6);
  assertClose(across.at(-1)!.out - across[0].in, 215, 1e-6);
});

Deno.test("every kind of tyre shuts its air in, and impossible sizes make nothing", async () => {
  await using s = await mged();
  for (const [index, flags] of ["-p 2 -j 8", "-d 110/70R17", "-d 180/100/15 -w 0", "-t 1 -p 2 -u 8"].entries()) {
    using scene = s.db.scene(await s.run(`tire ${flags} -n t${index}`), { air: true });
    const rim = s.db.get(`Air-Cyl-t${index}.s`, "tgc").a, radius = Math.hypot(...rim);
    let inAir = 0;
    for (let step = 1; step < 200; step++) {
      const hits = scene.shoot([0.1, -500, radius + step], [0, 1, 0]);
      const air = hits.flatMap(({ region }, at) => region.includes("/air-") ? at : []);
      inAir += air.length;
      for (const at of air) assertClose([hits[at - 1]?.out, hits[at + 1]?.in], [hits[at].in, hits[at].out], 1e-6);
    }
    assert(inAir > 30, flags);
  }
  assert.equal(await s.run("tire -a -n car --ISO P185/65R15"), "car-185-65R15");
  await s.refuses("tire -d 185.65/15", /like 215\/55R17/);
  await s.refuses("tire -j 9", /must be narrower/);
  await s.refuses("tire -u 70", /no sidewall has these sizes/);
  await s.refuses("tire -n t1", /already exists/);
});

const TREE = `in a.s1 rpp 1 2 3 4 5 6; in b.s rpp 1.5 2 3 4 5 7; r a.r1 u a.s1 - b.s; g l_sub a.r1; g l_top l_sub b.s
  arced l_top/l_sub matrix rarc {1 0 0 7 0 1 0 0 0 0 1 0 0 0 0 1}`;

Deno.test("a pattern copies to three depths, under MGED's names, and the copies are the same solid", async () => {
  await using s = await mged(TREE);
  const before = new Set(s.db.list());
  const made = {
    "-top -lx {5 6}": "l_top_1_1_1 l_top_2_1_1",
    "-regions -lx {5 6} -s l_ r_": "a.r1_1 a.r2 r_sub r_sub_1 r_top r_top_1",
    "-primitives -lx {5 6} -i 10":
      "a.r11 a.r21 a.s11 a.s21 b.s10 b.s10_1 b.s20 b.s20_1 l_sub_1 l_sub_2 l_top_1 l_top_2",
  };
  for (const [flags, names] of Object.entries(made)) {
    const [, second] = await s.list(`pattern_rect ${flags} -g G l_top`);
    assert.equal(s.db.list().filter((name) => !before.has(name)).join(" "), `G ${names}`);
    assertClose(extentOf(s.db, second), [[7.5, 3, 5], [15, 4, 7]]);
    assertClose(await volumeOf(s.db, second), 1.5, 1e-3);
    await s.run("undo");
  }
  await s.run("regdef 50; pattern_rect -regions -nx 2 -dx 10 a.r1");
  assert.deepEqual(["a.r1_1", "a.r2"].map((name) => s.db.get(name, "comb").regionId), [50, 51]);
  assertClose(extentOf(s.db, "a.r2")[0], [21, 3, 5]);
  await s.refuses("pattern_rect l_top", /there are no places/);
  await s.refuses("pattern_rect -nx 2 l_top", /needs -dx/);
  await s.refuses("pattern_rect -lx 1 -g b.s l_top", /b\.s/);
  await s.run("put loop comb tree {l loop}");
  await s.refuses("pattern_rect -primitives -lx 1 loop", /holds itself/);
});

Deno.test("spherical and cylindrical patterns place and turn an object about its centre", async () => {
  await using s = await mged("in tip sph 101 0 0 0.5");
  const centers = async (script: string) =>
    (await s.list(`${script} -center_obj {100 0 0} -primitives tip`)).map((name) => s.db.get(name, "ell").center);
  assertClose(await centers("pattern_sph -laz {0 90} -lel {0 90} -lr 10 -rotaz -rotel"), [
    11,
    0,
    0,
    0,
    11,
    0,
    0,
    0,
    11,
  ]);
  assertClose(await centers("pattern_sph -laz 90 -lel 30 -lr 1 -rotaz -rotel"), [0, Math.sqrt(3), 1]);
  assertClose(await centers("pattern_sph -nel 2 -del 90 -start_r 10 -center_pat {0 5 0}"), [1, 5, -10, 11, 5, 0]);
  assertClose(await centers("pattern_cyl -naz 2 -daz 90 -lr 10 -lh 3 -rot"), [11, 0, 3, 0, 11, 3]);
  assertClose(await centers("pattern_cyl -laz 90 -sr 10 -height_dir {0 2 0} -start_az_dir {0 0 2}"), [11, 0, 0]);
  assert.equal(await s.run("pattern_sph -laz {1 2} -lel 0 -lr 1 tip"), "tip_1_1_1 tip_2_1_1");
  assert.equal(await s.run("pattern_cyl -laz {1 2} -lr 1 -s tip c tip"), "c_1_1_1 c_1_1_2");
  await s.refuses("pattern_cyl -lr 1 -height_dir {1 0 0} tip", /square to/);
});

Deno.test("a pattern's lengths are in the database's unit, and its group may not be among its objects", async () => {
  await using s = await mged("units in; in ball sph 0 0 0 1; g all ball");
  const centerOf = async (script: string) => s.db.get(await s.run(`${script} -primitives ball`), "ell").center;
  // The first two are as in MGED 7.38.2.
  assertClose(await centerOf("pattern_rect -nx 1 -dx 10"), [254, 0, 0]);
  assertClose(
    await centerOf("pattern_cyl -lr 10 -lh 2 -laz 0 -center_base {1 0 0} -center_obj {0 1 0}"),
    [279.4, -25.4, 50.8],
  );
  assertClose(await centerOf("pattern_sph -lr 2 -laz 90 -center_pat {0 0 1}"), [0, 50.8, 25.4]);
  await s.refuses("pattern_rect -g all -lx 1 all", /the copies hold all/);
});
