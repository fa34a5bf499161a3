import assert from "node:assert/strict";
import { edit } from "../../mod.ts";
import { seededFractions } from "../support/random.ts";
import { assertClose, mged } from "./support.ts";

const PARTS = "in s sph 1 2 3 4; in b rpp 0 10 0 20 0 30; r c.r u s - b; g top c.r s";

Deno.test("stat tabulates, filters and sorts", async () => {
  await using m = await mged(`${PARTS}; attr set s name 10; attr set b name 9`);
  assert.equal(
    await m.run("stat c.r top"),
    " Object Name   uses   References   Flags   Type     Size \n------------- ------ ------------ ------- -------- ------\n" +
      " c.r           0      1            6       region   80B  \n top           0      0            2       comb     32B  \n",
  );
  const rows = async (words: string) => (await m.words(`stat ${words}`)).replace(/.*- /, "");
  assert.equal(await rows("-C name,refs -S !refs,!name *"), "s 2 c.r 1 b 1 top 0 _GLOBAL 0");
  assert.equal(await rows("-C name,attr:name -S attr:name -F {-type shape} *"), "b 9 s 10");
  assert.equal(await rows("-r -C los,minor_type,size c.r"), "100 31 80");
  await m.run("stat -o $dir/table.txt -C type s");
  assert.match(Deno.readTextFileSync(m.path("table.txt")), /ell/);
});

Deno.test("lint finds cycles, missing things and faulty solids", async () => {
  await using m = await mged(PARTS);
  assert.equal(await m.run("lint"), "");
  await m.run(`put g3 comb tree {u {l gone} {l g4}}; put g4 comb tree {l g3}
    put open bot mode volume V {{0 0 0} {1 0 0} {0 1 0}} F {{0 1 2}}; put ex extrude H {0 0 1} A {1 0 0} B {0 1 0} S nosk`);
  m.db.put("hill", { type: "dsp", dataName: "nowhere.dsp", width: 2, length: 2 });
  assert.match(
    await m.words("lint"),
    /^Found cyclic paths: \/g3\/g4\/g3 \/g4\/g3\/g4 Found references to missing objects: ex\/nosk g3\/gone hill\/nowhere.dsp Found invalid objects: open\[bot\] its surface has gaps[^[]*$/,
  );
  assert.equal(await m.words("lint -M g4"), "Found references to missing objects: g3/gone");
  assert.equal(await m.run("list [lint top] [lint -I -F {! -type bot}]"), "{} {}");
});

Deno.test("gdiff compares two objects by rays or by structure, and two files", async () => {
  await using m = await mged(`in a rpp 0 10 0 10 0 10; in left rpp 0 4 0 10 0 10; in right rpp 4 10 0 10 0 10; cp a a2
    r halves u left u right; r one u a; r two u a2; in far sph 9000 0 0 1; in near rpp 0 10 0 10 0 10.01`);
  assert.equal(
    await m.run("list [gdiff a halves] [gdiff a left] [gdiff a far] [gdiff -g 2 a near] [gdiff -S one two]"),
    "0 1 1 1 0",
  );
  assert.equal(await m.run("adjust a2 V1 {11 0 0}; gdiff -S one two"), "1");
  assert.match(m.warnings.join(""), /\/one\/a and \/two\/a2 differ/);
  const { onlyLeftMm3, onlyRightMm3, commonMm3 } = await edit.compareShapes(m.db, "a", "left");
  assertClose([onlyLeftMm3, onlyRightMm3, commonMm3], [600, 0, 400], 0.02);
  assert.equal(
    await m.run("in h half 0 0 1 2; g g1 a h; g g2 halves h; g g3 left h; list [gdiff g1 g2] [gdiff g1 g3]"),
    "0 1",
  );
  await m.run("gdiff -l a left");
  assert.match(m.warnings.at(-1)!, /Only in a: (59|60)\d mm\^3/);
  await m.refuses("gdiff -g 0 a left", /above zero/);
  assert.equal(await m.run("dump $dir/1.g; kill far; dump $dir/2.g; gdiff $dir/1.g $dir/2.g"), "D far\n");
});

Deno.test("graph puts each object below its holders, and no two in one place", async () => {
  await using m = await mged(`${PARTS}; g loop b; i loop loop`);
  const nodes = (await m.run("graph positions")).trim().split("\n").map((line) => line.split(" "));
  const boxes = Object.fromEntries(nodes.map(([name, ...numbers]) => [name, numbers.map(Number)]));
  assert.deepEqual(["top", "loop", "c.r", "s", "b"].map((name) => [boxes[name][0], boxes[name][2]]), [
    [2, 0],
    [2, 0],
    [6, 60],
    [1, 120],
    [1, 120],
  ]);
  assert.ok(boxes.s[3] < boxes.b[1] || boxes.b[3] < boxes.s[1]);
  assert.equal((await m.run("graph show")).match(/^edge$/gm)!.length, 6);
});

Deno.test("exists compares two objects", async () => {
  await using m = await mged(`${PARTS}; cp s s2; in moved sph 0.1 0.7 9 4`);
  const tests = {
    "s = s2": 1,
    "s = moved": 0,
    "s != b": 1,
    "s != gone": 0,
    "s < b": 1,
    "s > b": 0,
    "s -beq moved": 1,
    "s blt b": 1,
    "! s -bge b -a -p s": 1,
  };
  for (const [words, expected] of Object.entries(tests)) {
    assert.equal(await m.run(`exists ${words}`), `${expected}`, words);
  }
});

Deno.test("bb -o finds the box of a tilted block or cylinder", async () => {
  await using m = await mged("in block rpp 0 30 0 7 0 12; facetize block mesh; in can rcc 1 2 3 30 40 120 5");
  const next = seededFractions(5);
  for (let round = 0; round < 6; round++) {
    for (const name of ["block", "mesh"]) {
      edit.transformObject(m.db, name, edit.rotation([360 * next(), 360 * next(), 360 * next()]));
      assertClose(edit.orientedBox(m.db, [name]).edges.map((edge) => Math.hypot(...edge)), [30, 12, 7], 1e-6);
    }
  }
  assert.equal(
    await m.words("bb -o -q -c box mesh"),
    "Length: 30 mm Width: 12 mm Height: 7 mm Bounding Box Volume: 2520 mm^3",
  );
  assert.equal(await m.run("gdiff box mesh"), "0");
  assertClose(edit.orientedBox(m.db, ["can"]).edges.map((edge) => Math.hypot(...edge)), [130, 10, 10], 1e-3);
});

Deno.test("the commands about the process let a script go on", async () => {
  await using m = await mged(PARTS);
  assert.equal(await m.run("env set BILLET_TEST_WORD {a b}; env get BILLET_TEST_WORD"), "a b");
  assert.match(await m.run("env"), /^BILLET_TEST_WORD=a b$/m);
  await m.run(
    "unset env(BILLET_TEST_WORD); debug RT; debugbu 1; debuglib; debugnmg 0; regdebug; process pabort 1; process gabort *",
  );
  assert.equal(m.warnings.filter((text) => /no debugging flags/.test(text)).length, 5);
  assert.match(await m.run("debugdir"), /^len=80 nref=1 c.r\/R$/m);
  assert.match(await m.run("process list"), /^No /);
  assert.equal(await m.run("[get_dbip] get s V"), "1 2 3");
});
