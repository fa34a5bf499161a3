import assert from "node:assert/strict";
import { readPlot } from "../../api/view/plot_file.ts";
import { assertClose, mged } from "./support.ts";

/** A box of 100 mm with walls of 10 mm, shut or open towards +x; and air for its inside, whole or in halves along y. */
const MODEL = `in outer rpp 0 100 0 100 0 100; in inner rpp 10 90 10 90 10 90; in door rpp 10 100 10 90 10 90
  in low rpp 0 100 0 50 0 100; r shut u outer - inner; r open u outer - door; r plug u door
  r air1 u inner + low; r air2 u inner - low; r draught u door
  foreach {name code} {air1 3 air2 4 draught 2} {adjust $name air $code id 0 GIFTmater 2}
  mater -d set 1,0.002,stuff`;

const numbersIn = (text: string) => text.match(/(?<![\w^.])-?\d[\d.]*(e[-+]\d+)?/g)!.map(Number);

Deno.test("check and gqa find gaps and faults of air, and no others", async () => {
  await using s = await mged(MODEL);
  assert.equal(
    await s.run("gqa -Aaeg -g 10mm-5mm shut air1 air2"),
    "list Adjacent Air:\n/air1 /air2 count:256 dist:0mm @ (12.5 50 12.5)\nNo Gaps\nNo Exposed Air\n",
  );
  assert.match(
    await s.run("gqa -Ae -g 5 -u cm open draught"),
    /^list Exposed Air:\n\/draught count:256 dist:9cm @ \(10 /,
  );
  const found = {
    "gap shut air2":
      /^list Gaps:\n\t\/shut \/shut count: 256 dist: 80mm .*\n\t\/shut \/air2 count: 256 dist: 40mm [^\n]*$/,
    "gap -t 5cm shut air2": /^list Gaps:\n\t\/shut \/shut [^\n]*$/,
    "gap -a 0 -e 0 open": /^No Gaps$/,
    "gap -a 1.5707963267949rad -e 0 open": /count: 288 dist: 80mm/,
    "unconf_air shut air2": /^list Unconfined Air:\n\t\/shut \/air2 count: 256 dist: 40mm [^\n]*$/,
    "unconf_air shut": /^No Unconfined Air$/,
    "exp_air shut air2": /\t\/air2 count: 256 dist: 40mm/,
    "exp_air shut air1 air2": /^No Exposed Air$/,
    "adj_air air1 air2": /\t\/air1 \/air2 count: 256 /,
    "overlaps shut plug":
      /<\/shut, \/plug>: 320 overlaps detected, maximum depth is 80 mm\n[^]*2 unique overlapping objects/,
    "overlaps -R open plug": /^0 overlaps detected$/,
  };
  for (const [words, report] of Object.entries(found)) {
    assert.match(await s.run(`check ${words.replace(" ", " -g 5 ")}`), report, words);
  }
  assert.match(
    await s.run("in speck sph 5.1 5.1 5.1 0.01; r tiny u speck; B shut tiny; check overlaps"),
    /\/shut and \/tiny overlap/,
  );
  await s.refuses("check exp_air -U 0 shut", /needs the air/);
  await s.refuses("gqa -Aa -U 0 shut", /needs the air/);
  await s.refuses("check gap -g 1e-9 shut", /limit is 2\^34/);
  await s.refuses("check weight shut", /must be one of/);
});

Deno.test("the faults are plotted and drawn where they are", async () => {
  await using s = await mged(`${MODEL}; gqa -Aogv -g 10 -p $dir/my. shut plug`);
  const lines = (name: string) => Array.from(readPlot(Deno.readFileSync(s.path(name)), name).at(-1)!.lines!);
  const total = (all: number[]) => all.reduce((sum, end, at) => sum + (at % 6 < 3 ? -end : end), 0);
  // Three grids of rays 10 mm apart.
  assertClose(total(lines("my.overlaps.plot3")) * 100 / 3, 10 * 80 * 80);
  assertClose(total(lines("my.volume.plot3")) * 100 / 3, 100 ** 3);
  assert.equal(Deno.statSync(s.path("my.gaps.plot3")).size < 20, true);
  assert.equal(await s.run("gqa -Ap -g 10 shut plug; check gap -o -g 10 shut; who p"), "OVERLAPSffff00 GAPS80c0ff");
  assert.equal(await s.run("gqa -Ap -g 10 open plug; who p"), "GAPS80c0ff");
});

Deno.test("check and gqa give the closed forms of volume, mass, centroid, moments and surface", async () => {
  await using s = await mged(`${MODEL}; in a rpp 0 10 0 10 0 10; in b rpp 20 30 20 30 0 10; in ball sph 0 0 -50 20
    r a.r u a; r b.r u b; g pair a.r b.r; r ball.r u ball`);
  const near = async (script: string, expected: number[]) =>
    assertClose(numbersIn(await s.run(script)).slice(0, expected.length), expected, 0.004);
  await near("check volume -u ,cc shut air1", [488, 256, 744]);
  await near("check mass -u ,,kg shut", [0.976, 0.976]);
  await near("check centroid -u cm pair ball.r", [1.5, 1.5, 0.5, 0, 0, -5]);
  const [own, arm] = [2 * 2 * 200 / 12, 2 * 2 * 100];
  const tensor = [own + arm, -arm, 0, 0, -arm, own + arm, 0, 0, 0, 0, own + 2 * arm, 0];
  await near("check moments -g 0.1 pair", tensor);
  await near("gqa -Am -g 0.1 pair", [4, 15, 15, 5, ...tensor]);
  await near("check surf_area -u cm shut ball.r", [600 + 384, 16 * Math.PI]);
  assert.match(await s.run("check surf_area -g 500 pair; check volume -r pair"), /\t\/pair\/b.r volume:\S+ cu mm \+\(/);
  assert.match(s.warnings.join(""), /no ray met/);
  await near("check volume shut a.r", [488_000, 0]);
  assert.match(s.warnings.at(-1)!, /regions share \S+ cu mm/);
  await s.refuses("check mass air1", /no region has a density/);
});

Deno.test("rtarea gives what each region and assembly presents and exposes", async () => {
  await using s = await mged(`in near rpp 0 20 0 20 5 6; in far rpp 10 40 10 40 0 1; r near.r u near; r far.r u far
    g back far.r; g all near.r back; B all; press top; units cm`);
  const report = await s.run('rtarea -g 0.5 -c "set cc=1"');
  const areas = [...report.matchAll(/^\w+ (\S+)\t.*= +([\d.]+) square cm/gm)].map(([, name, area]) =>
    `${name} ${+area}`
  );
  assert.deepEqual(areas, ["far.r 9", "near.r 4", "far.r 8", "near.r 4", "all 12", "back 9", "all 12", "back 8"]);
  assert.match(report, /near.r.*\(0.0004 m\^2\)\tcenter at \(1.0000, 1.0000, 0.6000\) cm/);
  assert.match(
    report,
    /Cumulative Presented Areas \(5200 hits\) = +13.0000 .*\nTotal Exposed Area +\(4800 hits\) = +12.0000 /,
  );
  assert.match(
    await s.run("rtarea -a 0 -e 0 -g 1 -G 0.5 -u mm near.r"),
    /Total Exposed Area +\(40 hits\) = +20.0000 square mm/,
  );
  await s.refuses("Z; rtarea", /nothing is on display/);
});

Deno.test("air counts for nothing in rtarea, and gqa runs without it", async () => {
  await using s = await mged(`in box rpp 0 10 0 10 0 1; in sky rpp -5 15 -5 15 2 3; r box.r u box
    regdef 0 2; r sky.r u sky; g all box.r sky.r; B all; press top`);
  const report = await s.run("rtarea -g 1");
  assert.match(report, /Presented Areas \(100 hits\).*\nTotal Exposed Area +\(100 hits\)/);
  assert.doesNotMatch(report, /sky/);
  assert.match(await s.run("rtarea -g 1 sky.r"), /Total Exposed Area +\(0 hits\)/);
  Deno.writeTextFileSync(s.path("densities"), "1 2 stuff\n");
  for (const flag of ["", "-AA"]) {
    const summary = await s.run(`gqa -U 0 ${flag} -f $dir/densities all`);
    assert.match(summary, /total volume: (100\b|99\.9)/);
    assert.doesNotMatch(summary, /Air/);
  }
  await s.refuses("gqa -U 0 -Ae all", /needs the air/);
});

Deno.test("check and gqa give the volume of a path that ends inside a region, or in a slash", async () => {
  await using s = await mged("in a rpp 0 1 0 1 0 1; in b rpp 2 4 0 1 0 1; r both u a u b; g all both");
  for (const command of ["check volume", "gqa -Av"]) {
    const volumes = async (paths: string) =>
      Array.from((await s.run(`${command} ${paths}`)).matchAll(/^\t\S+ (\S+) cu mm/gm), ([, volume]) => +volume);
    assertClose(await volumes("both/b both/a"), [2, 1], 2e-3);
    assertClose(await volumes("all/"), [3], 2e-3);
  }
});
