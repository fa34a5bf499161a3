import assert from "node:assert/strict";
import * as edit from "../../api/geometry/edit/mod.ts";
import { Database, type Member } from "../../api/geometry/mod.ts";
import { assertClose, mged, rayStretches, snapshot } from "./support.ts";

const PARTS = `in a sph 0 0 0 9; in b rpp 0 9 0 9 0 9; in c rcc 0 0 -9 0 0 30 3
  r a.r u a - c; r b.r u b + a u c; g pair a.r b.r`;

Deno.test("r, g, i, comb and c build MGED's trees and codes", async () => {
  await using m = await mged(PARTS);
  assert.equal(await m.words("get b.r"), "comb region yes id 1001 los 100 GIFTmater 1 tree u n l b l a l c");
  assert.equal(await m.words("r b.r - a; get b.r tree"), "u n l b l a - l c l a");
  assert.equal(await m.words("i b pair -; lt pair"), "u a.r u b.r - b");
  assert.equal(await m.words("c x (a u b) - c; get x tree"), "- u l a l b l c");
  assert.equal(await m.words("lt x"), "u a - c u b - c");
  assert.equal(
    await m.words("regdef 7 0 50 3; c -r x; list [get x id] [get x los] [regdef]"),
    "7 50 ident 8 air 0 los 50 material 3",
  );
  assert.equal(await m.words("comb -r y u a u missing; list [get y region] [lt y]"), "yes u a");
  assert.match(m.warnings.join(), /missing does not exist/);
  await m.refuses("r z u missing", /none of its members/);
  await m.refuses("r pair u a", /pair is not a region/);
  await m.refuses("r z * a", /operator must be/);
  await m.refuses("g a b", /a.*not a comb/);
  await m.refuses("comb -S y u a", /already exists/);
});

Deno.test("get_comb and put_comb round-trip, in the manual's order and today's", async () => {
  await using m = await mged(
    `${PARTS}; in {a b} sph 0 0 0 1; r b.r - {a b}; mater b.r plastic 1 2 3 1; arced b.r/a matrix rarc rot 1 2 3`,
  );
  assert.deepEqual((await m.list("get_comb b.r")).slice(0, 9), [
    "b.r",
    "Yes",
    "1001",
    "0",
    "1",
    "100",
    "1 2 3",
    "plastic",
    "Yes",
  ]);
  await m.run("put_comb copy {*}[lrange [get_comb b.r] 1 end]");
  assert.deepEqual(m.db.get("copy"), m.db.get("b.r"));
  await m.run('put_comb one No "0 220 220" plastic No "u a\\n- b"; put_comb two {0 220 220} plastic No {u a - b} No');
  assert.deepEqual(m.db.get("one"), m.db.get("two"));
  assert.equal(await m.words("get_comb one"), "one No 0 220 220 plastic No u a - b");
  assert.equal(
    await m.words("put_comb two {} {} 0 {u c} y 5 0 2 90; get two"),
    "comb region yes id 5 los 90 GIFTmater 2 tree l c",
  );
  await m.refuses("put_comb one No {} {} No {u a 1 2 3}", /16 numbers/);
});

Deno.test("renaming reaches references only when it should", async () => {
  await using m = await mged(`${PARTS}; make e extrude`);
  assert.equal(await m.words("mv c d; lt a.r"), "u a - c");
  assert.equal(await m.words("mv d c; mvall c d; lt a.r"), "u a - d");
  assert.equal(await m.words("prefix p_ a a.r; list [lt p_a.r] [lt pair]"), "u p_a - d u p_a.r u b.r");
  assert.equal(await m.words("mvall skt_0 outline; get e S"), "outline");
  Deno.writeTextFileSync(m.path("map"), "# old new\r\nd c\r\np_a a\r\n");
  assert.equal(await m.words("mvall -f $dir/map; lt p_a.r"), "u a - c");
  await m.refuses("mvall a b", /b already exists/);
  assert.equal(
    await m.words("make_name -s 5; in w6 sph 0 0 0 1; list [make_name w] [make_name w] [make_name a@@b@c]"),
    "w5 w7 a@b8c",
  );
});

Deno.test("deleting takes out just what was asked for", async () => {
  await using m = await mged(`${PARTS}; g other b.r`);
  await m.refuses("rm pair c", /c is not a member/);
  await m.run("killtree b.r; kill nothing _GLOBAL");
  assert.equal(m.warnings.length, 3);
  assert.equal(await m.words("killtree pair; lsort [match *]"), "_GLOBAL a b b.r c other");
  assert.equal(await m.words("undo; killtree -f pair; list [ls] [lt other]"), "other/ u b.r");
  assert.equal(await m.words("undo; killtree -a pair; list [ls] [lt other]"), "other/");
  assert.equal(await m.words("undo; killall b; lt b.r"), "u a u c");
  assert.equal(await m.words("rm a.r a; lt a.r"), "u c");
  assert.ok(m.db.has("_GLOBAL"));
});

Deno.test("each command is one step for undo", async () => {
  await using m = await mged(`${PARTS}; arced pair/a.r matrix rarc translate 1 2 3`);
  const before = snapshot(m.db);
  const commands = [
    "killall c",
    "killtree -a pair",
    "mvall a z",
    "prefix x a b",
    "xpush pair",
    "comb -w -r pair",
    "comb -l pair",
    "hide a b",
  ];
  for (
    const command of [
      ...commands,
      "attr set *.r k v",
      "make e extrude",
      "mirror pair m x",
      "track 9 -9 2 2 -15 4 1 15 4 1 0 1 .3",
    ]
  ) {
    await m.run(command);
    assert.notDeepEqual(snapshot(m.db), before, command);
    m.db.undo();
    assert.deepEqual(snapshot(m.db), before, command);
  }
});

Deno.test("push and xpush remove the matrices and move nothing", async () => {
  await using m = await mged(`${PARTS}; g one a.r; arced one/a.r matrix rarc rot 10 20 30; g top pair one
    arced top/one matrix rarc scale_about 5 0 0 1.5; arced top/pair matrix rarc translate -12 0 0; g outside b.r`);
  const rays = () => ["top", "outside"].map((name) => rayStretches(m.db, name));
  const before = rays(),
    matrices = (top: string) =>
      edit.solidPaths(m.db, top).filter(({ matrix }) => matrix.join() !== edit.scaling(1).join());
  await m.run("xpush top");
  assertClose(rays(), before, 1e-6);
  assert.deepEqual(matrices("top"), []);
  assert.equal(await m.words("lt pair"), "u a.r_01 u b.r_01");
  await m.run("g placed outside; arced placed/outside matrix lmul rot 0 45 0");
  const placed = rayStretches(m.db, "placed");
  await m.run("push placed");
  assertClose(rayStretches(m.db, "placed"), placed, 1e-6);
  assert.deepEqual(matrices("placed"), []);
});

Deno.test("comb wraps, flattens and lifts without changing the shape", async () => {
  await using m = await mged(
    `${PARTS}; g keeps a.r; g inner a c; g outer inner b; arced outer/inner matrix rarc translate 9 0 0`,
  );
  const shape = (
    name: string,
  ) => (m.db.put("whole", { type: "comb", region: true, members: [{ name }] }), rayStretches(m.db, "whole"));
  const before = [shape("outer"), shape("pair")];
  m.db.delete("whole");
  assert.equal(await m.words("comb -f outer; list [lt outer] [exists inner]"), "u a u c u b 0");
  assert.equal(await m.words("comb -l pair; list [lt pair] [ls -r] [lt a.r]"), "u a.r.c u b.r a.r pair u a.r.c");
  assertClose([shape("outer"), shape("pair")], before);
  await m.refuses("comb -f pair", /other than union/);
});

Deno.test("parentheses 20,000 deep are listed and edited", async () => {
  await using m = await mged("in a sph 0 0 0 1; in b sph 0 0 0 2");
  let members: Member[] = [{ name: "a" }];
  for (let depth = 0; depth < 20_000; depth++) members = [{ name: "b" }, { op: "subtract", members }];
  m.db.put("deep", { type: "comb", members });
  assert.match(await m.run("mvall a z; l deep"), /^deep: {2}--\nb - \(b - \(.*z\)+\n$/);
  assert.equal(await m.words("rm deep b; lt deep"), "u z");
});

Deno.test("a deep chain, a cycle and 2^40 paths get an answer or a refusal", () => {
  using db = Database.inMemory();
  db.transaction(() => {
    db.put("chain0", edit.sphere([0, 0, 0], 1));
    db.put("twice0", edit.sphere([0, 0, 0], 1));
    for (let at = 1; at <= 20_000; at++) {
      edit.combine(db, `chain${at}`, [{ name: `chain${at - 1}`, matrix: edit.translation([1, 0, 0]) }]);
    }
    for (let at = 1; at <= 40; at++) {
      edit.combine(db, `twice${at}`, [{ name: `twice${at - 1}` }, { name: `twice${at - 1}` }]);
    }
    edit.combine(db, "loop", [{ name: "loop" }, { name: "twice0" }]);
  });
  for (const top of ["chain20000", "twice40"]) assert.throws(() => edit.regionsBelow(db, [top]), { code: "limit" });
  assert.deepEqual(edit.solidPaths(db, "loop").map(({ path }) => path), ["/loop/twice0"]);
  assert.throws(() => edit.pushWithCopies(db, "loop"), { code: "cycle" });
  assert.deepEqual(edit.pushWithCopies(db, "twice40"), []);
  edit.push(db, ["chain20000"]);
  assert.deepEqual(db.get("chain0", "ell").center, [20_000, 0, 0]);
  assert.equal(edit.privateTree(db, ["twice40"]).length, 40);
});
