import assert from "node:assert/strict";
import { edit } from "../../mod.ts";
import { seededFractions } from "../support/random.ts";
import { assertClose, mged, rayStretches, snapshot } from "./support.ts";

const PARTS = "in s sph 1 2 3 4; in b rpp 0 10 0 20 0 30; g pair s b; g top pair";
const shift = (arc: string, x: number) => `arced ${arc} matrix rarc translate ${x} 0 0`;

Deno.test("edit translate moves as MGED does", async () => {
  await using m = await mged(PARTS);
  for (
    const [words, asked, expected] of [
      ["1 2 3 s", "get s V", "2 4 6"],
      ["-a 7 s", "get s V", "7 4 6"],
      ["-a b 1 1 s", "get s V", "6 11 6"],
      ["-k 0 0 0 -a . s b", "list [get s V] [ocenter b]", "12 22 12 10 20 30"],
      ["1 0 0 pair", "showmats -a pair/b", "1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1"],
      ["-a 100 0 0 top/pair/s", "showmats -a pair/s", "1 0 0 88 0 1 0 -22 0 0 1 -12 0 0 0 1"],
      ["-k s -r 1 1 1 b", "ocenter b", "13 23 13"],
      ["-k 5 -a 6 7 8 b", "ocenter b", "14 7 8"],
      // These forms are in the manual, and MGED 7.38 refuses them.
      ["-a -x 8 -z s 0 0 1 b", "ocenter b", "8 7 13"],
      ["-k s -r -z 5 b", "ocenter b", "8 7 17"],
      ["-n -k b -a 0 0 0 b", "get b V1", "0 0 0"],
      ["-k . -a -z 2 s b", "list [get s V] [lindex [ocenter b] 2]", "12 22 2 2"],
    ]
  ) assert.equal(await m.words(`edit translate ${words}; ${asked}`), expected, words);
  assert.equal(await m.words("units cm; edit s tra 1 0 0; get s V"), "22 22 2");
  assert.equal(await m.words("edit translate 1 0 0 s b; undo; get s V"), "22 22 2");
  await m.refuses("edit translate 1 0 0 s nosuch", /no object named nosuch/);
  await m.refuses("edit translate -r b s", /b is a place, and needs -a/);
  await m.refuses("edit translate -k 1 2 3 s", /is missing/);
  await m.refuses("edit translate -q s", /unknown option -q/);
  await m.refuses("edit spin 1 s", /not translate, rotate or scale/);
  assert.match(await m.run("edit help scale"), /^edit scale .*\n$/);
});

Deno.test("edit rotate and edit scale take centres, axes and rulers", async () => {
  await using m = await mged("in s sph 10 0 0 1; in o sph 0 0 0 1; in p sph 0 5 0 1; in t tor 0 0 0 0 0 1 5 1");
  for (
    const [words, center, radius] of [
      ["rotate -c 0 0 0 -z 90 s", [0, 10, 0], 1],
      ["s rotate -c o 90", [0, 10, 0], 1],
      ["rotate -R -c o 0 1.5707963267948966 s", [0, 0, -10], 1],
      ["rotate -k o -a p -c o -d 90 s", [0, 0, -10], 1],
      ["rotate -c o -k s -a p s", [0, 10, 0], 1],
      ["rotate -r 0 0 1 -c o -k 1 0 9 -a 0 -1 3 s", [0, -10, 0], 1],
      ["rotate 45 s", [10, 0, 0], 1],
      ["scale 2 s", [10, 0, 0], 2],
      ["scale -c o 3 s", [30, 0, 0], 3],
      ["scale -k 5 10 15 -a 7 11 -2 -r 4 2 34 s", [10, 0, 0], 2],
      ["s sca -k 1 1 1 -a 3 3 3", [10, 0, 0], 2],
      ["scale 4 1 1 s", [10, 0, 0], 4],
    ] as const
  ) {
    await m.run(`edit ${words}`);
    const solid = m.db.get("s", "ell");
    assertClose([solid.center, Math.hypot(...solid.a)], [center, radius]);
    m.db.undo();
  }
  await m.refuses("edit scale 0 s", /above zero/);
  await m.refuses("edit scale 2 1 1 t", /cannot be scaled unevenly/);
  await m.refuses("edit rotate -c o -k s -a -1 0 0 s", /half turn needs an axis/);
  await m.run("g top s; arced top/s matrix rarc rot 0 0 90; g all top; arced all/top matrix rarc rot 90 0 0");
  assertClose((await m.list("edit translate 0 7 0 all/top/s; get all/top/s V")).map(Number), [0, 7, 10]);
});

Deno.test("npush stops at a depth, at regions or at solids", async () => {
  await using m = await mged(
    `in s sph 0 0 0 1; r r u s; g b r; g a b; ${shift("a/b", 1)}; ${shift("b/r", 2)}; ${shift("r/s", 4)}`,
  );
  const shifts = "concat [lmap arc {a/b b/r r/s} {lindex [putmat $arc] 3}] [lindex [get s V] 0]";
  for (
    const [flags, expected] of Object.entries({
      "-d 2": "0 3 4 0",
      "-r": "0 3 4 0",
      "-s": "0 0 7 0",
      "-d 3": "0 0 7 0",
      "-d 4": "0 0 0 7",
      "": "0 0 0 7",
    })
  ) {
    assert.equal(await m.run(`npush ${flags} a; ${shifts}`), expected, flags);
    assert.equal(await m.run(`undo; ${shifts}`), "1 2 4 0");
  }
  assert.equal(await m.words(`list [npush -D -r a] [${shifts}]`), "M b M a 1 2 4 0");
  await m.run("g outside s; npush a; undo");
  assert.match(m.warnings.join(""), /also changes outside/);
  await m.refuses("npush -L a", /s is needed in 2 forms/);
  assert.equal(await m.words("npush -L -f a; list [lt r] [get s V] [get s_0 V]"), "u s_0 0 0 0 7 0 0");
  await m.run("i a b");
  await m.refuses("npush -f a", /holds itself/);
});

Deno.test("npush and pull move nothing in seeded trees", async () => {
  await using m = await mged();
  const next = seededFractions(11), pick = (count: number) => Math.floor(next() * count), { db } = m;
  for (let round = 0; round < 12; round++) {
    using _dropped = db.begin();
    const names = ["s0", "s1"];
    db.put("s0", edit.sphere([3, 1, 0], 9));
    db.put("s1", edit.box([0, 0, 0], [14, 9, 11]));
    for (let level = 0; level < 5; level++) {
      const members = [names.at(-1)!, names[pick(names.length)]].map((name) => ({
        name,
        matrix: pick(3)
          ? edit.multiply(edit.translation([pick(7), -pick(5), 0]), edit.rotation([0, 0, 30 * pick(3)]))
          : undefined,
      }));
      db.put(names[names.push(`c${level}`) - 1], { type: "comb", members, region: level === 4 });
    }
    db.put("outside", { type: "comb", region: true, members: [{ name: "c1" }, { name: "s0" }] });
    const shapes = () => [rayStretches(db, "c4"), rayStretches(db, "outside")], before = shapes();
    edit.pushDown(db, ["c4"], { copies: true, local: true, depth: 1 + round % 7, stopAtSolids: round > 8 });
    assertClose(shapes(), before, 1e-7);
    edit.pull(db, ["c4"]);
    assertClose(shapes(), before, 1e-7);
  }
});

Deno.test("pull centres the solids, and lifts their places to the top", async () => {
  await using m = await mged(PARTS);
  const before = snapshot(m.db);
  assert.equal(await m.words("pull top; list [get s V] [ocenter b]"), "0 0 0 0 0 0");
  assertClose(
    m.db.get("top", "comb").members.map((each) => "name" in each && each.matrix),
    edit.translation([1, 2, 3]),
  );
  assertClose(
    m.db.get("pair", "comb").members.map((each) => "name" in each && each.matrix || []),
    edit.translation([4, 8, 12]),
  );
  m.db.undo();
  assert.deepEqual(snapshot(m.db), before);
  await m.refuses("pull s", /not comb/);
});

Deno.test("where the manuals and MGED part, a command warns or follows the manual", async () => {
  await using m = await mged("in s sph 10 0 0 1");
  const said = async (script: string) => (m.warnings.length = 0, await m.run(script), m.warnings.join(""));
  assert.equal(await said("regdef 500 3"), "");
  assert.match(await said("regdef 600"), /air code is still 3/);
  assert.equal(await said("regdef 600 0; r a.r u s; r a.r - s"), "");
  for (const script of ["r x.r - s", "comb y - s", "comb -S z - s", "i s w -", "put_comb v No {} {} No {- s}"]) {
    assert.match(await said(script), /nothing to subtract it from/, script);
  }
  assert.equal(await m.run("put_comb a.r No {} {} No {u s}; attr get a.r region_id los"), "600 100");
  assert.equal(await m.run("put_comb g {} {} No {u s} No 5 0 2 50; attr get g region_id material_id los"), "5 2 50");

  assert.equal(await said("B g; center 10 0 0; oed / g/s; rot 0 0 90; reject"), "");
  assert.match(
    await said("center 0 0 0; oed / g/s; rot 0 0 90; rot 0 0 90; reject"),
    /^[^\n]*set rotate_about k[^\n]*\n$/,
  );
  assert.equal(await m.run("B s; sed s; lindex [get_sed_menus] 1"), "{Set A} {}");

  await m.run("reject; keep $dir/k.g g");
  await m.shell.enter(`concat ${m.path("k.g")} p_`);
  assert.equal(await m.words("lt p_g"), "u p_s");
  m.warnings.length = 0;
  await m.shell.enter(`concat ${m.path("k.g")}`);
  await m.shell.enter("concat no.g p_");
  assert.match(m.warnings.join(""), /s already exists; skipped[^]*no\.g p_/);
  Deno.writeTextFileSync(m.path("old.tcl"), "set x [concat a.g b]\nconcat k.g q_\n");
  assert.match(await said("source $dir/old.tcl"), /^[^\n]*use "dbconcat -k k.g q_"\n$/);
});

Deno.test("db gives the corners that an edit of an arb would have", async () => {
  await using m = await mged("in b rpp 0 10 0 20 0 30");
  const second = async (words: string) => (await m.list(`dict get [db ${words}] V2`)).map(Number);
  assertClose(await second("move_arb_edge b 1 {12 0 5}"), [12, 20, 5]);
  assertClose(await second("move_arb_face b 1 {12 0 5}"), [12, 20, 0]);
  assertClose(await second("rotate_arb_face b 1 1 {0 0 10}"), [6.47346, 20, 0], 1e-6);
  await m.refuses("db move_arb_face b 7 {0 0 0}", /no face 7/);
});

Deno.test("attr list and mater -d get take choices in braces", async () => {
  await using m = await mged(
    "in s sph 0 0 0 1; attr set s ab 1 ac 2 ad 3; mater -d set 1,7.8,steel 2,2.7,alu 3,1,water",
  );
  assert.equal(await m.words("attr list s {a{b,d}}"), "ab ad");
  assert.equal(await m.words("attr list s * {{2,3}}"), "ac=2 ad=3");
  assert.equal(await m.words("mater -d get {{st*,water}}"), "1 7.8 steel 3 1 water");
  assert.equal(await m.words("mater -d get --id {{2,9}}"), "2 2.7 alu");
});

Deno.test("edit refuses an uneven scale of a radius where no volume would show the fault", async () => {
  await using s = await mged("in rod part 0 0 0 0 0 10 2 2; make -s 10 blob metaball");
  await s.refuses("edit scale 2 0.5 1 rod", /cannot be scaled unevenly/);
  await s.refuses("edit scale 2 1 1 blob", /cannot be scaled unevenly/);
});
