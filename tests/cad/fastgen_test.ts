/** FASTGEN4 files. */
import assert from "node:assert/strict";
import { near } from "../grids/support.ts";
import { assertSurvivesDamage, opened } from "./support.ts";

/** Cards from fields that are parted by commas. */
const deck = (text: string) =>
  text.trim().split(/\n\s*/).map((line) => line.split(",").map((it, at) => at ? it.padStart(8) : it.padEnd(8)).join(""))
    .join("\n");

const CORNERS = ["0,0,0", "2,0,0", "2,2,0", "0,2,0", "0,0,2", "2,0,2", "2,2,2", "0,2,2"].map((it, at) =>
  `GRID,${at + 1},,${it}`
);
const MODEL = deck(`
  VEHICLE,Sample
  HOLE,0,1,0,9
  WALL,0,2,0,3
  COMPSPLT,0,1,4,1,0.5
  CHGCOMP,0,1
  $NAME,0,1,,,,,Main box
  SECTION,0,1,2
  CHEX2,1,8,1,2,3,4,5,6,C1
  C1,7,8
  ${CORNERS.join("\n")}
  SECTION,0,9,2
  CSPHERE,1,8,7,,,,,1.0
  SECTION,0,2,2
  CHEX1,1,5,1,2,3,4,5,6,2
  2,7,8
  SECTION,0,3,2
  CCONE2,1,5,1,5,,,,1.0,3
  3,1.0,0.5,5.-1
  SECTION,1,4,1
  CQUAD,1,8,1,2,3,4,0.1,1
  $COMMENT between two cards
  CTRI,2,8,5,6,7,,1.D-1,1
  CLINE,3,7,2,6,,,0.1,0.2
  SECTION,1,5,1
  CSPHERE,1,1,1,,,,0.5,2
  SECTION,1,6,1
  CCONE1,1,1,1,5,,,0.25,1,4
  4,1,1,2
  SECTION,1,7,2
  GRID,11,,0,0,3
  GRID,12,,0,0,4
  CCONE3,1,1,1,5,11,12,,,5
  5,1,,,1,0,0,0.5,0.5
  CBAR,2,1,1,5
  ENDDATA`);

Deno.test("each card gives its solids, with their volumes", async () => {
  using db = await opened("sample.fg4", MODEL);
  const { regions } = await db.facetize("all", { tolerance: 0.02 }), { PI } = Math;
  const wanted = {
    "0xxx_series/Main_box.r": 2,
    "0xxx_series/comp_0002.r": 8 - 0.375 * PI,
    "0xxx_series/comp_0003.r": 1.5 * PI,
    "1xxx_series/comp_1004.r": 0.6 + 0.06 * PI - 0.05 * 0.03 * PI * 3 / 8,
    "1xxx_series/comp_1005.r": 4 * PI / 3 * (8 - 1.5 ** 3),
    "1xxx_series/comp_1006.r": PI * (2 - 0.75 ** 2 * 1.75),
    "1xxx_series/comp_1007.r": PI * (4 - 0.25 / 3 - 0.25),
    "4xxx_series/comp_4001.r": 6 - PI / 6,
  };
  assert.deepEqual(regions.map((it) => it.path.slice(5)), Object.keys(wanted));
  near(Object.values(wanted).map((volume, at) => regions[at].volumeMm3 / 25.4 ** 3 / volume), Array(8).fill(1), 0.003);
  const { regionId, materialId } = db.get("comp_4001.r", "comb");
  assert.deepEqual([db.title, regionId, materialId], ["Sample", 4001, 8]);
  assert.deepEqual(db.warnings, [
    "component 1004 has elements of the materials 7, 8; all of it gets 8",
    "cards that are not read: 1 CBAR from line 41, 1 CHGCOMP from line 5",
  ]);
});

Deno.test("line ends, tabs, case and the file's name change nothing", async () => {
  using plain = await opened("sample.fg4", MODEL);
  const tabbed = MODEL.replace(/^GRID.*/gm, (line) => line.match(/.{8}/g)!.map((it) => it.trim()).join("\t"));
  const texts = {
    "a.fast4": `\ufeff${MODEL.replaceAll("\n", "\r\n\r\n")}`,
    "b.FG": tabbed.replaceAll("GRID", "grid"),
    "c.bulk": MODEL,
  };
  for (const [name, text] of Object.entries(texts)) {
    using db = await opened(name, text);
    assert.deepEqual(db.list().map((it) => db.get(it)), plain.list().map((it) => plain.get(it)), name);
  }
});

Deno.test("a bad card is an error that names its line, and a bad element may be skipped", async () => {
  const refused = (text: string, message: RegExp) => assert.rejects(opened("m.fg4", text), message);
  const lost = MODEL.replace(/GRID +12/, "GRID          13");
  await refused(lost, /line 39: "CCONE3" uses GRID 12, which is not there/);
  using rest = await opened("m.fg4", lost, { skipUnsupported: true });
  assert.deepEqual([rest.has("comp_1007.r"), rest.has("comp_1006.r")], [false, true]);
  await refused(
    deck("SECTION,0,1,2\nGRID,1,,1.0x"),
    /line 2: "GRID" has "1.0x" in columns 25 to 32, which is not a number/,
  );
  using cut = await opened("m.fg4", MODEL.slice(0, MODEL.lastIndexOf("SECTION")));
  assert.match(cut.warnings[0], /no ENDDATA/);
  await refused(deck("SECTION,0,1,3"), /has the mode 3/);
  await refused(deck("SECTION,0,1,2\nCHEX2,1\nENDDATA"), /has no second line/);
  await refused("SECTION,0,1,2\n", /not in fields of eight columns/);
  await assertSurvivesDamage("m.fg4", new TextEncoder().encode(MODEL), "0123456789-. ");
});
