import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { UNITS } from "../../ffi/unit_table.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { mged } from "./support.ts";

const PART =
  "title Part; make e extrude; in s sph 0 0 0 1; r s.r u s u e; attr set s k v; in spare sph 0 0 0 2; keep $dir/part.g s.r";

Deno.test("keep takes a tree with its sketches, and appends", async () => {
  await using m = await mged(PART);
  assert.match(await m.run("keep $dir/part.g spare; keep -R $dir/top.g s.r; keep $dir/part.g s"), /Appending/);
  using part = await Database.open(m.path("part.g"), { readOnly: true });
  using top = await Database.open(m.path("top.g"), { readOnly: true });
  assert.deepEqual([part.title, part.list(), top.list()], ["Parts of: Part", ["e", "s", "s.r", "skt_0", "spare"], [
    "s.r",
  ]]);
  assert.deepEqual(part.getRaw("s"), m.db.getRaw("s"));
  await m.refuses("keep $dir/none.g nothing", /nothing/);
  assert.throws(() => Deno.statSync(m.path("none.g")));
});

Deno.test("dup, dbconcat and cat bring in another file", async () => {
  await using m = await mged(PART);
  assert.match(await m.run("dup $dir/part.g"), /4 duplicate names/);
  assert.match(await m.run("dup $dir/part.g p_"), /0 duplicate names/);
  assert.equal(
    await m.words("dbconcat $dir/part.g p_; list [lt p_s.r] [get p_e S] [attr get p_s k]"),
    "u p_s u p_e p_skt_0 v",
  );
  assert.equal(await m.words("dbconcat -s $dir/part.g _s; lt s.r_s"), "u s_s u e_s");
  assert.equal(await m.words("dbconcat $dir/part.g; lt 1_s.r"), "u 1_s u 1_e");
  await m.run("adjust s V {9 9 9}; kill s.r");
  assert.match(await m.run("cat $dir/part.g"), /skipped s,/);
  assert.equal(await m.words("list [get s V] [lt s.r]"), "9 9 9 u s u e");
  assert.equal(await m.words("dbconcat -O -t $dir/part.g; list [get s V] [title]"), "0 0 0 Parts of: Part");
  await m.refuses("dbconcat $dir/nothing.g", /nothing\.g/);
});

Deno.test("opendb, closedb and garbage_collect", async () => {
  await using m = await mged(
    "opendb $dir/new.g y; for {set i 0} {$i < 50} {incr i} {in s$i sph 0 0 0 1}; mater -d set 1,0.001,Water",
  );
  assert.equal(await m.run("opendb $dir/new.g; opendb"), m.path("new.g"));
  assert.equal(await m.run("mater -d source"), `${m.path("new.g")}\n`);
  await assert.rejects(m.run("opendb $dir/nothing.g"), /nothing\.g/);
  await assert.rejects(m.run("keep $dir/new.g s1"), /is the open database/);
  await m.run("closedb; opendb $dir/new.g; kill {*}[match s?*0] {*}[match s?]");
  const before = Deno.statSync(m.path("new.g")).size;
  await m.run("garbage_collect; closedb");
  assert.ok(Deno.statSync(m.path("new.g")).size < before);
  await assert.rejects(m.run("ls"), /no database is open/);
  assert.equal(await m.words("opendb $dir/new.g; list [llength [ls]] [mater -d get *]"), "36 1 0.001 Water");
});

Deno.test("units takes names, plurals and multiples", async () => {
  await using m = await mged();
  for (
    const [word, name] of Object.entries({
      inches: "in",
      IN: "in",
      feet: "ft",
      metres: "m",
      Mm: "Mm",
      "10mm": "cm",
      "2.5in": "63.5mm",
    })
  ) {
    assert.equal(await m.run(`units ${word}; units -s`), name);
  }
  await m.refuses("units parsnip", /not a unit/);
});

Deno.test("units changes for the session on a database that cannot be written", async () => {
  await using m = await mged("in s sph 0 0 0 20; keep $dir/a.g s");
  await m.shell.openDatabase(m.path("a.g"), { readOnly: true });
  assert.match(await m.run("units cm; l s"), /A \(2, 0, 0\)/);
  await assert.rejects(m.run("kill s"), /read-only|reading/);
});

Deno.test("bo reads and writes a binary object", async () => {
  await using m = await mged();
  const bytes = new Uint8Array(Uint16Array.of(1, 2, 60000).buffer);
  Deno.writeFileSync(m.path("in"), bytes);
  await m.run("bo -i u S heights $dir/in; bo -o $dir/out heights");
  assert.deepEqual(m.db.get("heights", "binunif").data, Uint16Array.of(1, 2, 60000));
  assert.deepEqual(Deno.readFileSync(m.path("out")), bytes);
});

Deno.test("edcodes and edcolor go through the user's editor", { ignore: Deno.build.os === "windows" }, async () => {
  using files = scratch();
  const input = "in s sph 0 0 0 1\nr a.r u s\ncolor 1000 2000 1 2 3\nedcodes a.r\nedcolor\nwhatid a.r\nprcolor\n";
  const env = { VISUAL: "sed -i s/^1000/1500/" };
  const { stdout, stderr } = await billet(["mged", "-c", files.path("a.g")], { input, env });
  assert.match(stdout, /1 region updated\n1500\n 1500\.\.2000 /, stderr);
});

Deno.test("sync puts every change in the file", async () => {
  await using m = await mged("opendb -c $dir/a.g; in late.s sph 0 0 0 1; sync; file copy $dir/a.g $dir/copy.g");
  assert.equal(await m.run("opendb $dir/copy.g; get late.s A"), "1 0 0");
});

Deno.test("every unit means the same to `units`, to an .asc file and to the API", async () => {
  await using m = await mged();
  for (const name of [...UNITS.flatMap(([, ...names]) => names), "Furlongs", "millimetres", "MM", "2.5in"]) {
    Deno.writeTextFileSync(m.path("in.asc"), `title t\nunits ${name}\n`);
    await m.run(`units ${name}; dump $dir/out.asc`);
    using read = await Database.open(m.path("in.asc"), { readOnly: true });
    using again = await Database.open(m.path("out.asc"), { readOnly: true });
    assert.deepEqual([read.units, again.units], [m.db.units, m.db.units], name);
    assert.equal(read.unitName ?? "63.5mm", await m.run("units -s"));
  }
});
