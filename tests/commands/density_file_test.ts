import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as edit from "../../api/geometry/edit/mod.ts";
import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";

const TABLE = [{ id: 1, density: 7.82, name: "Carbon Steel" }, { id: 5, density: 1.19, name: "Rubber, Härd" }];
const PLAIN = "# table\n5  1.19 Rubber, Härd # soft is 0.93\n\n1\t7.82\tCarbon Steel\n";
const EXCEL = "Id;Density (g/cm³);Name\r\n1;7,82;Carbon Steel\r\n5;1,19;Rubber, Härd\r\n;;\r\n";

Deno.test("a density file gives the same table however it was saved", () => {
  const forms = {
    plain: PLAIN,
    excel: EXCEL,
    commas: '1,7.82,Carbon Steel\n5,1.19,"Rubber, Härd"',
    unquoted: "id,density,name\n1, 7.82, Carbon Steel\n5, 1.19, Rubber, Härd\n",
    quotedDecimals: '"1","7,82","Carbon Steel"\r"5","1,19","Rubber, Härd"\r',
    tabsAndCommas: "ID\tDensity\tMaterial\n1\t7,82\tCarbon Steel\n5\t1,19\tRubber, Härd\n",
    reordered: 'Materials 2024\nName,Material ID,Density,Source\nCarbon Steel,1,7.82,a\n"Rubber, Härd",5,1.19,b\n',
    repeated: `1 2.7 Aluminium\n${PLAIN}`,
    bom: Buffer.from(`\ufeff${PLAIN}`),
    utf16: Buffer.from(`\ufeff${EXCEL}`, "utf16le"),
    utf16BigEndian: Buffer.from(`\ufeff${EXCEL}`, "utf16le").swap16(),
    utf16NoMark: Buffer.from(PLAIN, "utf16le"),
    windows: Buffer.from(EXCEL, "latin1"),
    written: edit.formatDensities(TABLE),
  };
  for (const [name, form] of Object.entries(forms)) {
    assert.deepEqual(edit.parseDensities(form), { densities: TABLE, faults: [] }, name);
  }
});

Deno.test("a line that cannot be read is named, and the rest loads", () => {
  for (
    const [line, why] of Object.entries({
      "2 heavy Lead": /density must be a number/,
      "2 -1 Lead": /density must be a number/,
      "-2 11 Lead": /id must be a whole number/,
      "2 11.3": /name is missing/,
      "2,11,34,Lead": /one number or two columns/,
    })
  ) {
    const { densities, faults } = edit.parseDensities(`1 7.82 Carbon Steel\n${line}\n`);
    assert.deepEqual(densities, [TABLE[0]]);
    assert.equal(faults.length, 1);
    assert.match(faults[0], /^line 2: /);
    assert.match(faults[0], why);
  }
  assert.deepEqual(edit.parseDensities("id,density (kg/m3),name\n1,7820,Steel"), {
    densities: [],
    faults: ["line 1: densities must be in g/cm³, not kg/m3"],
  });
});

Deno.test("a region's density comes from a file, else the table, and a material object wins", () => {
  using db = Database.inMemory();
  using files = scratch();
  edit.setDensities(db, TABLE);
  db.put("lead", { type: "material", materialName: "Lead", physical: { density: "11.34", id: "9" } });
  const densityOf = edit.regionDensities(db);
  assert.equal(densityOf({ materialId: 5 })?.density, 1.19);
  assert.equal(densityOf({ materialId: 5, materialName: "lead" })?.density, 11.34);
  assert.equal(densityOf({ materialId: 5, materialName: "free text" })?.density, 1.19);
  assert.equal(densityOf({ materialId: 9 })?.name, "Lead");
  assert.equal(densityOf({ materialId: 2 }), undefined);
  Deno.writeTextFileSync(files.path("other"), "5 2.7 Aluminium\n");
  assert.equal(edit.regionDensities(db, { file: files.path("other") })({ materialId: 5 })?.density, 2.7);
});

Deno.test("a map file may use any separator and quotes, and a bad line is named", () => {
  const map = edit.parseMaterialMap(
    'Name,Material\nsteel "Carbon Steel"\r\n"mild steel" = Carbon Steel\ntyre;Rubber, Härd\n',
    TABLE,
  );
  assert.deepEqual([...map], [["steel", "Carbon Steel"], ["mild steel", "Carbon Steel"], ["tyre", "Rubber, Härd"]]);
  assert.throws(() => edit.parseMaterialMap("a,Carbon Steel\nb,Gold", TABLE), /line 2 .*density table/);
  assert.throws(() => edit.parseMaterialMap("a,Carbon Steel\na,Rubber, Härd", TABLE), /line 2 .*mapped twice/);
});
