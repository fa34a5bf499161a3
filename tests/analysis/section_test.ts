/** Sections, as numbers and as SVG. */
import assert from "node:assert/strict";
import { elements, readXml } from "../../api/panel/xml.ts";
import { assertClose, box, group, region, sceneOf, sphere } from "../scene/support.ts";
import { ALUMINIUM, STEEL, weighedScene } from "./support.ts";

const NAME = "<b>&'\".r";
const MODEL = {
  a: box([0, 0, 0], [40, 20, 10]),
  hole: box([5, 5, -1], [15, 15, 11]),
  b: box([30, 10, 0], [60, 30, 10]),
  foil: box([0, 35.03, 0], [60, 35.05, 10]),
  [NAME]: region("a - hole", STEEL),
  "b.r": region("b", ALUMINIUM),
  "foil.r": region("foil", STEEL),
  all: group(`${NAME} u b.r u foil.r`),
};

/** The title of each shape of an SVG file, and the signed area of each of its loops in pixels. */
function shapesOf(svg: string): [string, number[]][] {
  const paths = elements(elements(readXml(new TextEncoder().encode(svg)), "g")[0], "path");
  return paths.filter((path) => path.children.length > 0).map((path) => [
    elements(path, "title")[0].text,
    path.attributes.d.slice(1, -1).split("ZM").map((loop) => {
      const parts = loop.split(" ").map(Number), at = (index: number): number => parts[index % parts.length];
      return parts.reduce((sum, _, i) => i % 2 ? sum : sum + (at(i) * at(i + 3) - at(i + 2) * at(i + 1)) / 2, 0);
    }),
  ]);
}

Deno.test("a slanting plane cuts a ring from a shell, which fills the picture", async () => {
  using scene = sceneOf({ a: sphere([1, 2, 3], 50), b: sphere([1, 2, 3], 40), shell: region("a - b") });
  const section = await scene.section({ normal: [2, -1, 2], point: [21, -8, 23], size: 200 });
  const { grid: { width, height, spacing, center }, legend, regions } = section;
  assertClose(legend[0].areaMm2, Math.PI * 900, 0.5);
  assertClose([width, height, ...center], [200, 200, 21, -8, 23], 0.1);
  assertClose(width * spacing, 82, 1);
  assert.deepEqual([regions[100 * 200 + 100], regions[100 * 200 + 10], regions[0]], [-1, 0, -1]);
  const [[, loops]] = shapesOf(section.svg());
  assertClose(loops.map((area) => area * spacing ** 2).sort((a, b) => a - b), [-700 * Math.PI, 1600 * Math.PI], 4);
});

Deno.test("a section has its overlaps, its thin parts and its corners, and names stay text", async () => {
  using scene = weighedScene(MODEL);
  const section = await scene.section({ size: 120 }), { legend, overlaps, grid } = section;
  assert.deepEqual(legend.map(({ name, regions }) => [name, regions]), [["Steel, mild (2)", [0, 2]], ["Aluminium (1)", [
    1,
  ]]]);
  assert.deepEqual(overlaps.map(({ regions }) => regions), [[`/all/${NAME}`, "/all/b.r"]]);
  assertClose([...legend, ...overlaps].map(({ areaMm2 }) => areaMm2), [701.2, 500, 100], 0.1);
  assertClose(section.overlapping.reduce((a, b) => a + b, 0) * grid.spacing ** 2, 100, 10);
  const shapes = new Map(shapesOf(section.svg()));
  assertClose(
    shapes.get(`/all/${NAME}`)!.map((area) => area * grid.spacing ** 2).sort((a, b) => a - b),
    [-100, 800],
    0.3,
  );
  assert.ok(shapes.has(`overlap in /all/${NAME}`) && /(M[\d. ]+h1){100}/.test(section.svg()));
  const byRegion = await scene.section({ size: 120, colorBy: "region" });
  assertClose(byRegion.legend.map(({ areaMm2 }) => areaMm2), [700, 500, 1.2], 0.1);
  const texts = elements(readXml(new TextEncoder().encode(byRegion.svg())), "text").map(({ text }) => text);
  assert.deepEqual(texts, [
    "z = 5 mm; right is +x, up is +y",
    "overlap",
    `/all/${NAME}`,
    "/all/b.r",
    "/all/foil.r",
    "20 mm",
  ]);
});

Deno.test("a plane in a face shows what lies behind it, and a span clips even infinite regions", async () => {
  using scene = weighedScene(MODEL), ground = sceneOf({ h: { type: "half", normal: [0, 0, 1], distance: 0 } });
  assert.equal((await scene.section({ point: [0, 0, 10], size: 16 })).legend.length, 2);
  assert.deepEqual((await scene.section({ point: [0, 0, 0], size: 16 })).warnings, [
    "the plane cuts nothing in the picture",
  ]);
  const half = await ground.section({ normal: [1, 0, 0], point: [0, 0, 1], span: 10, size: 40 });
  assertClose(half.legend[0].areaMm2, 40, 0.01);
  assert.deepEqual([half.regions[0], half.regions.at(-1)], [-1, 0]);
  await assert.rejects(scene.section({ normal: [0, 0, 0] }), /normal has no length/);
  await assert.rejects(scene.section({ up: [0, 0, 3] }), /up must lie across/);
});

Deno.test("regions that touch along the middle of a row or a column do not overlap", async () => {
  const blocks = { a: box([0, 0, 0], [9, 5, 2]), b: box([0, 5, 0], [5, 9, 2]), c: box([5, 5, 0], [9, 9, 2]) };
  using scene = sceneOf(blocks, ["a", "b", "c"]);
  const section = await scene.section({ point: [4.5, 4.5, 1], span: 10, size: 10 });
  assert.deepEqual([section.legend.length, section.svg().includes("overlap")], [3, false]);
});
