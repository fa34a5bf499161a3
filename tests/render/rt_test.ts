/** `billet rt` and its view scripts. */
import assert from "node:assert/strict";
import { Database, parseViewScript, type RenderOptions } from "../../api/geometry/mod.ts";
import { assertClose, box, group, modelFile, region, sphere } from "../scene/support.ts";
import { BILLET, billet } from "../support/billet.ts";
import { decodePng, findPixels } from "../support/pixels.ts";
import { part } from "./support.ts";

const MODEL = {
  ...part("ball", sphere([0, 0, 10], 10), undefined, [255, 60, 60]),
  ...part("block", box([-20, -30, -20], [20, 10, 0]), undefined, [60, 60, 255]),
  "air.s": sphere([0, -20, 10], 8),
  air: region("air.s", { airCode: 1 }),
  all: group("ball u block u air"),
};

const SAVED_VIEW = `#!/bin/sh
rt -M  -o view.pix \\
 $*\\
 'model.g'\\
 'all' \\
 2>> view.log\\
 <<EOF
viewsize 8.000000000000000e+01;
orientation 5.000000000000000e-01 5.000000000000000e-01 5.000000000000000e-01 5.000000000000000e-01;
eye_pt 1.000000000000000e+02 2.000000000000000e+00 3.000000000000000e+00;
start 0; clean;
end;

EOF
`;
const FROM_X = { size: 80, up: [0, 0, 1], direction: [-1, 0, 0], eye: [100, 2, 3] } as const;

/** Billet writes its pictures with no alpha. */
const rgbOf = (path: string): Uint8Array => decodePng(Deno.readFileSync(path)).pixels;

Deno.test("each flag draws what its option does", async () => {
  using model = await modelFile(MODEL);
  using db = await Database.open(model.file, { readOnly: true });
  const cases: [string, RenderOptions & { air?: boolean }][] = [
    ["-s40 -P1 -R -J0", {}],
    ["-w 60 -n30 -V2:1 -a-20 -e 50 -p70", { width: 60, height: 30, azimuth: -20, elevation: 50, perspective: 70 }],
    ["-s40 -B -C10/20/30 -A0.9 -U1", { samples: 1, background: [10, 20, 30], ambient: 0.9, air: true }],
    ["-s40 -H3 -W -l1", { samples: 4, background: [255, 255, 255], model: "diffuse" }],
    ["-s40 -l2 -k0,-1,0,-2 -C#ff8000", {
      model: "normals",
      cut: { normal: [0, 1, 0], distance: 2 },
      background: [255, 128, 0],
    }],
    ["-s40 --fit --edges -C1.0/0.2/0", { framing: "tight", edges: "over", background: [255, 51, 0] }],
    ["-s40 -M --edges-only", { camera: FROM_X, edges: "only" }],
    ["-l6", { width: 512, framing: "tight", model: "uv" }],
  ];
  await Promise.all(cases.map(async ([flags, options], index) => {
    const output = model.path(`${index}.png`);
    const ended = await billet(["rt", ...flags.split(" "), "-o", output, model.file, "all"], { input: SAVED_VIEW });
    assert.deepEqual(ended, { code: 0, stdout: "", stderr: "" });
    using scene = db.scene("all", { air: options.air });
    const expected = await scene.render({ width: 40, framing: "diagonal", background: [0, 0, 1], ...options });
    assert.ok(`${rgbOf(output)}` === `${expected.pixels.filter((_, at) => at % 4 < 3)}`, flags);
  }));
});

Deno.test("rt's own view spans the diagonal of the model's box, from the azimuth and elevation", async () => {
  using model = await modelFile(MODEL);
  await billet(["rt", "-B", "-s140", "-a0", "-e0", "-o", "x.png", "model.g", "all"], { cwd: model.folder });
  const rgb = rgbOf(model.path("x.png"));
  const picture = { width: 140, height: 140, pixels: new Uint8Array(4 * 140 ** 2).map((_, at) => rgb[at - (at >> 2)]) };
  const { left, right, top, bottom } = findPixels(picture, (red, _, blue) => red > blue);
  const pixels = (millimetres: number): number => 70 + millimetres * 140 / Math.hypot(40, 40, 40);
  assertClose([left, right, top, bottom], [pixels(0), pixels(20), pixels(-20) - 1, pixels(0) - 1], 1.5);
});

Deno.test("a .pix file has its bottom row first, and is what standard output gets", async () => {
  using model = await modelFile(MODEL);
  const words = ["rt", "-w8", "-n6", "model.g", "all"];
  await Promise.all(["p.png", "p.pix", "p.jpg"].map((name) => billet([...words, "-o", name], { cwd: model.folder })));
  const top = rgbOf(model.path("p.png"));
  const flipped = top.map((_, at) => top[(5 - Math.floor(at / 24)) * 24 + at % 24]);
  assert.deepEqual(Deno.readFileSync(model.path("p.pix")), flipped);
  const piped = await new Deno.Command(Deno.execPath(), { args: [...BILLET, ...words], cwd: model.folder }).output();
  assert.deepEqual(piped.stdout, flipped);
  assert.deepEqual([...Deno.readFileSync(model.path("p.jpg")).subarray(0, 2)], [0xff, 0xd8]);
});

Deno.test("a script of several frames writes a file for each", async () => {
  using model = await modelFile(MODEL);
  const input = "ae 0 0; start 0; end; tree ball; start 7; end;";
  await billet(["rt", "-M", "-s16", "-o", "f.pix", "model.g", "all"], { input, cwd: model.folder });
  const hasBlue = (name: string): boolean =>
    Deno.readFileSync(model.path(name)).some((value, at, all) => at % 3 === 2 && value > all[at - 2] + 20);
  assert.deepEqual([hasBlue("f.pix"), hasBlue("f.pix.7")], [true, false]);
});

Deno.test("a bad flag, name or script is one line, and a flag with no effect is a warning", async () => {
  using model = await modelFile(MODEL);
  const cases: [string, number, RegExp][] = [
    ["-s0 -o x.png", 2, /(width|height) must be/],
    ["-l5 -o x.png", 2, /one of 0, 1, 2/],
    ["-o x.gif", 2, /must end in \.png, \.jpg or \.pix/],
    ["-s8 -o absent/x.png", 1, /cannot write absent\/x\.png/],
    ["-M -o x.png", 1, /view script is empty/],
    ["-s8 -V2 -o y.png", 0, /warning: -V is ignored/],
  ];
  await Promise.all(cases.map(async ([flags, status, message]) => {
    const { code, stderr } = await billet(["rt", ...flags.split(" "), "model.g", "all"], { cwd: model.folder });
    assert.deepEqual([code, stderr.trimEnd().split("\n").length], [status, 1], stderr);
    assert.match(stderr, message);
  }));
  assert.deepEqual([...Deno.readDirSync(model.folder)].map(({ name }) => name).sort(), ["model.g", "y.png"]);
});

Deno.test("every form of a view script gives the same camera", () => {
  const rotation = "0 1 0 0  0 0 1 0  1 0 0 0  0 0 0 1";
  const scripts = [
    SAVED_VIEW,
    `\uFEFF${SAVED_VIEW.replaceAll("\n", "\r\n")}`,
    `# front\nviewsize 80; eye_pt 100 2 3;\nviewrot ${rotation}`,
    `80\n100 2 3\n${rotation}\n`,
  ];
  for (const script of scripts) {
    const [{ camera: { size, eye, direction, up } }, ...others] = parseViewScript(script);
    assertClose([size!, ...eye!, ...direction!, ...up!, others.length], [80, 100, 2, 3, -1, 0, 0, 0, 0, 1, 0]);
  }
  assertClose(parseViewScript("eye_pt 1 2 3; lookat_pt 1 7 3")[0].camera.direction!, [0, 5, 0]);
});

Deno.test("a faulty view script names its line, and runs nothing", () => {
  assert.throws(() => parseViewScript("viewsize 1;\neye_pt 1 2;"), {
    code: "format",
    message: /line 2: eye_pt takes 3 numbers/,
  });
  assert.throws(() => parseViewScript("!touch x;"), { code: "format", message: /line 1: .*"!touch" is not supported/ });
});
