import assert from "node:assert/strict";
import { assertClose, mged, rayStretches } from "./support.ts";

const numbers = (text: string) => text.split(" ").map(Number);

Deno.test("clone numbers and moves its copies as MGED does, in one step for undo", async () => {
  await using m = await mged("units cm; in s1.a sph 1 0 0 .5; in hole sph 1 0 0 .2; r r1 u s1.a - hole; g arm r1");
  assert.equal(await m.run("clone -n 2 -t 0 0 3 arm"), "arm2 {s101.a s201.a hole100 hole200 r101 r201 arm2 arm3}");
  assert.equal(await m.words("lt arm3"), "u r201");
  assert.equal(await m.words("lt r201"), "u s201.a - hole200");
  assert.equal(await m.run("get s201.a V"), "10 0 60");
  await m.run("undo");
  assert.deepEqual(m.db.list(), ["arm", "hole", "r1", "s1.a"]);

  await m.run("clone -b 2 0 0 180 -p 2 0 0 -i1 s1.a; clone -m x 5 -i 1 s1.a; cp hole c1.s2; clone -c c1.s2");
  const centers = await Promise.all([2, 3, 4].map(async (count) => numbers(await m.run(`get s${count}.a V`))));
  assertClose(centers, [[20, -10, 0], [30, 0, 0], [90, 0, 0]]);
  assert.ok(m.db.has("c1.s102"));
  await m.refuses("clone -t 1 2 arm", /each part of -t x y z must be a number/);
  await m.refuses("clone -n 0 arm", /-n copies must be/);
  await m.refuses("clone -n 999999 arm", /over 1000000 objects/);
});

Deno.test("otranslate, orotate, oscale and ocenter act as they are seen along a path", async () => {
  await using m = await mged("units cm; in a rpp 0 2 0 4 0 6; g inner a; g top inner");
  await m.run("arced top/inner matrix rarc rot 0 0 90; db otranslate top/inner/a 1 0 0");
  assertClose(numbers(await m.run("ocenter top")), [-1, 1, 3]);
  await m.run("ocenter inner 0 0 0; orotate inner 90 0 0; db oscale inner 2 1 0 0");
  using scene = m.db.scene("inner");
  assertClose([scene.extent!.min, scene.extent!.max], [[-30, -60, -40], [10, 60, 40]]);
});

Deno.test("fittings meet the solids that they are made for", async () => {
  await using m = await mged(`units cm; in c rcc 0 0 0 0 0 2 3; in b rpp 0 2 0 4 0 6
    in s sph 0 0 0 1; in t sph 0 0 5 2; rcc-cap c cap 1 t; rcc-cap c ball; rcc-tgc c tip 0 0 -4; rcc-tor c rim
    tor-rcc rim plug; sph-part s t pill; rpp-cap b roof 1234 1; rpp-arch b arch 1234; rcc-blend c fillet 1 t`);
  const boxes = {
    cap: "-30 -30 10 30 30 30",
    ball: "-30 -30 -30 30 30 30",
    tip: "-30 -30 -40 30 30 0",
    rim: "-40 -40 0 40 40 20",
    plug: "-30 -30 0 30 30 20",
    pill: "-20 -20 -10 20 20 70",
    roof: "20 0 0 30 40 60",
    arch: "-10 0 0 50 40 60",
  };
  for (const [name, box] of Object.entries(boxes)) {
    using scene = m.db.scene(name);
    assertClose([scene.extent!.min, scene.extent!.max], numbers(box), 1e-4);
  }
  using scene = m.db.scene("fillet");
  // Half way out, a quarter circle of radius 10 leaves 10 − √75 below the top.
  const [hit] = scene.shoot([35, 0, 0], [0, 0, 1]);
  assertClose([hit.in, hit.out], [10 + Math.sqrt(75), 20], 1e-6);
  await m.refuses("rcc-cap b x", /b is not a cylinder/);
  await m.refuses("rpp-arch b x 1239", /four corners/);
});

Deno.test("meshes are fused, wound, merged and split without changing their shape", async () => {
  const faces = "0 1 2  0 1 3  4 2 3  0 2 3  0 1 2";
  await using m = await mged(`in m bot 6 5 2 1  0 0 0  30 0 0  0 30 0  0 0 30  30.0001 0 0  9 9 9  ${faces}`);
  assert.equal(await m.run("bot_vertex_fuse a m"), "Fused 1 vertices\n");
  assert.match(await m.run("bot_face_fuse b a; bot_condense c b"), /1 dead vertices/);
  const before = rayStretches(m.db, "c");
  assert.equal(await m.words("bot_sync c; get c F"), "0 1 2 0 3 1 1 3 2 0 2 3");
  await m.run("adjust c orient lh; cp c d; bot_flip d; otranslate d 100 0 0; bot_merge both c d");
  assert.equal(await m.words("get d orient"), "rh");
  assert.equal(await m.words("bot_split both c"), "both both0 both1 c");
  await m.run("otranslate both1 -100 0 0");
  for (const name of ["both0", "both1"]) assertClose(rayStretches(m.db, name), before);
  await m.run("adjust d mode surf");
  await m.refuses("bot_merge x c d", /not all of one mode/);
});

Deno.test("clone gives each object the first free name of its series", async () => {
  await using m = await mged("foreach n {1 2 3 5 9007199254740993} {in s$n sph 0 0 0 1; g all s$n}");
  assert.equal(
    await m.words("clone -n 2 -i 1 all"),
    "all2 s4 s6 s7 s8 s9 s10 s11 s12 s9007199254740994 s9007199254740995 all2 all3",
  );
});

Deno.test("a flag takes a word for yes or no, and nothing else", async () => {
  await using m = await mged("in s sph 0 0 0 1; g a s");
  for (const key of ["region", "inherit"]) await m.refuses(`adjust a ${key} banana`, /yes or no.*banana/);
  await m.run("attr set a los 100 region R id x; attr set a region banana los 050 material_id steel");
  assert.deepEqual(m.warnings.flatMap((text) => /^attr: .*"(.*)"/.exec(text)?.[1] ?? []), ["banana", "050", "steel"]);
  for (const [word, flag] of Object.entries({ R: "yes", off: "no", TRUE: "yes", 0: "no", 1: "yes", none: "no" })) {
    assert.equal(await m.run(`adjust a region ${word}; get a region`), flag);
  }
});

Deno.test("a step that leaves the range of numbers is refused, and the edit goes on", async () => {
  const steps = ["sca 1e200", "sca 1e-200", "tra -m 1e308 0 0"];
  for (const start of ["sed s", "sed s; press {Set A}", "oed / a/r/s", "oed /a r/s"]) {
    for (const step of start.includes("press") ? steps.slice(0, 1) : steps) {
      await using m = await mged(`in s ell 0 0 0 1 0 0 0 1 0 0 0 1; r r u s; g a r; Z; draw a; ${start}; ${step}`);
      await m.refuses(step, /too large or too small|finite number/);
      await m.run("accept");
      assert.doesNotMatch(await m.run("list [get s] [get r] [get a]"), /inf|nan/i, `${start}; ${step}`);
    }
  }
  for (
    const step of [
      "db oscale s 1e200 0 0 0",
      "db oscale r 1e200 0 0 0",
      "otranslate s 1e308 0 0",
      "otranslate r 1e308 0 0",
    ]
  ) {
    await using m = await mged(`in s sph 0 0 0 1; r r u s; ${step}`);
    await m.refuses(step, /too large or too small|finite numbers/);
  }
});
