import assert from "node:assert/strict";
import { Database, type DatabaseObject, type Member, type MemberOperator } from "../../mod.ts";
import { getTclForm } from "../../api/geometry/database/tcl_form.ts";
import { scratch } from "../support/scratch.ts";
import { ball, contents, contentsOf, EVERY_TYPE, failure, group, modelOf, seeded } from "./support.ts";

Deno.test("every type survives get and put, byte for byte", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("all.asc"), EVERY_TYPE);
  using source = await Database.open(files.path("all.asc"));
  using copy = Database.inMemory();
  for (const name of source.list()) {
    copy.put(name, source.get(name));
    assert.deepEqual(copy.getRaw(name), source.getRaw(name), name);
  }
  assert.ok(Object.is(copy.get("ell", "ell").center[1], -0));
  assert.deepEqual(copy.get("bot", "bot").faces, Uint32Array.of(0, 1, 2));
  assert.deepEqual(copy.get("binunif", "binunif").data, Uint16Array.of(0x0001, 0x0203));
  assert.throws(() => copy.get("tor", "ell"), failure("invalid-argument", /tor is of type tor, not ell/));
});

Deno.test("binary arrays are stored big-endian", () => {
  using db = modelOf({
    a: { type: "binunif", data: Float32Array.of(1) },
    b: { type: "binunif", data: BigInt64Array.of(-2n) },
  });
  assert.deepEqual([db.entry("a")?.minor, ...db.getRaw("a").body], [2, 0x3f, 0x80, 0, 0]);
  assert.deepEqual([db.entry("b")?.minor, ...db.getRaw("b").body], [15, 255, 255, 255, 255, 255, 255, 255, 254]);
  assert.deepEqual(db.get("b"), { type: "binunif", data: BigInt64Array.of(-2n) });
});

Deno.test("a member list reads by the r rule, and keeps its parentheses", () => {
  const members: Member[] = [
    { op: "union", name: "a" },
    { op: "subtract", members: [{ op: "union", name: "b" }, { op: "union", name: "c" }] },
    { op: "intersect", name: "d" },
    { op: "union", name: "e" },
    { op: "xor", name: "f" },
  ];
  using db = modelOf({ tree: { type: "comb", members } });
  assert.equal(getTclForm(db, "tree", "tree"), "u {n {- {l a} {u {l b} {l c}}} {l d}} {^ {l e} {l f}}");
  assert.deepEqual(db.get("tree", "comb").members, members);
});

Deno.test("adding members equals putting the longer list, and can be undone", () => {
  const random = seeded(1);
  const operators: MemberOperator[] = ["union", "union", "subtract", "intersect"];
  for (let round = 0; round < 40; round++) {
    using db = modelOf({ grown: group() });
    const [members, bodies]: [Member[], Uint8Array[]] = [[], []];
    for (let step = 0; step < 5; step++) {
      const added = Array.from({ length: 1 + random(3) }, () => ({ op: operators[random(4)], name: `m${random(9)}` }));
      bodies.push(db.getRaw("grown").body);
      db.addMembers("grown", added);
      members.push(...added);
      using whole = modelOf({ whole: { type: "comb", members } });
      assert.deepEqual(db.getRaw("grown").body, whole.getRaw("whole").body);
      assert.equal(db.entry("grown")?.size, whole.entry("whole")?.size);
    }
    while (bodies.length > 0) assert.deepEqual((db.undo(), db.getRaw("grown").body), bodies.pop());
  }
});

Deno.test("the standard attributes are read under any spelling, and kept while they hold", () => {
  using db = modelOf({ part: group("s") });
  const stored = { Region: "1", ID: "0x10", rgb: "300 2,3", giftmater: "010", aircode: "4", air: "9", note: "x" };
  db.setAttributes("part", stored);
  const { members: _, ...properties } = db.get("part", "comb");
  assert.deepEqual(properties, {
    type: "comb",
    region: true,
    regionId: 16,
    color: [255, 2, 3],
    materialId: 8,
    airCode: 4,
    inherit: false,
  });
  db.put("part", db.get("part"));
  assert.deepEqual(db.attributes("part"), stored);
  db.put("part", { ...group("s"), regionId: 5, color: [1, 2, 3] });
  assert.deepEqual(db.attributes("part"), { note: "x", region_id: "5", color: "1/2/3", rgb: "1/2/3" });
});

Deno.test("what Billet does not interpret stays through copy, rename and compaction", async () => {
  using files = scratch();
  const odd = {
    major: 77,
    minor: 3,
    hidden: true,
    attributes: Uint8Array.of(0xfe, 0, 0xff, 0, 0),
    body: Uint8Array.of(1, 2),
  };
  // A byte that is not UTF-8 reads as U+EF00 plus the byte.
  const latin1 = "caf\uefe9";
  {
    using db = await Database.create(files.path("a.g"));
    db.putRaw("odd", odd);
    db.copy("odd", "twin");
    db.rename("twin", latin1);
    db.put("_DENSITIES", { type: "binunif", data: Int8Array.of(49) }, { hidden: true });
    db.colorTable = [{ low: 1, high: 9, color: [1, 2, 3] }];
    db.delete("odd");
    const [before, size] = [contents(db), Deno.statSync(files.path("a.g")).size];
    db.compact();
    assert.deepEqual(await contentsOf(files.path("a.g")), before);
    assert.ok(Deno.statSync(files.path("a.g")).size < size);
  }
  assert.match(new TextDecoder("latin1").decode(Deno.readFileSync(files.path("a.g"))), /café\0/);
  using db = await Database.open(files.path("a.g"));
  assert.deepEqual(db.getRaw(latin1), odd);
  assert.deepEqual(db.get(latin1), { type: "unknown", major: 77, minor: 3, data: odd.body });
});

Deno.test("settings: a later colour range cuts into earlier ones", () => {
  using db = Database.inMemory({ title: "Pump", units: 25.4 });
  db.colorTable = [{ low: 0, high: 99, color: [1, 1, 1] }, { low: 10, high: 19, color: [2, 2, 2] }];
  assert.deepEqual([db.title, db.units, db.unitName], ["Pump", 25.4, "in"]);
  assert.equal(db.attributes("_GLOBAL").regionid_colortable, "{0 9 1 1 1} {10 19 2 2 2} {20 99 1 1 1} ");
  for (const units of [0, -1, NaN]) assert.throws(() => db.units = units, failure("invalid-argument", /unit must be/));
});

Deno.test("listings filter, and come in natural order", () => {
  using db = modelOf({
    s10: ball(),
    s2: ball(),
    r: { ...group("s2"), region: true },
    loop: group("loop"),
    data: { type: "binunif", data: Uint8Array.of(1) },
  });
  assert.deepEqual(db.list(), ["data", "loop", "r", "s2", "s10"]);
  assert.deepEqual(db.list({ regions: true, nonGeometry: true }), ["data", "r"]);
  assert.deepEqual(db.list({ primitives: true, tops: true }), ["s10"]);
  assert.deepEqual(db.list({ combinations: true }), ["loop", "r"]);
  assert.deepEqual(db.list({ cyclic: true }), ["loop"]);
  assert.deepEqual(db.list({ hidden: true, pattern: "[!a-r]*[[:upper:]0]" }), ["_GLOBAL", "s10"]);
  assert.deepEqual(db.tops(), ["r", "s10"]);
});

Deno.test("referrers follow every kind of edit", () => {
  using db = modelOf({ a: group("s", "s"), b: group() });
  assert.deepEqual(db.referrers("s"), ["a"]);
  db.addMembers("b", [{ name: "s" }]);
  db.rename("a", "c");
  assert.deepEqual(db.referrers("s"), ["b", "c"]);
  db.undo();
  db.undo();
  assert.deepEqual(db.referrers("s"), ["a"]);
});

Deno.test("a bad edit names its cause and changes nothing", () => {
  using db = modelOf({ wheel: ball(), axle: ball() });
  const before = contents(db);
  const refused: [string, unknown, RegExp][] = [
    ["a/b", ball(), /a\/b cannot be a name/],
    ["x", { ...ball(), center: [NaN, 0, 0] }, /x: center must be finite/],
    ["x", { type: "tor", center: [0, 0, 0] }, /x: missing field `normal`/],
    ["x", { type: "bot", vertices: [0, 0, 0], faces: [0, 0, 1] }, /face 0 uses 1/],
    ["x", { ...group("a"), color: [999, 0, 0] }, /0 to 255/],
    ["x", { type: "comb", members: [{ name: "a", matrix: [1] }] }, /16 numbers/],
  ];
  for (const [name, object, message] of refused) {
    assert.throws(() => db.put(name, object as DatabaseObject), failure("invalid-argument", message));
  }
  assert.throws(
    () => db.put("wheel", ball(5), { attributes: { "": "x" } }),
    failure("invalid-argument", /needs a name/),
  );
  assert.throws(() => db.get("whele"), failure("not-found", /did you mean wheel/));
  assert.throws(() => db.rename("wheel", "axle"), failure("exists", /axle already exists/));
  assert.deepEqual(contents(db), before);
  db.close();
  assert.throws(() => db.list(), failure("closed", /closed/));
});
