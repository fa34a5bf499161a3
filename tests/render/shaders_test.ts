import assert from "node:assert/strict";
import { Database, Picture } from "../../api/geometry/mod.ts";
import { multiply, rotation, translation } from "../../api/geometry/math/matrix.ts";
import { buildShaders, SHADERS } from "../../docs/examples/models/shaders.ts";
import { assertClose, box, cylinder, databaseOf, group, type Objects, sphere } from "../scene/support.ts";
import { findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { colorAt, draw, flat, FLOOR, part, PLAN } from "./support.ts";

const bytes = (...values: number[]): Objects[string] => ({ type: "binunif", data: Uint8Array.from(values) });
/** Two rows of two pixels, from the bottom. */
const PIX = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];
const QUARTERS = [[-20, -20], [-20, 20], [20, -20], [20, 20]];
const quarters = (picture: Picture): number[][] => QUARTERS.map(([x, y]) => colorAt(picture, x, y));

Deno.test("every shader of MGED's manual is known, and each looks different", async () => {
  const listed =
    "plastic mirror glass light checker texture bwtexture bump stack spm stxt cloud scloud fakestar camo " +
    "wood marble gravel fire rtrans fbmbump fbmcolor turbump turcolor";
  assert.deepEqual(Object.keys(SHADERS).sort(), listed.split(" ").sort());
  using db = Database.inMemory();
  buildShaders(db);
  const seen = new Set<string>();
  for (const name of Object.keys(SHADERS)) {
    db.put(`${name}.r`, { ...db.get(`${name}.r`, "comb"), color: [200, 200, 200] });
    using scene = db.scene(`${name}.r`);
    const picture = await scene.render({ width: 48, samples: 1 });
    assert.deepEqual(picture.warnings, [], name);
    const colors = new Set(new Uint32Array(picture.pixels.buffer));
    assert.ok(colors.size >= 3, `${name} has ${colors.size} colours`);
    seen.add(picture.pixels.join());
  }
  assert.equal(seen.size, listed.split(" ").length);
});

Deno.test("an unknown or faulty shader warns once, and draws as plastic", async () => {
  const plastic = await draw(part("floor", FLOOR));
  const cases: [string, RegExp][] = [
    ["velvet {x 1}", /^unknown shader velvet; it is drawn as plastic$/],
    ["stack {{velvet} plastic}", /^unknown shader velvet/],
    ["plastic {di much}", /^shader plastic: diffuse must be a number/],
    ["texture {file absent.pix}", /cannot read absent\.pix/],
    ["envmap ".repeat(500), /nest more than/],
  ];
  for (const [shader, warning] of cases) {
    const picture = await draw({
      ...part("floor", FLOOR, shader),
      ...part("under", box([0, 0, -9], [1, 1, -8]), `${shader} `),
    });
    assert.deepEqual(picture.warnings.map((text) => warning.test(text)), [true], `${picture.warnings}`);
    assert.deepEqual(picture.pixels, plastic.pixels);
  }
});

Deno.test("a texture comes from an object, a .pix file or a picture file, and spans a face", async () => {
  using folder = scratch();
  const picture = new Picture(2, 2, Uint8Array.from([2, 3, 0, 1].flatMap((at) => [...PIX[at], 255])));
  await Promise.all(["t.pix", "t.png"].map((name) => picture.save(folder.path(name))));
  for (const source of ["obj t", `file ${folder.path("t.pix")}`, `file ${folder.path("t.png")}`]) {
    const drawn = await draw({ t: bytes(...PIX.flat()), ...part("floor", FLOOR, `texture {${source} w 2 n 2}`) });
    assert.deepEqual(quarters(drawn).map(String).sort(), PIX.map(String).sort());
    const uv = quarters(await draw(part("floor", FLOOR), { model: "uv" }));
    assert.deepEqual(quarters(drawn), uv.map(([u, , v]) => PIX[+(u > 127) + 2 * +(v > 127)]));
  }
  const grey = await draw({ t: bytes(10, 20, 30, 40), ...part("floor", FLOOR, "bwtexture {obj t w 2}") });
  assert.deepEqual(quarters(grey).map(String).sort(), ["10,10,10", "20,20,20", "30,30,30", "40,40,40"]);
});

Deno.test("texture coordinates are BRL-CAD's on a box, a cylinder and a halfspace", async () => {
  const uvAt = async (solid: Objects[string], x: number, y: number): Promise<number[]> => {
    const [u, , v] = colorAt(await draw({ solid, g: group("solid") }, { model: "uv" }), x, y);
    return [u / 255, v / 255];
  };
  const points = [0, 5].flatMap((z): [number, number, number][] => [[0, 0, z], [32, 24, z], [20, 40, z], [-12, 16, z]]);
  assertClose(await uvAt({ type: "arb8", points }, 5, 10), [0.25, 0.75], 0.01);
  const can = { ...cylinder([0, 0, 0], [0, 0, 9], 40), a: [40, 0, 0], b: [0, 40, 0], c: [40, 0, 0], d: [0, 40, 0] };
  assertClose(await uvAt(can as Objects[string], 30, 0), [0.25, 0.75], 0.01);
  const camera = { ...PLAN.camera, size: 1e5 };
  const ground = await draw(part("ground", { type: "half", normal: [0, 0, 1], distance: 0 }), { model: "uv", camera });
  assertClose(colorAt(ground, 2, -9), [0.2 * 255, 0, 0.4 * 255], 1);
});

Deno.test("a checker alternates, and a stack lights it in either spelling", async () => {
  const checker = await draw(part("floor", FLOOR, "checker {a 200/0/0 b 0/0/100}"));
  assert.deepEqual(quarters(checker).map(String).toSorted(), ["0,0,100", "0,0,100", "200,0,0", "200,0,0"]);
  assert.deepEqual(quarters(checker)[0], quarters(checker)[3]);
  for (
    const shader of [
      "stack {{checker {a 200/0/0 b 0/0/100}} {plastic {di 0 sp 0}}}",
      "stack checker a=200,0,0 b=0,0,100;plastic di=0 sp=0",
    ]
  ) {
    const lit = await draw(part("floor", FLOOR, shader), { ambient: 0.5 });
    assertClose(quarters(lit).flat(), quarters(checker).flat().map((channel) => channel / 2), 1);
  }
});

Deno.test("a texture's transparent colour and rtrans let rays through", async () => {
  const below = part("below", box([-50, -50, -20], [50, 50, -10]), flat([9, 9, 9]));
  const holed = await draw({
    t: bytes(...PIX.flat()),
    ...part("floor", FLOOR, "texture {obj t transp 255/0/0}"),
    ...below,
  });
  assert.deepEqual(quarters(holed).map(String).sort(), [...PIX.slice(1), [9, 9, 9]].map(String).sort());
  const gauze = await draw({ ...part("floor", box([-60, -60, 0], [60, 60, 1]), "rtrans {t 0.3}"), ...below });
  assertClose(findPixels(gauze, [9, 9, 9]).count / 100 ** 2, 0.3, 0.03);
});

Deno.test("an environment map colours the rays that miss, and its region is not seen", async () => {
  const picture = await draw(part("sky", sphere([0, 0, 0], 30), `envmap ${flat([10, 20, 30])}`));
  assert.equal(findPixels(picture, [10, 20, 30]).count, 100 ** 2);
});

Deno.test("a solid pattern moves with its region", async () => {
  for (const shader of ["wood", "marble {s 20}", "camo {s 20}"]) {
    const matrix = multiply(translation([3, 0, 0]), rotation([0, 0, 90]));
    using db = databaseOf({ ...part("floor", FLOOR, shader), moved: group([{ name: "floor", matrix }]) });
    const [plain, moved] = await Promise.all(["floor", "moved"].map(async (top) => {
      using scene = db.scene(top);
      return await scene.render(PLAN);
    }));
    const places = Array.from({ length: 60 }, (_, index) => [index - 30, index % 7 * 9 - 30]);
    assert.ok(new Set(places.map(([x, y]) => `${colorAt(plain, x, y)}`)).size >= 3, shader);
    assertClose(
      places.flatMap(([x, y]) => colorAt(moved, 3 - y, x)),
      places.flatMap(([x, y]) => colorAt(plain, x, y)),
      1,
      shader,
    );
  }
});
