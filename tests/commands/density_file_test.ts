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
      "#N/A,11.3,Lead": /id must be a whole number/,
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
});

Deno.test("columns are chosen by their meaning, and units are converted", () => {
  const [perCubicInch, perCubicFoot] = [16.387064, 28316.846592].map((volume) => 7.82 * volume / 453.59237);
  for (
    const table of [
      "No.,Material ID,Density,Name\n1,2,7.82,Steel",
      "#,MatID,Density,Material Name\n1,2,7.82,Steel",
      ",id,density,name\n0,2,7.82,Steel",
      "Index;Region ID;Material;Density;Name\n1;1000;2;7,82;Steel",
      "No. Material ID Name Density (kg/m3)\n1 2 Steel 7820",
      "id,name,Atom density,Density\n2,Steel,0.0847,7.82",
      "id,name,Density error,Atom density (atoms/b-cm),Mass density (g/cc)\n2,Steel,0.1,0.0847,7.82",
      "id,name,Density (lb/in3),Density (g/cm3)\n2,Steel,0.283,7.82",
      "id,density (20 °C),name\n2,7.82,Steel",
      "Key,Specific gravity,Label\n2,7.82,Steel",
      ...["density_kg_m3", "DensityKgM3", "Density [kg m⁻³]", "rho / kg·m^-3", "Density in g/L", "density (mg/cm3)"]
        .map((heading) => `id,${heading},name\n2,7820,Steel`),
      "id,density (Mg/m3),name\n2,7.82,Steel",
      "id,density (t/mm3),name\n2,7.82e-9,Steel",
      "id,density (g/mm³),name\n2,0.00782,Steel",
      `id,Density pcf,name\n2,${perCubicFoot},Steel`,
      `id,density (pounds per cubic foot),name\n2,${perCubicFoot},Steel`,
      `id,density,unit,name\n2,${perCubicInch},lb/in3,Steel`,
      "id,name,modulus,unit,density,unit\n2,Steel,200,GPa,7820,kg/m3",
      "id,density,name,given in\n2,7820,Steel,kg/m3",
      "id,density,name\n-,kg/m3,-\n2,7820,Steel",
      "id,density,name\n2,7820 kg/m3,Steel",
      "Densities of 2024, in kg/m3\nid,density,name\n2,7820,Steel",
      "All in kg/m3\n2 7820 Steel",
      "# id,density_kg_m3,name\n2,7820,Steel",
      "# converted from kg/m3\n2 7.82 Steel",
      'id,density (kg/m3),name\n2,"7,820.0",Steel',
      "id;density (kg/m3);name\n2;7 820;Steel",
      "2 7820 kg/m3 Steel",
      "2,7820,Steel,kg/m3",
    ]
  ) {
    assert.deepEqual(
      edit.parseDensities(table),
      { densities: [{ id: 2, density: 7.82, name: "Steel" }], faults: [] },
      table,
    );
  }
});

Deno.test("a table that could mean two things is refused, with the cause", () => {
  for (
    const [table, why] of Object.entries({
      "No.,Code,Density,Name\n1,2,7.82,Steel": /"No." and "Code" could each be the material id/,
      "Region ID,Density,Name\n1000,7.82,Steel": /no column holds the material id/,
      "id,Atom density,name\n2,0.0847,Steel": /no column holds a mass density/,
      "id,Min density,Max density,name\n2,7.7,8,Steel": /could each be the density/,
      "id,Density,Density,name\n2,7.82,2.7,Steel": /disagree/,
      "id,density (ton/m3),name\n2,7.82,Steel": /unit .* is not known/,
      "id,density (kN/m3),name\n2,77,Steel": /unit .* is not known/,
      "id,density (10^3 kg/m3),name\n2,7.82,Steel": /unit .* is not known/,
      "id,density,unit,name\n2,7.82,stone,Steel": /"stone" is not a unit/,
      "id;density (kg/m3);name\n2;7.820;Steel": /mark for thousands/,
      "Converted from kg/m3\n2 7.82 Steel": /unit cannot be told/,
      "id,name,density\n2,Steel,7,82": /one number or two columns/,
      "1,2,7.82,Steel": /three numbers/,
    })
  ) {
    const { densities, faults } = edit.parseDensities(table);
    assert.deepEqual(densities, [], table);
    assert.match(faults[0], why);
  }
});

Deno.test("a density in the wrong unit draws a warning, and a stored table is in g/cm³", () => {
  using db = Database.inMemory();
  using files = scratch();
  const [file, warnings] = [files.path("table"), [] as string[]];
  Deno.writeTextFileSync(file, "2 7820 Steel\n3 0.098 Aluminium\n4 0.3 Aluminium foam\n5 0.0012 Air\n");
  edit.regionDensities(db, { file, onWarning: (text) => warnings.push(text) })({ materialId: 2 });
  assert.deepEqual(warnings.map((text) => /^\w+|denser|lighter/g[Symbol.match](text)), [["Steel", "denser"], [
    "Aluminium",
    "lighter",
  ]]);
  Deno.writeTextFileSync(file, "2 7820 kg/m3 Steel\n");
  edit.importDensities(db, file);
  assert.equal(new TextDecoder().decode(db.get("_DENSITIES", "binunif").data as Int8Array), "2\t7.82\tSteel\n");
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

Deno.test("a line that is far too long is a fault, and no row is read without the header that it may be", () => {
  const filler = " ".repeat(1e6), fault = (line) => [`line ${line}: it has 1000024 characters; the limit is 10000`];
  const steel = { id: 1, density: 7.8, name: "Steel" }, header = `id,density (kg/m3),name${filler}x`;
  assert.deepEqual(edit.parseDensities(`#${filler}x\n1 7.8 Steel\n${header}`), {
    densities: [steel],
    faults: fault(3),
  });
  assert.deepEqual(edit.parseDensities(`${header}\n1,7800,Steel`), { densities: [], faults: fault(1) });
});
