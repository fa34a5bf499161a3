import assert from "node:assert/strict";
import { BilletError, Database, repairDatabase } from "../../mod.ts";
import { adjustTclForm, getTclForm, putTclForm } from "../../api/geometry/database/tcl_form.ts";
import { Shell } from "../../api/shell/mod.ts";
import { scratch } from "../support/scratch.ts";
import {
  ball,
  contents,
  contentsOf,
  EVERY_TYPE,
  failure,
  group,
  modelOf,
  recordOffsets,
  seeded,
  TCL_FORMS,
} from "./support.ts";

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const MOVED = IDENTITY.with(3, 8);
const CUBE = [1, 1, 1, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 2, 2, 0, 2, 2, 2, 2, 0, 2, 2];
const TORUS = [0, 0, 0, 0, 0, 2, 10, 0, 0, 0, 10, 0, ...Array(12).fill(0)];
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0, ...Array(21).fill(0)];
const CURVE = [5, 5, 5, 1, 0, 0, 0, 1, 0, ...Array(15).fill(0)];
const FIELD = 'dfile="hills.dat" fmt="nus" w=3 n=2 v=1,2,3 xlen=10 ylen=4 file2mm=0.5';

const OLD_ASC = `I 4 v4
Old model
S 20 cube 0 ${CUBE.join(" ")}
S 16 ring 0 ${TORUS.join(" ")}
C Y part 1000 0 2 0 3 100 1 10 20 30 1 1 1
plastic
sh=4 c=1,2,3
M u cube ${IDENTITY.join(" ")} 0
M - ring ${MOVED.join(" ")} 0
m 0 1 99 255 0 0
P sheet
Q 3 ${TRIANGLE.join(" ")}
A 21 curves 1 3 1 1 0 0 0 0 0 0
B 22 1 1 ${CURVE.join(" ")}
s hf field ${FIELD}
`;

/** The model of {@linkcode OLD_ASC} as binary v4. Whole numbers take 16 bits, lists are floats, bytes are as given. */
function v4(littleEndian: boolean): Uint8Array {
  const records: Record<number, string | number | number[] | Uint8Array>[] = [
    { 0: "I\x04v4", 8: "Old model" },
    { 0: "S\x14cube", 20: CUBE },
    { 0: "S\x10ring", 20: TORUS },
    {
      0: "CRpart",
      18: 1000,
      26: 3,
      28: 100,
      30: Uint8Array.of(1, 10, 20, 30),
      34: "plastic",
      66: "sh=4 c=1,2,3",
      126: "\x01",
    },
    { 0: "Mu", 18: "cube", 36: IDENTITY },
    { 0: "M-", 18: "ring", 36: MOVED },
    { 0: "m", 2: 1, 4: 99, 6: Uint8Array.of(255, 0, 0) },
    { 0: "P\0sheet" },
    { 0: "Q\x03", 4: TRIANGLE },
    { 0: "A\x15curves", 18: 1, 20: 3, 22: 1, 24: 1 },
    { 0: "B\x16", 2: 1, 4: 1, 8: CURVE },
    { 0: "s\0field", 18: "hf", 34: FIELD },
  ];
  const file = new Uint8Array(128 * (records.length + 7));
  records.forEach((fields, index) => {
    for (const [offset, value] of Object.entries(fields)) {
      const view = new DataView(file.buffer, 128 * index + Number(offset));
      if (typeof value === "number") view.setInt16(0, value, littleEndian);
      else if (Array.isArray(value)) value.forEach((number, at) => view.setFloat32(4 * at, number, littleEndian));
      else file.set(typeof value === "string" ? new TextEncoder().encode(value) : value, view.byteOffset);
    }
  });
  return file;
}

/** Opens some contents under a name that says nothing of their format. */
async function opened(content: string | Uint8Array): Promise<Database> {
  using files = scratch();
  Deno.writeFileSync(files.path("model"), typeof content === "string" ? new TextEncoder().encode(content) : content);
  return await Database.open(files.path("model"));
}

async function asV5(content: string): Promise<Uint8Array> {
  using files = scratch(), db = await opened(content);
  await db.saveAs(files.path("a.g"));
  return Deno.readFileSync(files.path("a.g"));
}

Deno.test("v4 in both byte orders and the old .asc form give the same model", async () => {
  using db = await opened(OLD_ASC);
  assert.deepEqual([db.format, db.title, db.units], ["asc", "Old model", 25.4]);
  assert.deepEqual(db.colorTable, [{ low: 1, high: 99, color: [255, 0, 0] }]);
  assert.deepEqual(Object.fromEntries(db.list().map((name) => [name, getTclForm(db, name)])), {
    cube: "arb8 V1 {1 1 1} V2 {3 1 1} V3 {3 3 1} V4 {1 3 1} V5 {1 1 3} V6 {3 1 3} V7 {3 3 3} V8 {1 3 3}",
    curves: "ars NC 1 PPC 3 C0 {{5 5 5} {6 5 5} {5 6 5}}",
    field: "dsp file hills.dat name hills.dat src f w 3 n 2 sm 0 cut l stom {5 0 0 1 0 4 0 2 0 0 0.5 3 0 0 0 1}",
    part: "comb region yes id 1000 los 100 GIFTmater 3 rgb {10 20 30} shader {plastic {sh 4 c {1 2 3}}} inherit yes " +
      `tree {- {l cube} {l ring {${MOVED.join(" ")}}}}`,
    ring: "tor V {0 0 0} H {0 0 1} r_a 10 r_h 2",
    sheet: "bot mode volume orient no flags {} V {{0 0 0} {1 0 0} {0 1 0}} F {{0 1 2}}",
  });
  for (const littleEndian of [true, false]) {
    using binary = await opened(v4(littleEndian));
    assert.deepEqual([binary.format, contents(binary)], ["v4", contents(db)]);
    assert.throws(() => binary.delete("cube"), failure("read-only", /run: billet convert \S+model \S+model\.g$/));
  }
});

Deno.test("dbupgrade rewrites a v4 file, and keeps the original", async () => {
  using files = scratch();
  const [path, backup] = [files.path("old.g"), files.path("old.g.R4.g")];
  Deno.writeFileSync(path, v4(false), { mode: 0o600 });
  Deno.writeTextFileSync(backup, "an earlier one");
  await using shell = await Shell.open({ onOutput: () => {} });
  await shell.openDatabase(path);
  await assert.rejects(shell.evaluate("dbupgrade"), /more arguments needed/);
  await assert.rejects(shell.evaluate("dbupgrade upgrade"), /already exists/);
  assert.equal(await shell.evaluate("dbupgrade cancel; dbversion"), "4");
  Deno.removeSync(backup);
  assert.equal(
    await shell.evaluate("dbupgrade -f; dbupgrade upgrade; kill cube; list [dbversion] [units -s] [title]"),
    "5 in {Old model}",
  );
  assert.deepEqual(Deno.readFileSync(backup), v4(false));
  assert.equal(Deno.statSync(backup).mode, Deno.statSync(path).mode);
});

Deno.test("every type prints the Tcl form that it was read from", async () => {
  using db = await opened(EVERY_TYPE);
  for (const form of TCL_FORMS) assert.equal(getTclForm(db, form.split(" ")[0]), form);
  using scene = db.scene("nmg");
  assert.deepEqual(scene.shoot([-1, 1, 1], [1, 0, 0]).map((hit) => [hit.in, hit.out].map(Math.round)), [[1, 3]]);
});

Deno.test("adjust changes single items, and names a bad key or value", () => {
  using db = modelOf({ part: group("a") });
  putTclForm(db, "p", "PIPE", ["V0", "0 0 0", "O0", "2", "V1", "0 0 5"]);
  adjustTclForm(db, "p", ["I1", "1"]);
  assert.equal(getTclForm(db, "p"), "pipe V0 {0 0 0} O0 2 I0 0 R0 0 V1 {0 0 5} O1 2 I1 1 R1 0");
  assert.throws(() => adjustTclForm(db, "p", ["V0", "1 2"]), failure("invalid-argument", /p: V0: expected 3 numbers/));
  assert.throws(() => adjustTclForm(db, "p", ["V9", "1 2 3"]), failure("invalid-argument", /no key "V9"/));
  assert.throws(() => adjustTclForm(db, "part", ["id", "1"]), failure("invalid-argument", /only a region has id/));
  assert.throws(() => adjustTclForm(db, "part", ["tree", "u {l a}"]), failure("invalid-argument", /expected a node/));
  assert.match(adjustTclForm(db, "part", ["tree", `l a {${IDENTITY.with(1, 1).join(" ")}}`])[0], /matrix of a skews/);
});

Deno.test("an .asc file keeps everything, and its text stays text", async () => {
  using files = scratch(), db = await opened(await asV5(EVERY_TYPE)), copy = Database.inMemory({ units: 7 });
  const awkward = ["a b", "}{", "[exit]", "$x", "line\nbreak\r", "end\\", '"', "#", "caf\uefe9", "日本"];
  for (const name of db.list()) copy.copy(name, name, { from: db });
  for (const text of awkward) {
    copy.put(text, group(...awkward), { attributes: { [text]: text }, hidden: true });
    copy.put(`raw ${text}`, { type: "pnts", points: [{ position: [1, 2, 3] }] }, { attributes: { note: text } });
  }
  adjustTclForm(copy, "ebm", ["src", "o"]);
  copy.title = awkward.join("");
  copy.colorTable = [{ low: 1, high: 2, color: [3, 4, 5] }];
  assert.match((await copy.saveAs(files.path("a.asc"))).join("\n"), /raw a b \(pnts\) is kept in a comment/);
  assert.deepEqual(await contentsOf(files.path("a.asc")), contents(copy));
});

Deno.test("an .asc file spells arrays as BRL-CAD's put reads them", async () => {
  using files = scratch(), db = Database.inMemory();
  db.put("short", { type: "binunif", data: Uint16Array.of(0x0102) }, { attributes: { note: "kept" } });
  db.put("long", { type: "binunif", data: Uint32Array.of(0x01020304) });
  assert.match((await db.saveAs(files.path("a.asc"))).join("\n"), /^long \(binunif\) is kept in a comment.*$/);
  assert.match(Deno.readTextFileSync(files.path("a.asc")), /^put short binunif T 5 D 0201$/m);
  assert.deepEqual(await contentsOf(files.path("a.asc")), contents(db));
});

Deno.test("an .asc file reads the same as editors save it", async () => {
  for (const text of [OLD_ASC, "title {A}\nput s \\\n  ell V {1 2 3}; attr set s note {two\nlines}\n"]) {
    using plain = await opened(text);
    const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer);
    for (const saved of [`\ufeff\n# note\n\n${text}\n\n# end`.replaceAll("\n", "\r\n"), text.trimEnd(), utf16]) {
      using db = await opened(saved);
      assert.deepEqual(contents(db), contents(plain));
    }
  }
});

Deno.test("a file that cannot be read says why, and is never run", async () => {
  const cases: [string | Uint8Array, RegExp][] = [
    ["", /the file is empty/],
    ["Dear reader", /not a BRL-CAD database/],
    ["title x\n\nexec touch gotcha", /line 3: "exec" is not title/],
    ["title [exec touch gotcha]", /line 1: variables and commands/],
    ["put a ell\nput a ell", /line 2: a already exists/],
    ["put a ell V {1 2 3", /line 1: a brace is never closed/],
    [OLD_ASC.slice(0, 40), /line 3: cube: the line ends too soon/],
    [v4(true).slice(0, 300), /cut off.*billet repair/],
    [(await asV5(EVERY_TYPE)).slice(0, 1000), /cut off.*billet repair/],
  ];
  for (const [content, message] of cases) await assert.rejects(opened(content), failure("format", message));
});

Deno.test("repair salvages every whole object", async () => {
  using files = scratch(),
    db = modelOf({ a: ball(1), b: ball(2), c: ball(3), d: ball(4), e: group("a", "b"), f: ball(5) });
  await db.saveAs(files.path("good.g"));
  const file = Deno.readFileSync(files.path("good.g"));
  const [, , , b, , d] = recordOffsets(file);
  // The header is gone, b is torn, three bytes have been put before d, and f is cut off.
  file.fill(0, 0, 8).fill(0, b, b + 20);
  Deno.writeFileSync(files.path("bad.g"), Uint8Array.of(...file.subarray(0, d), 1, 2, 3, ...file.subarray(d, -9)));
  const { objects, damaged, missing } = await repairDatabase(files.path("bad.g"), files.path("new.g"));
  assert.deepEqual([objects, damaged.length, missing], [4, 4, ["b"]]);
  db.delete("b");
  db.delete("f");
  assert.deepEqual(await contentsOf(files.path("new.g")), contents(db));
  await assert.rejects(repairDatabase(files.path("bad.g"), files.path("new.g")), failure("exists", /already exists/));
  Deno.writeFileSync(files.path("old.g"), v4(false).slice(0, 128 * 3 + 5));
  assert.equal((await repairDatabase(files.path("old.g"), files.path("new.g"), { overwrite: true })).objects, 2);
});

Deno.test("randomly damaged files open or give an error of their own", async () => {
  const random = seeded(3), encoder = new TextEncoder();
  const outcomes = { opened: 0, refused: 0 };
  const isClean = (error: unknown): boolean => error instanceof BilletError && error.code !== "internal";
  for (const original of [await asV5(EVERY_TYPE), v4(true), encoder.encode(OLD_ASC), encoder.encode(EVERY_TYPE)]) {
    for (let round = 0; round < 60; round++) {
      const file = original.slice();
      for (let count = 1 + random(4); count > 0; count--) file[random(file.length)] = random(256);
      try {
        using db = await opened(file);
        outcomes.opened++;
        db.search("-param V -or -above -type arb8");
        db.list().forEach((name) => db.get(name));
      } catch (error) {
        assert.ok(isClean(error), String(error));
        outcomes.refused++;
      }
    }
  }
  assert.ok(outcomes.opened > 20 && outcomes.refused > 20);
});
