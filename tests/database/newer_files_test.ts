/** Files from versions of BRL-CAD that know more than Billet does. */
import assert from "node:assert/strict";
import { Database, edit, Shell } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";

/** Big-endian bytes: a string is its letters, a bigint a word, and a number a double. */
function bytesOf(...parts: (string | bigint | number)[]) {
  return Uint8Array.from(parts.flatMap((part) => {
    if (typeof part === "string") return [...new TextEncoder().encode(part)];
    return [...new Uint8Array((typeof part === "bigint" ? Uint32Array.of(Number(part)) : Float64Array.of(part)).buffer)]
      .reverse();
  }));
}

Deno.test("an .asc file may hold points of every type", async () => {
  using files = scratch();
  const forms = [
    "pnts count 2 type 0 scale 1 data { {0 0 0} {1 1 1} }",
    "pnts count 1 type 7 scale 0 data { {1 2 3 1 0.5 0 4 0 0 1} }",
    "pnts count 1 type 4 scale 0 data { {1 2 3 0 1 0} }",
  ];
  Deno.writeTextFileSync(files.path("a.asc"), forms.map((form, at) => `put p${at} ${form}\n`).join(""));
  using database = await Database.open(files.path("a.asc"));
  await using shell = await Shell.open({ database });
  assert.deepEqual(database.warnings, []);
  assert.deepEqual(database.get("p1", "pnts").points, [{
    position: [1, 2, 3],
    color: [1, 0.5, 0],
    size: 4,
    normal: [0, 0, 1],
  }]);
  for (const [at, form] of forms.entries()) assert.equal(await shell.call("get", `p${at}`), form);
});

Deno.test("an object that is not understood is kept, with a warning, and costs nothing else", async () => {
  using files = scratch();
  const strange = ["put a gyroid V {0 0 0} note {[exit] $x}", "put b sph V {0 0 0} tilt 3", "put c pnts type 9"];
  const rest =
    "attr set a owner me\nput s sph A {1 0 0} B {0 1 0} C {0 0 1}\nput r comb region yes tree {u {l s} {l a}}";
  Deno.writeTextFileSync(files.path("a.asc"), [...strange, rest].join("\n"));
  using db = await Database.open(files.path("a.asc"));
  assert.deepEqual(db.warnings.map((warning) => /^(.): .*it is kept/.exec(warning)?.[1]), ["a", "b", "c"]);
  assert.deepEqual([db.list(), db.attributes("a")], [["a", "b", "c", "r", "s"], { owner: "me" }]);
  assert.throws(() => db.scene("r"), { code: "unsupported", message: /not understood/ });
  await db.saveAs(files.path("b.g"));
  using copy = await Database.open(files.path("b.g"));
  await copy.saveAs(files.path("c.asc"));
  assert.deepEqual(Deno.readTextFileSync(files.path("c.asc")).match(/^put [abc] .*/gm), strange);
});

Deno.test("many changes of attributes in an .asc file have the effect of making each in turn", async () => {
  using files = scratch();
  const lines = [
    "put g comb",
    "attr set g a 1 b 2 c 3",
    "title x",
    "attr set g d 4 b 5",
    "attr rm g a d",
    "attr set g e 6 a 7",
  ];
  Deno.writeTextFileSync(files.path("a.asc"), lines.join("\n"));
  using db = await Database.open(files.path("a.asc"));
  assert.equal(Object.entries(db.attributes("g")).join(" "), "b,5 c,3 e,6 a,7");
  Deno.writeTextFileSync(files.path("b.asc"), "put g comb\nattr set h a 1\ntitle x");
  await assert.rejects(Database.open(files.path("b.asc")), /line 2: there is no object named h/);
});

Deno.test("the trailer of a datum or an annot is kept, and its axes move with the object", () => {
  using db = Database.inMemory();
  const datum = (x: number[], y: number[], size: number) =>
    bytesOf(1n, 7n, 0, 0, 0, 0, 0, size, 1, "DAT2", 1n, 1n, 4n, 0n, 0n, 0, ...x, ...y, 3 * size, size, 1n, 2n, "Abc");
  const annot = (x: number[], y: number[]) =>
    bytesOf(
      0,
      0,
      0,
      2n,
      1n,
      0,
      0,
      5,
      0,
      "lseg",
      0n,
      1n,
      0n,
      "ANT2",
      1n,
      1n,
      ...x,
      ...y,
      0n,
      "ANP2",
      1n,
      1n,
      0n,
      0n,
      0n,
      1,
      0,
      0,
      1,
    );
  const turnAndDouble = [0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.5];
  for (const [name, minor, body] of [["d", 44, datum], ["a", 42, annot]] as const) {
    db.putRaw(name, {
      major: 1,
      minor,
      hidden: false,
      attributes: new Uint8Array(),
      body: body([1, 0, 0], [0, 1, 0], 1),
    });
    db.put(name, db.get(name));
    edit.transformObject(db, name, turnAndDouble);
    assert.deepEqual(db.getRaw(name).body, body([0, 2, 0], [-2, 0, 0], 2));
  }
  assert.deepEqual([...db.wireframe("a").lines], [0, 0, 0, 0, 10, 0]);
  const { entries, trailer } = db.get("d", "datum");
  db.put("d", { type: "datum", entries: [...entries, ...entries], trailer });
  assert.equal(db.get("d", "datum").trailer, undefined);
});
