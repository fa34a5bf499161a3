/** Habits of MGED that scripts rely on. The expected objects, orders and points are those of MGED 7.38.2. */
import assert from "node:assert/strict";
import { mged } from "./support.ts";

Deno.test("patterns expand in the order of MGED's directory", async () => {
  await using m = await mged("in s sph 0 0 0 1; foreach n {box cone ellipse light platform tor} {r $n.r u s}");
  const order = "tor.r box.r cone.r light.r ellipse.r platform.r";
  await m.shell.enter("g all *.r");
  assert.deepEqual(await m.list("list [lt -c { } all] [expand *.r] [db match *.r] [dbfind s]"), Array(4).fill(order));
});

Deno.test("a script goes on, with a warning, where MGED lets it", async () => {
  await using m = await mged("in s sph 0 0 0 1; in t sph 0 0 0 2; g both s t");
  await m.run("press reject; press accept; B later; mvall later soon; c cut s - later; rm both later t");
  assert.equal(m.warnings.length, 6);
  assert.equal(await m.words("list [lt cut] [lt both]"), "u s - later u s");
  await m.refuses("rm both later", /later is not a member of both/);
});

Deno.test("computed colours, everyday attribute names and constants are understood", async () => {
  await using m = await mged("in s sph 0 0 0 1; r a u s; comb_color a [expr {255 / 2.0}] 0 1.0; attr set a air 1 id 7");
  assert.equal(await m.run("get a rgb"), "127 0 1");
  const { aircode, air, region_id, id } = m.db.attributes("a");
  assert.deepEqual([aircode, air, region_id, id], ["1", undefined, "1000", "7"]);
  assert.equal(await m.run("expr {90 * $DEG2RAD == $M_PI_2}"), "1");
});

Deno.test("a solid that is drawn again comes last, and keypoints are MGED's", async () => {
  await using m = await mged(`put k sketch V {0 0 0} A {1 0 0} B {0 1 0} VL {{25 0} {50 0} {0 50}} SL {
    {line S 0 E 1} {line S 1 E 2} {line S 2 E 0}}; in x extrude 0 0 0 0 0 9 10 0 0 0 10 0 k
    in n arbn 7 1 0 0 1 -1 0 0 1 0 1 0 1 0 -1 0 1 0 0 1 1 0 0 -1 1 1 1 1 1.8`);
  assert.equal(await m.run("e x; who"), "n x");
  assert.equal(await m.run("sed x; get_solid_keypoint"), "250 0 0");
  assert.equal(await m.run("reject; sed n; get_solid_keypoint"), "1 1 -1");
});
