import assert from "node:assert/strict";
import { assertClose, box, type Objects, sphere } from "../scene/support.ts";
import { scratch } from "../support/scratch.ts";
import { colorAt, draw, flat, FLOOR, part, PLAN } from "./support.ts";

const near = (found: number[], wanted: number[]) => found.forEach((value, at) => assertClose(value, wanted[at], 1.01));
/** The strength of the default light, and its direction from the origin. */
const STRENGTH = 1 / 1.2;
const COSINE = 250 / Math.hypot(50, 250);
/** The halfway vector leans half as far as the light. */
const LEAN = Math.acos(COSINE) / 2;

Deno.test("air dims what is behind it by Beer's law, from outside and from within", async () => {
  const floor = part("floor", FLOOR, flat([200, 0, 0]));
  for (const [top, length] of [[30, 20], [110, 100], [900, 190]]) {
    const picture = await draw({
      ...floor,
      ...part("mist", box([-30, -30, 10], [30, 30, top]), "air dpm=10", [51, 0, 250]),
    });
    const passed = Math.exp(-length / 100);
    near(colorAt(picture, 0, 0), [40 * passed + 51 * (1 - passed), 0, 250 * (1 - passed)]);
  }
});

Deno.test("air ends at a solid that stands in it, and casts a partial shadow", async () => {
  const mist = part("mist", box([-30, -30, -3], [30, 30, 50]), "fog {dpm 10}", [255, 0, 0]);
  near(colorAt(await draw({ ...part("floor", FLOOR, flat([200, 0, 0])), ...mist }), 0, 0), [
    255 - 55 * Math.exp(-0.5),
    0,
    0,
  ]);
  const lit = {
    ...part("floor", FLOOR, "plastic {di 1 sp 0}"),
    ...part("lamp", sphere([0, 0, 900], 1), "light {fract 1}"),
    ...part("mist", box([-30, -30, 300], [30, 30, 400]), "air {dpm 10}"),
  };
  near(colorAt(await draw(lit, { ambient: 0 }), 0, 0), Array(3).fill(255 / Math.E));
});

Deno.test("brdf has Ward's highlight, and cook a metal's", async () => {
  const facets = (slope: number) => Math.exp(-((Math.tan(LEAN) / slope) ** 2));
  const dark = { ambient: 0.4 }, ambient = [0.4 * 255, 0.4 * 51, 0];
  const ward = 0.2 * facets(0.2) / (4 * Math.PI * 0.04 * Math.sqrt(COSINE));
  const brdf = await draw(part("floor", FLOOR, "brdf {di 0 sp 0.2 rms 0.2}", [255, 51, 0]), dark);
  near(colorAt(brdf, 0, 0), ambient.map((level) => level + 255 * STRENGTH * ward));
  const beckmann = 0.5 * facets(0.3) / Math.cos(LEAN) ** 4;
  const cook = await draw(part("floor", FLOOR, "cook {di 0 sp 0.5 m 0.3}", [255, 51, 0]), dark);
  near(colorAt(cook, 0, 0), ambient.map((level) => level + level / 0.4 * 0.99 * STRENGTH * beckmann));
});

Deno.test("cglass passes what Fresnel's law does not reflect", async () => {
  const pane = part("pane", box([-30, -30, 10], [30, 30, 20]), "cglass {di 0 sp 0 ri 1.5}");
  const picture = await draw({ ...part("floor", FLOOR, flat([200, 0, 0])), ...pane }, { ambient: 0 });
  near(colorAt(picture, 0, 0), [200 * (0.9 - 0.04), 0, 0]);
});

Deno.test("tsplat is clear in places, and grunge both mottles and bends", async () => {
  const splashed = await draw({
    ...part("floor", FLOOR, flat([200, 0, 0])),
    ...part("film", box([-30, -30, 10], [30, 30, 20]), "tsplat {s 9}", [255, 0, 200]),
  });
  const row = Array.from({ length: 56 }, (_, x) => colorAt(splashed, x - 28, 3));
  assert.ok(row.some(([red]) => red === 200) && row.some(([, , blue]) => blue > 20));
  row.forEach(([red, , blue]) => assertClose(red, 200 + 55 * blue / 200, 1.01));
  const pictures = await Promise.all(
    ["grunge", "fbmbump", "fbmcolor"].map((name) => draw(part("floor", FLOOR, `${name} s=9`))),
  );
  assert.equal(new Set(pictures.map(({ pixels, warnings }) => warnings.length || pixels.join())).size, 3);
});

const QUARTERS: Objects = { t: { type: "binunif", data: Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0) } };
const view = (orientation: string, more = "") =>
  `image="t"\nw=2\nn=2\nthrough=0\nantialias=1\nbehind=0\nviewsize=40\neye_pt=10,0,50\n${more}orientation=${orientation}\n`;
const GREY = [90, 90, 90];

Deno.test("prj throws each picture from its view, onto what faces it", async () => {
  using folder = scratch();
  const seen = async (list: string | Uint8Array) => {
    Deno.writeFileSync(folder.path("f.prj"), typeof list === "string" ? new TextEncoder().encode(list) : list);
    const picture = await draw({
      ...QUARTERS,
      ...part("floor", FLOOR, `prj {${folder.path("f.prj")} }`, [90, 90, 90]),
    });
    assert.deepEqual(picture.warnings, []);
    return [[0, -10], [20, -10], [0, 10], [-15, 0]].map(([x, y]) => colorAt(picture, x, y));
  };
  const plain = [[255, 0, 0], [0, 255, 0], [0, 0, 255], GREY];
  assert.deepEqual(await seen(view("0,0,0,1")), plain);
  const saved = `\ufeff${view("0,0,0,1").replaceAll("\n", "\r\n")}`;
  assert.deepEqual(await seen(saved), plain);
  assert.deepEqual(await seen(new Uint8Array(Uint16Array.from(saved, (it) => it.charCodeAt(0)).buffer)), plain);
  // A quarter turn about z puts the picture's right along +y.
  assert.deepEqual(await seen(view("0,0,1,1")), [[0, 0, 255], [255, 0, 0], [255, 255, 0], GREY]);
  assert.deepEqual(await seen(view("1,0,0,0", "behind=1\n")), Array(4).fill(GREY));
  assert.deepEqual(await seen(view("1,0,0,0", "through=1\n")), Array(4).fill(GREY));
  assert.deepEqual((await seen(view("1,0,0,0", "through=1\nbehind=1\n")))[0], [0, 0, 255]);
  near((await seen(view("0,0,0,1") + view("0,0,1,1")))[0], [127.5, 0, 127.5]);
});

Deno.test("a faulty prj names the cause", async () => {
  for (
    const [list, cause] of [
      ["absent.prj", /cannot read absent\.prj/],
      [view("0,0,1"), /four numbers/],
      [view("0,0,0,1", "viewsize=0\n"), /viewsize must be above 0/],
      [view("0,0,0,1", "perspective=30\n"), /perspective must be 0/],
    ] as const
  ) {
    assert.match((await draw({ ...QUARTERS, ...part("floor", FLOOR, `prj {${list}}`) })).warnings[0], cause);
  }
});

Deno.test("tiles lose no part of a crowded model, in parallel or in perspective", async () => {
  const balls = Array.from({ length: 400 }, (_, at) => {
    const center = [at % 20 * 4 - 38, Math.floor(at / 20) * 4 - 38, at * 37 % 230] as const;
    return part(`b${at}`, sphere([...center], 1.5), flat([255, 255, 255]));
  });
  for (const perspective of [0, 70]) {
    const options = { perspective, background: [255, 255, 255] as [number, number, number], camera: PLAN.camera };
    // Edges are found from the whole tree, so a ball that a tile lost would be all edge.
    const [plain, edged] = await Promise.all(
      [undefined, "only" as const].map((edges) => draw(Object.assign({}, ...balls), { ...options, edges })),
    );
    const covered = (x: number, y: number) => plain.pixels[4 * (100 * y + x) + 3] > 0;
    for (let at = 100; at < 10_000; at++) {
      const [x, y] = [at % 100, Math.floor(at / 100)];
      if (x < 99 && !covered(x, y)) {
        assert.equal(edged.pixels[4 * at + 3] > 0, covered(x + 1, y) || covered(x, y - 1), `${x} ${y}`);
      }
    }
  }
});
