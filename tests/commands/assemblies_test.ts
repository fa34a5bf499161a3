import assert from "node:assert/strict";
import { assertClose, mged } from "./support.ts";

const MODEL = "in s sph 0 0 0 1; r a u s; r b u s; r c u s - a; g sub b a; g all c sub a";

Deno.test("the regions of an assembly are listed and renumbered once each", async () => {
  await using m = await mged(MODEL);
  assert.equal(await m.run("get_regions all"), "c b a");
  assert.equal(await m.run("dbfindtree -l b"), "all/sub/b");
  await m.run("reid -n 10 all 5; remat sub 7; relos a 50");
  assert.equal(
    await m.words("lc -z sub"),
    "List length: 2 ID MAT LOS AIR REGION PARENT 25 7 50 -- a sub 15 7 100 -- b sub Done.",
  );
  assert.equal(await m.words("lc -3 -1 sub"), await m.words("lc -1 sub"));
  await m.run("item b 25");
  const counts = await Promise.all(["-0", "-r", "-d", "-m"].map(async (flag) => (await m.list(`lc ${flag} all`))[2]));
  assert.deepEqual(counts, ["5", "4", "4", "4"]);
  assert.equal(await m.run("rmap"), "25 {a b} 5 c");
  assert.equal(await m.run("Z; e_id 20-30; who"), "a b");
  assert.equal(await m.run("item c 0 2; reair a 2; Z; eac 2; who"), "c");
});

Deno.test("build_region reads its operators from the names of solids", async () => {
  await using m = await mged("foreach n {1 2 2-1 2+1 10 11-1} {in x.s$n sph 0 0 0 1}; build_region x 1 2");
  assert.equal(await m.words("build_region -a 1 x 3 10; lt x.r1"), "u x.s1 u x.s2 + x.s2+1 - x.s2-1 u x.s10");
  await m.refuses("build_region x 1 11", /no x.s11 for x.s11-1/);
});

Deno.test("wmater's file restores shaders and colours, however it was saved", async () => {
  await using m = await mged(`${MODEL}; mater a {plastic {tr 0.5}} 1 2 3 1; wmater $dir/m a; wmater $dir/m b`);
  const [text, before] = [await Deno.readTextFile(m.path("m")), await m.run("list [get a] [get b]")];
  assert.equal(await m.run("which_shader -s plast"), "a");
  for (const saved of [text, `\ufeff${text.replaceAll('"', "").replaceAll("\n", "\r\n")}`]) {
    await Deno.writeTextFile(m.path("m"), saved);
    assert.equal(
      await m.run("mater a glass del 0; mater b light 9 9 9 1; rmater $dir/m; list [get a] [get b]"),
      before,
    );
  }
  await Deno.writeTextFile(m.path("m"), '"a"\t"wood"\t1\t1\t1\t1\t0\n"b"\t"-"\t999\t0\t0\t1\t0\n');
  await m.refuses("rmater $dir/m", /line 2: .*999/);
});

Deno.test("a material object gives its density to the regions that it is assigned to", async () => {
  await using m = await mged(MODEL);
  await Deno.writeTextFile(m.path("d"), "3 0.00125 Air\n");
  assert.equal(await m.run("material import --id $dir/d; material get matl3 physical density"), "0.00125");
  await m.run("material create lead Pb; material set lead physical density 11.3; material set lead source book");
  assert.equal(await m.run("material get lead source"), "book");
  await m.run("material assign a lead");
  using scene = m.db.scene("a");
  assert.equal((await scene.mass({ spacing: .5 })).regions[0].density, 11.3);
  await m.run("material remove lead physical density; material destroy matl3");
  await m.refuses("material get lead physical density", /no physical property density/);
  await m.refuses("material destroy a", /not material/);
});

Deno.test("exists joins and nests its tests, and form gives the keys of a type", async () => {
  await using m = await mged(`${MODEL}; make k sketch`);
  const tests = ["s -o x -a x", "( s -o x ) -a x", "! ( -c s -o -p a )", "-v all/sub", "-v k", "all/b"];
  assert.deepEqual(await Promise.all(tests.map((test) => m.run(`exists ${test}`))), ["1", "0", "1", "1", "0", "0"]);
  await m.refuses("exists ( s", /"\)" is missing/);
  await m.refuses("exists s -a", /name is missing/);
  assert.equal(await m.run("db form ell"), "V {%f %f %f} A {%f %f %f} B {%f %f %f} C {%f %f %f}");
});

Deno.test("dump copies the database, and analyze measures a solid with no formula by rays", async () => {
  await using m = await mged("in w cline 0 0 0 0 0 10 2 0; make_bb box w; dump $dir/copy.g");
  const volume = Number(/Volume += +([\d.]+)/.exec(await m.run("in h hrt 0 0 0 1 0 0 0 1 0 0 0 1 1; analyze h"))![1]);
  // Counting the points of a fine grid that satisfy the heart's equation gives 3.345.
  assert.ok(Math.abs(volume - 3.345) < .01, `the unit heart holds ${volume}`);
  assert.equal(await m.words("opendb $dir/copy.g; ls"), "box w");
  await m.refuses("dump $dir/copy.g", /is the open database/);
});

Deno.test("gqa sums up weights, volumes and overlaps in the units asked for", async () => {
  await using m = await mged("in a rpp 0 100 0 100 0 100; in b rpp 90 200 0 100 0 100; r a.r u a; r b.r u b");
  await m.refuses("gqa -Aw a.r", /no region has a density/);
  await m.refuses("gqa -Ax a.r", /the analyses are/);
  const report = await m.words("mater -d set 1,0.00782,steel; gqa -Avwc -r -u cm,cc,kg -g 10mm-5mm a.r");
  const figure = /\d[\d.]*/g;
  assertClose(report.match(figure)!.map(Number), [7.82, 7.82, 7.82, 50, 50, 50, 1000, 1000, 1000], .002);
  assert.equal(
    report.replace(figure, "N"),
    "Weight: a.r N kg regions: /a.r N kg Average total weight: N kg Average centroid: (N N N) mm " +
      "Volume: a.r N cc regions: /a.r volume:N cc Average total volume: N cc",
  );
  assert.match(await m.run("gqa -Ao -g 5,2.5 a.r b.r"), /^list Overlaps:\n\/a.r \/b.r dist:[\d.]+mm @ \(9\d/);
  assert.equal(await m.run("gqa -Ao -t 1m -g 5 a.r b.r"), "No Overlaps\n");
});
