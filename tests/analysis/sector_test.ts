/** The shielding and the dose at points, against closed forms. */
import assert from "node:assert/strict";
import type { SectorOptions } from "../../api/geometry/mod.ts";
import { doseCurve, parseDoseTable } from "../../api/geometry/rays/dose_table.ts";
import { assertClose, box, cylinder, group, region, seeded, sphere } from "../scene/support.ts";
import { ALUMINIUM, STEEL, weighedScene } from "./support.ts";

/** A dose of 100 ÷ depth², which the table's logarithmic scales follow exactly. */
const doseDepth = { depths: [0.01, 0.5, 1000], doses: [1e6, 400, 1e-4] };
const SHELL = { a: sphere([0, 0, 0], 50), b: sphere([0, 0, 0], 45), "shell.r": region("a - b", ALUMINIUM) };

Deno.test("the dose at the centre of shells is that of their depth, with no error", async () => {
  using scene = weighedScene({
    ...SHELL,
    c: sphere([0, 0, 0], 2),
    "chip.r": region("c", { ...STEEL, los: 25 }),
    all: group("shell.r u chip.r"),
  });
  const { rays, points: [found], warnings } = await scene.sector([0, 0, 0], { rays: 1000, doseDepth });
  const { mean, min, max, error, percentiles } = found.arealDensity;
  assertClose([mean, min, max, percentiles[50], error], [1.75, 1.75, 1.75, 1.75, 0]);
  assertClose([found.dose!.value, found.dose!.error, found.aluminium.mean], [100 / 1.75 ** 2, 0, 1.75 / 0.27]);
  assert.deepEqual([rays, found.open, found.histogram], [1008, 0, [{ from: 1.6, to: 2.5, share: 1 }]]);
  assert.deepEqual(found.regions.map(({ path, cover }) => [path, cover]), [["/all/shell.r", 1], ["/all/chip.r", 1]]);
  assertClose(found.regions.map(({ arealDensity }) => arealDensity!), [1.35, 0.4]);
  assert.deepEqual([found.inside, found.weakest[0].regions], ["/all/chip.r", ["/all/chip.r", "/all/shell.r"]]);
  assert.deepEqual(warnings, ["the material that a point lies in counts as shielding: (0, 0, 0) in /all/chip.r"]);
});

Deno.test("between two wide plates the dose is a third of that straight through, and its error is honest", async () => {
  using scene = weighedScene({
    a: box([-1e6, -1e6, -20], [1e6, 1e6, 20]),
    b: box([-2e6, -2e6, -10], [2e6, 2e6, 10]),
    plates: region("a - b", ALUMINIUM),
  });
  const table = { depths: [0, 1, 1e6], doses: [100, 100, 1e-10] }, scores: number[] = [];
  for (let seed = 0; seed < 60; seed++) {
    const { dose } = (await scene.sector([0, 0, 0], { rays: 800, seed, doseDepth: table })).points[0];
    assert.ok(dose!.error < 0.01 * dose!.value);
    scores.push((dose!.value - 100 / 2.7 ** 2 / 3) / dose!.error);
  }
  assertClose(scores.reduce((a, b) => a + b) / 60, 0, 0.4);
  assertClose(Math.hypot(...scores) / Math.sqrt(60), 1, 0.3);
});

Deno.test("a port is the weakest direction, has its solid angle, and shows on the sky map", async () => {
  using scene = weighedScene({ ...SHELL, c: cylinder([0, 0, 0], [0, 60, 0], 10), ported: region("a - b - c", STEEL) });
  const [found] = (await scene.sector([0, 0, 0], { rays: 40_000 })).points;
  assertClose(found.open, (1 - Math.sqrt(1 - 0.2 ** 2)) / 2, 2e-4);
  assertClose(found.histogram.reduce((sum, { share }) => sum + share, found.open), 1);
  assertClose([found.weakest[0].azimuth, found.weakest[0].elevation], [90, 0], 11.6);
  assert.deepEqual([found.weakest[0].arealDensity, found.weakest[0].regions], [0, []]);
  const map = await scene.skyMap([0, 0, 0], { width: 72 });
  assertClose([18, 54, 0].map((column) => map.values[18 * 72 + column]), [0, 4, 4], 1e-6);
  await assert.rejects(scene.sector([0, 0, 0], { doseDepth }), /less than the dose table's first depth.*down to 0 g/);
  const short = { depths: [1, 2], doses: [1000, 10] };
  const { points: [{ dose }], warnings } = await scene.sector([0, 0, 0], { doseDepth: short, clamp: true });
  assertClose([dose!.belowTable, dose!.beyondTable], [0.0106, 0.9889], 0.001);
  assert.match(warnings.join("\n"), /far too low\n.*too high$/);
});

Deno.test("many points get the same bits on any threads, and what each gets alone", async () => {
  using scene = weighedScene({ ...SHELL, c: box([30, -9, -9], [60, 9, 9]), all: group("shell.r u c") });
  const { point } = seeded(2), points = Array.from({ length: 5 }, () => point(15));
  const [one, three] = await Promise.all(
    [1, 3].map((threads) =>
      scene.sector(Float64Array.from(points.flat()), { rays: 9000, threads, doseDepth, keepRays: true })
    ),
  );
  assert.deepEqual(one, three);
  assert.deepEqual(one.points[4], (await scene.sector(points[4], { rays: 9000, doseDepth })).points[0]);
  const { rays, directions, arealDensities } = one, [x, y, z] = points[4];
  const exact = Array.from({ length: rays }, (_, ray) => {
    const along = x * directions![3 * ray] + y * directions![3 * ray + 1] + z * directions![3 * ray + 2];
    const [outer, inner] = [50, 45].map((radius) => Math.sqrt(along ** 2 + radius ** 2 - x * x - y * y - z * z));
    return 0.27 * (outer - inner);
  });
  assertClose(arealDensities!.subarray(4 * rays), exact, 2e-4);
  assertClose(one.points[4].arealDensity.percentiles[25], exact.sort((a, b) => a - b)[rays / 4], 2e-4);
  assert.equal(one.points[4].regions[1].arealDensity, null);
  assert.match(
    one.warnings.join("\n"),
    /no density for material 0.*worst of 5 points, cross regions with no.*overlapping/s,
  );
});

function curveOf(text: string, options: SectorOptions = {}): number[] {
  return doseCurve(parseDoseTable(new TextEncoder().encode(text), "t", options)).flat();
}

Deno.test("a dose table is read as it is saved, and its unit is never guessed", () => {
  const same: [string, SectorOptions?][] = [
    ["depth (mm),dose (rad)\n0.5,2000\n10,30\n"],
    ["Orbit 2 of 2031\n\nDose in Si;Al thickness [cm]\r\n30;1\r\n2,0E+03;0,05\r\n"],
    ["# depth_g_cm2 dose\n0.135 2.0D+03 # thin\n2.7 30\n"],
    ["Depth (mm Al) Dose (krad(Si))\n0.5 2000\n10 30\n"],
    ["Al\tAl\tTrapped\tTotal\n(mm)\t(g cm-2)\t(rad)\t(rad)\n0.5\t0.135\t7\t2000\n10\t2.7\t1\t30\n"],
    ["0.5, 2000\n10, 30\n", { depthUnit: "mm" }],
    ["depth (mg/cm2),protons,electrons\n135,1,2000\n2700,1,30\n", { doseColumn: "elec" }],
    ["500 1 2000\n10000 1 30\n", { depthUnit: "um", doseColumn: 3 }],
  ];
  for (const [text, options] of same) assertClose(curveOf(text, options), [0.135, 2000, 2.7, 30], 1e-12, text);
  assertClose(curveOf("thickness (mils),dose\n100,2\n1000,1\n"), curveOf("depth (in),dose\n0.1,2\n1,1\n"));
  const refused: [string, RegExp, SectorOptions?][] = [
    ["depth,dose\n1,2\n2,1\n", /does not give the unit/],
    ["depth (mm),dose\n1,2\n2,1\n", /"depth \(mm\)", not g\/cm2/, { depthUnit: "g/cm2" }],
    ["depth (mm),a,b\n1,2,3\n2,1,1\n", /columns 2 \(a\), 3 \(b\)/],
    ["depth (mm),dose\n1,2\n2,#N/A\n3,1\n", /line 3/],
    ["depth (mm),dose\n1,#N/A\n2,2\n3,1\n", /line 2/],
    ["depth (mm),dose\nNaN,9\n2,2\n3,1\n", /line 2/],
    ["depth (mm)\tdose\n1\t2,000\n2\t30\n", /thousands or decimals/],
    ["depth (mm),dose\n1,2\n1,3\n", /two doses at 0.27/],
    ["depth (mm),dose\n1,2\n2,-3\n", /at least 0/],
    ["depth (mm),dose\n1,2\n", /at least two/],
  ];
  for (const [text, message, options] of refused) assert.throws(() => curveOf(text, options), message, text);
});
