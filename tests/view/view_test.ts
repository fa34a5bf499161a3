import assert from "node:assert/strict";
import { type Vec3, View } from "../../mod.ts";
import { session } from "../shell/support.ts";

const MODEL = "in a.s rpp 0 10 0 20 0 30; in b.s sph 50 0 0 5; r a.r u a.s; r b.r u b.s; g all a.r b.r; Z";

function assertClose(got: readonly number[], wanted: readonly number[]) {
  assert(got.every((value, index) => Math.abs(value - wanted[index]) < 1e-9), `${got} is not ${wanted}`);
}

Deno.test("every way to state a rotation gives the same view back", () => {
  for (let step = 0; step < 200; step++) {
    const view = new View();
    view.aet = [step * 37 % 360, step * 23 % 181 - 90, step * 53 % 360 - 179];
    [view.center, view.size] = [[step, -2, 3], 1 + step];
    for (const form of ["aet", "ypr", "quaternion"] as const) {
      assertClose(Object.assign(new View(), { [form]: view[form] }).rotation, view.rotation);
    }
    const point: Vec3 = [4, 5, -6];
    assertClose(view.toModel(view.toView(point)), point);
    assertClose(view.toView(view.eye), [0, 0, 1]);
  }
});

Deno.test("view parameters, in local units and in millimetres", async () => {
  await using s = await session("viewset aet 90 0 0 center {254 0 0} size 508; units in");
  await s.near("list [ae] [center] [size] [eye_pt]", "90 0 0  10 0 0  20  10 10 0");
  await s.near("list [viewget center] [viewget ypr] [view2model 1 1 0]", "254 0 0  -90 0 0  0 0 254");
  await s.near("list [model2view_lu 9 2 3] [model2grid_lu 9 2 3] [view2grid_lu 1 3 0]", "1 3 2  -9 3  -9 3");
  await s.near("list [grid2model_lu -9 3] [grid2view_lu -9 3] [view2model_vec 0 0 1]", "9 0 3  1 3 0  0 1 0");
  await s.near("zoom 4; press front; vrot 0 -30 0; list [size] [ae]", "5  30 0 0");
  await s.near("press front; tra 1 2 0; center", "10 1 2");
  await s.near("press save; press top zoomin; press restore; list [size] [ae]", "5  0 0 0");
  await s.fails("size 0", /must be above zero/);
  await s.fails("viewset size 5 centre 1 2 3", /no parameter "centre"/);
  await s.near("size", "5");
});

Deno.test("only a draw on a blank screen fits the view", async () => {
  await using s = await session(MODEL);
  await s.near("draw a.r; list [center] [size]", "5 10 15  60");
  await s.near("draw b.r; center", "5 10 15");
  await s.near("B b.r; center", "50 0 0");
  await s.near("Z; draw -R a.r; center", "50 0 0");
  await s.near("set autosize 0; B a.r; center", "50 0 0");
  await s.near("autoview; center", "5 10 15");
});

Deno.test("the display list follows draws, erases and edits to the database", async () => {
  await using s = await session(MODEL);
  const steps = {
    "e all/a.r b.s": "all/a.r b.s",
    "e all": "b.s all",
    "d all/a.r": "b.s /all/b.r",
    "erase -r b.s": "",
    "e a.r b.r missing; kill b.r": "a.r",
    "in c.s sph 0 0 0 1": "a.r c.s",
    "attr set a.r part lid; Z; e -A part lid": "a.r",
  };
  for (const [script, shown] of Object.entries(steps)) assert.equal(await s.run(`${script}; who`), shown, script);
  assert.match(await s.run("autoview; x"), /^VIEW \/a.r\/a.s\n {2}cent=\(5, 10, 15\) sz=30 /);
  assert.match(await s.run("center 999 0 0; x"), /^-no- /);
  assert.match(await s.type("e a.x"), /^e: there is no object named a.x/);
});

Deno.test("the view ring", async () => {
  await using s = await session("ae 10 0; view_ring add; ae 20 0; view_ring add; ae 30 0");
  const steps = { "next": "1 10", "toggle": "3 30", "prev": "2 20", "delete 2": "3 30", "goto 1": "1 10" };
  for (const [step, now] of Object.entries(steps)) {
    await s.near(`view_ring ${step}; list [view_ring get] [lindex [ae] 0]`, now);
  }
  await s.fails("view_ring delete 3; view_ring delete 1", /only view/);
});

Deno.test("absolute knobs count from the base, and rate knobs run until they are zero", async () => {
  await using s = await session("press front; size 100; svb");
  await s.near("knob ax 10; knob ax 30; knob aS 0.5; list [ae] [size]", "0 30 0  50");
  await s.near("svb; knob ax 10; ae", "0 40 0");
  const zoomed = Number(await s.run("knob Z 1; after 20; knob Z 0; size"));
  assert(zoomed < 50);
  assert.equal(Number(await s.run("after 20; size")), zoomed);
  await s.fails("knob q 1", /no knob q/);
});

Deno.test("the cursor's anchors follow the view", async () => {
  await using s = await session("press top; size 100; adc xyz 10 0 0; adc anchor_pos 1");
  await s.run("foreach part {a1 dst} {adc anchorpoint_$part 10 20 0; adc anchor_$part 1}");
  await s.near("list [adc a1] [adc dst] [adc hv]", "90 20 10 0");
  await s.near("vrot 0 0 -90; zoom 2; list [adc a1] [adc dst] [adc xyz]", "0 20 10 0 0");
});

Deno.test("displays share and unshare views and resources", async () => {
  await using s = await session("ae 10 0; attach -n .a null; attach -n .b null; ae 20 0");
  const both = (script: string) => `lmap display {.a .b} {winset $display; ${script}}`;
  assert.equal(await s.run("get_dm_list"), ".a .b");
  await s.near(both("lindex [ae] 0"), "10 20");
  await s.near(`share vi .a .b; ae 30 0; ${both("lindex [ae] 0")}`, "30 30");
  await s.near(`share -u vi .b; ae 40 0; ${both("lindex [ae] 0")}`, "30 40");
  await s.near(
    `share g .a .b; rset g rh 2; share -u g .b; rset g rv 3; ${both("list [rset g rh] [rset g rv]")}`,
    "2 1 2 3",
  );
  await s.near("release; release; list [llength [get_dm_list]] [ae]", "0  30 0 0");
  await s.fails("rset g rh 0", /above zero/);
  await s.fails("share g .a .b", /no display named .a/);
});

Deno.test("command windows are tied to displays, and GUIs collaborate", async () => {
  await using s = await session("gui -id ann -dt null; ae 10 0; gui -id bob -dt null; ae 20 0; cmd_win open loose");
  assert.equal(await s.run("tie"), "{mged {}} {ann .ann.ur} {bob .bob.ur} {loose {}}");
  assert.equal(await s.run("cmd_win set ann; list [winset] [ae]"), ".ann.ur {10 0 0}");
  await s.near("collaborate join ann; collaborate join bob; ae 30 0; cmd_win set bob; ae", "30 0 0");
  await s.near("collaborate quit bob; ae 40 0; cmd_win set ann; ae", "30 0 0");
  assert.equal(await s.run("tie loose .bob.ur; winset .bob.ur; list [cmd_win get] [tie bob]"), "loose {}");
  assert.equal(await s.run("gui_destroy ann; list [collaborate show] [get_dm_list]"), "{} .bob.ur");
  await s.fails("mmenu_set ann 0", /no GUI ann/);
});

Deno.test("mged_update handles events, and waits for one if asked", async () => {
  await using s = await session();
  const script =
    "after idle {lappend seen idle}; set seen {}; mged_update -1; lappend seen drawn; mged_update 1; set seen";
  assert.equal(await s.run(script), "drawn idle");
  assert.equal(await s.run("after 30 {set late 1}; mged_update 0; info exists late"), "1");
});

Deno.test("directions and angles convert, and buttons and variables are commands too", async () => {
  await using s = await session("in a rpp 0 2 0 4 0 6");
  await s.near("qvrot {*}[ae2dir 35 25] 10; ae", "35 25 -10");
  await s.near("dir2ae -i {*}[viewdir -i]", "35 25");
  await s.near("left; viewsize 10; zoomin; list [ae] [size] [get_autoview]", "90 0 0  5  1 2 3  12");
  await s.near("vars perspective=30; set perspective", "30");
});

Deno.test("the view is set and read by each of its parameters, in the database's units", async () => {
  await using s = await session("units cm; view size 20; view center 1 2 3; setview 0 0 0");
  await s.near("list [viewget size] [viewget center] [view aet] [orientation]", "200 10 20 30  270 90 0  0 0 0 1");
  await s.near("model2view 60 20 30", "0.5 0 0");
  await s.near("view2model_lu 5 0 0", "6 2 3");
  await s.near("sv 1024 -2048; center", "6 -8 3");
  await s.near("setview -90 0 0; viewdir", "0 -1 0");
  await s.near("orientation 0.5 0.5 0.5 0.5; viewdir", "1 0 0");
  await s.near("eye_pt 0 0 0; lookat 0 7 0; list [eye_pt] [viewdir]", "0 0 0  0 -1 0");
  await s.fails("view zoom", /no parameter "zoom"|"zoom"/);
});
