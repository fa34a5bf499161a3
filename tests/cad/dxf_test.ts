/** DXF drawings that ezdxf writes. */
import assert from "node:assert/strict";
import { Database } from "../../mod.ts";
import { mged } from "../commands/support.ts";
import { near, python } from "../grids/support.ts";
import { scratch } from "../support/scratch.ts";
import { assertSurvivesDamage, opened, script } from "./support.ts";

const FACE = "0 3DFACE 10 0 20 0 30 0 11 1,5 21 0 31 0 12 0 22 1 32 0";
const drawing = (entities: string) => `0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.replaceAll(" ", "\r\n");

Deno.test("drawings from ezdxf", async (test) => {
  using files = scratch();
  const { centroid, palette } = JSON.parse(await python([script("dxf_files.py")], files.folder));

  await test.step("each kind of mesh is a solid of its layer, as text and in binary", async () => {
    for (const name of ["R12", "R12-binary", "R2018", "R2018-binary"]) {
      using db = await Database.open(files.path(`${name}.dxf`));
      const isOld = name.startsWith("R12"), unit = isOld ? 1 : 10, { regions } = await db.facetize("all");
      const wanted = Object.entries({
        faces: 6,
        polyface: 1,
        ring: 12,
        slab: 8,
        blocks: 12,
        ...isOld ? {} : { mesh: 1 },
      });
      assert.deepEqual(regions.map((it) => it.path), wanted.map(([layer]) => `/all/${layer}.r`));
      near(regions.map((it) => it.volumeMm3 / unit ** 3), wanted.map(([, volume]) => volume));
      assert.deepEqual([0, 1, 5].map((at) => regions[at]?.color), [
        [255, 0, 0],
        palette[140],
        isOld ? undefined : [16, 32, 48],
      ]);
      const { vertices } = regions[4],
        mean = (axis: number) => vertices.reduce((sum, it, at) => at % 3 === axis ? sum + it : sum, 0);
      near([0, 1, 2].map((axis) => 3 * mean(axis) / vertices.length / unit), centroid);
      assert.match(
        db.warnings.join("\n"),
        isOld ? /^left out: 1 TEXT/ : /^left out: 1 TEXT, 1 3DSOLID\n.*export them as STEP/,
      );
    }
  });

  await test.step("the colours are those of AutoCAD's index", async () => {
    using db = await Database.open(files.path("palette.dxf"));
    for (const index of palette.keys().map((at: number) => at + 1)) {
      // Some dark pale shades of ezdxf's table are out by 50.
      if (index < 10 || ![5, 7, 9].includes(index % 10)) {
        near(db.get(`c${index}.r`, "comb").color!, palette[index - 1], 1);
      }
    }
  });

  await test.step("curves make sketches whose extrusions have their exact areas", async () => {
    using db = await Database.open(files.path("curves.dxf"));
    assert.deepEqual(db.warnings, ["left out: 1 curves (not level)"]);
    assert.deepEqual(db.get("oval.sketch", "sketch").origin, [0, 0, 7]);
    await using shell = await mged();
    const turn = 4 * Math.atan(0.5), bite = 1.25 ** 2 * (turn - Math.sin(turn)) / 2;
    const areas = { slot: 8 + Math.PI / 4 - bite, half: 2 * Math.PI, oval: 12.5 * Math.PI, quarter: Math.PI / 4 };
    for (const [layer, area] of Object.entries(areas)) {
      shell.db.put(`${layer}.sketch`, db.get(`${layer}.sketch`));
      await shell.run(`in ${layer} extrude 0 0 0  0 0 1  1 0 0  0 1 0  ${layer}.sketch`);
      const { regions: [{ volumeMm3, vertices }], warnings } = await shell.db.facetize(layer, { tolerance: 1e-4 });
      near([volumeMm3, warnings.length], [area, 0], 0.004);
      if (layer === "half") near(Math.min(...vertices), -5, 1e-3);
    }
  });

  await test.step("damaged files are read or refused", async () => {
    for (const name of ["R12.dxf", "R12-binary.dxf"]) {
      await assertSurvivesDamage(name, Deno.readFileSync(files.path(name)), 256);
    }
  });
});

Deno.test("a fault in a drawing is named, with its line", async () => {
  const refused = (text: string, message: RegExp) => assert.rejects(opened("m.dxf", text), message);
  await refused(drawing(FACE.replace("1,5", "x")), /line 5: 3DFACE has "x" where a finite number belongs/);
  await refused(drawing(FACE).slice(0, -21), /cut short/);
  await refused(
    drawing("0 INSERT 2 door 0 HATCH"),
    /no solid or curve.*1 INSERT \(of the missing block "DOOR"\), 1 HATCH/,
  );
  await refused(
    drawing("0 POLYLINE 70 64 0 VERTEX 70 192 0 VERTEX 70 128 71 1 72 -2 73 3"),
    /uses vertex 2, but there are 1/,
  );
  await refused("solid part\n", /line 1: "solid part" is not a group code/);
  await refused(
    `0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\na\n0\nINSERT\n2\na\n0\nENDBLK\n0\nENDSEC\n${drawing("0 INSERT 2 a")}`,
    /hold themselves/,
  );
});
