import assert from "node:assert/strict";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { session } from "../shell/support.ts";

const BOX = "in box.s rpp 0 10 0 20 0 30";
const NESTED =
  "in a.s sph 10 0 0 5; r a.r u a.s; g mid a.r; g top mid; putmat top/mid 0 -1 0 0 1 0 0 0 0 0 1 0 0 0 0 0.5; B top";

Deno.test("the states follow one another, and a command in the wrong one says which it needs", async () => {
  await using s = await session(`${BOX}; ${NESTED}; e box.s`);
  const steps = [
    ["sill", "SOL PICK"],
    ["aip; M 1 0 0", "SOL EDIT"],
    ["reject", "VIEWING"],
    ["oill", "OBJ PICK"],
    ["ill a.s", "OBJ PATH"],
    ["aip; aip; aip b; M 1 0 0", "OBJ EDIT"],
    ["tra -m 0 0 7; accept", "VIEWING"],
  ];
  for (const [script, state] of steps) assert.equal(await s.run(`${script}; status state`), state, script);
  await s.near("get top tree", "0 -1 0 0  1 0 0 0  0 0 1 3.5  0 0 0 0.5");
  assert.match(await s.run("sill; M 0 0 2000; M 1 0 0; get_edit_solid"), /^box.s arb8 /);
  await s.fails("rotobj 1 2 3", /rotobj needs the state OBJ EDIT \(after oed\), but the state is SOL EDIT/);
  await s.fails("p 1", /first press/);
  await s.fails("sed a.s", /needs the state VIEWING/);
  await s.fails("reject; accept", /needs the state SOL EDIT .* or OBJ EDIT/);
  await s.fails("e a.r; sed a.s", /more than once.*\/top\/mid\/a.r\/a.s/);
  await s.fails("Z; sed a.s", /not on display/);
});

Deno.test("an edit reaches the database only on accept, as one change", async () => {
  await using s = await session(BOX);
  const before = s.db.get("box.s");
  await s.run("sed box.s; press sxy; p 100 0 0; press sscale; p 3; p 2");
  assert.deepEqual(s.db.get("box.s"), before);
  await s.near("accept; list [get box.s V1] [get box.s V8]", "100 0 0  80 0 60");
  await s.run("undo; sed box.s; press sxy; p 5 5 5; reject");
  assert.deepEqual(s.db.get("box.s"), before);
  await s.fails("sed box.s; kill box.s; accept", /no object named box.s/);
});

Deno.test("a solid turns about the view's centre, or the point that rotate_about names", async () => {
  await using s = await session("in a.s sph 10 0 0 1; center 0 10 0; sed a.s; press srot");
  await s.near("p 0 0 30; p 0 0 90; keypoint", "10 20 0");
  await s.near("reset_edit_solid; set rotate_about m; press srot; p 0 0 90; keypoint", "0 10 0");
  await s.near("rset var rotate_about k; keypoint 0 0 0; rot -m 0 0 90; keypoint reset; keypoint", "10 0 0");
  assert.equal(await s.run("set rotate_about"), "k");
});

Deno.test("a solid is edited as it is seen along its path", async () => {
  await using s = await session(`${NESTED}; units cm; sed a.s`);
  await s.near("keypoint", "0 2 0");
  await s.near("translate 0 4 0; press {Set A}; p 3; lrange [get_edit_solid] 2 5", "20 0 0  15 0 0");
  await s.near("put_edit_solid -c ell V {0 0 8}; lindex [get_edit_solid -c] 3", "0 0 8");
  await s.near("accept; get a.s V", "0 0 4");
});

Deno.test("an object edit changes the one matrix, by absolute amounts about the keypoint", async () => {
  await using s = await session(
    `${NESTED}; proc placed {} {copyeval top/mid/a.r/a.s p.s; set form [get p.s]; kill p.s; set form}`,
  );
  await s.run("oed /top/mid a.r/a.s; scale 5; scale 2; rotobj 0 0 45; rotobj 0 0 -90; translate 1 2 3; accept");
  await s.near("placed", "1 2 3  20 0 0  0 20 0  0 0 20");
  await s.near("get a.s V", "10 0 0");
  await s.run("oed / top; press oxscale; oscale 3; keypoint 0 0 0; orot 0 0 0; sca 1 1 2; accept");
  await s.near("lindex [placed] end", "0 0 40");
});

Deno.test("edits of an arb keep its faces flat", async () => {
  await using s = await session(
    `${BOX}; sed box.s; proc corners args {lmap n $args {dict get [lrange [get_sed] 2 end] V$n}}`,
  );
  const edits = {
    "press {Move Face 1234}; p 15 3 3; corners 1 3": "15 0 0  15 20 30",
    "press {Move Edge 34}; p 5 7 30; corners 1 3 4": "10 0 0  5 20 30  5 0 30",
    "press {Move Edge 12}; edgedir 0 1 0.5; corners 1 2 6": "10 0 0  10 20 10  0 20 10",
    "press {Rotate Face 1234} 4; eqn 3 0 1; corners 1 4": "20 0 0  10 0 30",
    "press {Rotate Face 4378}; p 0 90; corners 7": "0 20 30",
    "extrude 2376 4; corners 1": "10 16 0",
    "facedef 5678 b -5 0 0 -5 1 0 -5 0 1; corners 5": "-5 0 0",
    "facedef 1234 c 0 45 v4; corners 1": "40 0 0",
    "facedef 1234 d 12 0 0; mirface 1234 x; corners 2 6": "12 20 0  -12 20 0",
  };
  for (const [script, expected] of Object.entries(edits)) await s.near(`reset_edit_solid; ${script}`, expected);
  await s.fails("extrude 1236 1", /no face 1236; the faces are 1234 /);
  await s.fails("reset_edit_solid; press {Move Face 1234}; p 0 0 0", /same place/);
  await s.fails("edgedir 1 0 0", /press "Move Edge/);
  await s.near("corners 1", "10 0 0");
  await s.type("facedef 1234", "a", "1 0 0", "7");
  await s.near("corners 1", "7 0 0");
});

Deno.test("each type has a menu, whose sizes can be scaled", async () => {
  await using s = await session();
  const types =
    "arb4 arb5 arb6 arb7 arb8 tgc ell tor eto part rpc rhc epa ehy hyp superell cline extrude pipe ars bot metaball";
  for (const type of types.split(" ")) {
    await s.run(`make $type.s $type; sed $type.s`.replaceAll("$type", type));
    const labels = (await s.run("join [lrange [mmenu_get 0] 1 end] \\n")).split("\n");
    assert(labels.length >= 2, type);
    for (const label of labels.filter((label) => /^Set ([A-DHRrcvh]\b|Radius)/.test(label))) {
      const before = await s.run("reset_edit_solid; get_sed");
      await s.shell.call("press", label);
      const changed = await s.run("if {[catch {sca 0.99}]} {sca 1.01}; get_sed");
      assert.notEqual(changed, before, `${type} ${label}`);
    }
    await s.run("accept");
  }
});

Deno.test("the menus of cones, tori, pipes and meshes", async () => {
  await using s = await session(`
    in cone trc 0 0 0 0 0 10 4 2; in ring tor 0 0 0 0 0 1 10 2
    in tube pipe 2  0 0 0 0 2 3  50 0 0 0 2 3
    put mesh bot mode volume orient no V {{0 0 0} {9 0 0} {0 9 0} {0 0 9}} F {{0 1 2} {0 1 3} {0 2 3} {1 2 3}}; e mesh`);
  await s.near("sed cone; press {Set H (adj C,D)}; p 5; accept; list [get cone H] [magnitude [get cone C]]", "0 0 5 3");
  await s.near("sed cone; press {Move End H(rt)}; p 7 0 0; accept; vdot [get cone H] [get cone A]", "0");
  await s.fails("sed ring; press {Set Radius 2}; p 11", /radius 2 cannot be more than radius 1/);
  await s.near("p 3; accept; get ring r_h", "3");
  await s.fails("sed tube; press {Move Point}; p 1 1 1", /use "Select Point" first/);
  await s.run("press {Select Point}; p 45 0 0; press {Append Point}; p 50 50 0; press {Set Pipe OD}; p 4; accept");
  assert.deepEqual(s.db.get("tube", "pipe").points.map((point) => [...point.position, point.outerDiameter]), [
    [0, 0, 0, 4],
    [50, 0, 0, 4],
    [50, 50, 0, 4],
  ]);
  await s.run("sed mesh; press {Pick Vertex}; p 0 0 8; press {Move Vertex}; p 1 1 20; press {Pick Triangle}; p 3 3 0");
  await s.run("press {Delete Triangle}; accept");
  const { vertices, faces } = s.db.get("mesh", "bot");
  assert.deepEqual([[...vertices.slice(9)], [...faces]], [[1, 1, 20], [0, 1, 3, 0, 2, 3, 1, 2, 3]]);
});

Deno.test("a click moves the edit to the pointer, or to the grid", async () => {
  await using s = await session("in a.s sph 0 0 5 1; center 0 0 0; size 200; sed a.s; press sxy");
  await s.near("M 1 1024 -512; keypoint", "50 -25 5");
  await s.near("rset g snap 1; rset g rh 30; rset g rv 30; M 1 1024 -512; keypoint", "60 -30 5");
});

Deno.test("ted edits the solid as text, in local units", async () => {
  using folder = scratch();
  const env = { VISUAL: "", EDITOR: "sed -i.bak -e 's/^V:.*/V: 1 2 3/'" };
  const script = "units cm; in a.s sph 0 0 0 1; sed a.s; ted; accept; get a.s V; get a.s A";
  assert.match((await billet(["mged", folder.path("m.g"), script], { env })).stdout, /\n10 20 30\n10 0 0\n$/);
});

Deno.test("permute numbers an arb's corners anew, and keeps its shape", async () => {
  await using s = await session("in a rpp 0 1 0 2 0 3; in w arb6 0 0 0 1 0 0 1 1 0 0 1 0 .5 0 1 .5 1 1");
  await s.near("sed a; permute 321; sxy; get_solid_keypoint", "1 2 3");
  await s.near("accept; list [get a V3] [get a V5] [get a V8]", "1 0 0  0 2 3  0 0 3");
  await s.near("sed w; permute 15; accept; list [get w V2] [get w V3] [get w V5]", ".5 0 1  .5 1 1  1 0 0");
  await s.fails("sed a; permute 13", /cannot be numbered to start with the corners 13/);
  await s.fails("permute 12", /name more corners/);
});

Deno.test("an object edit is picked by its place, turned about any axis, applied and reset", async () => {
  await using s = await session("in a.s sph 10 0 0 1; g mid a.s; g top mid; B top; set rotate_about m; set coords m");
  const center = "get top/mid/a.s V";
  assert.equal(await s.run("oill; ill a.s; matpick -n 0; status state"), "OBJ PATH");
  await s.fails("matpick top/a.s", /not part of \/top\/mid\/a.s/);
  await s.near(`matpick top/mid; mrot 0 0 90; oed_apply; list [${center}] [get a.s V]`, "0 10 0  10 0 0");
  await s.near(`arot 1 0 0 90; oed_apply; ${center}`, "0 0 10");
  await s.near(`qorot 0 0 6 0 1 0 180; oed_apply; ${center}`, "0 0 2");
  await s.near(`translate 50 50 50; oed_reset; accept; ${center}`, "0 0 2");
  assert.equal(
    await s.run("B a.s; sed a.s; sxy; p 1 2 3; sed_apply; list [get a.s V] [status state]"),
    "{1 2 3} {SOL EDIT}",
  );
});

Deno.test("rot turns a tilted solid about the centre that MGED 7.38.2 gives it", async () => {
  const recorded = [
    ["eto 1 2 3 1 2 3 90 20 10 30 12", "1 2 3"],
    ["ehy 1 2 3 30 0 40 0 25 0 12 10", "16.04879077746592 3.171359222084940 -1.972495610828942"],
    ["rpc 1 2 3 10 20 20 40 -20 0 20", "14.41465129577654 10.86355513374879 -9.632213453229518"],
    ["trc 1 2 3 10 20 30 20 5", "4.112045391636831 -0.2659830842928974 4.601902903436112"],
    ["part 1 2 3 10 20 30 20 5", "3.358324001933950 0.2040903405812431 4.296495498509342"],
    ["pipe 2 0 0 0 0 10 12 50 10 20 0 20 12", "11.29574526778976 10.35537052077565 -13.66939315098742"],
    [
      "pipe 4 0 0 0 4 10 12 50 10 20 4 10 12 60 70 10 4 10 12 0 80 60 4 12 12",
      "2.253316894408339 12.17312113887664 -13.32577338941161",
    ],
  ];
  await using s = await session("in h half 0 0 1 5; B h");
  await s.near("list {*}[center] [size]", "0 0 255 4000");
  for (const [words, vertex] of recorded) {
    await s.run(`Z; kill -q s; in s ${words}; B s; sed s; rot 20 30 40; accept`);
    await s.near("lindex [get s] 2", vertex);
  }
});
