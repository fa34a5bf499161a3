/** `billet shoot` and `billet voxelize`, and the examples. */
import assert from "node:assert/strict";
import { VoxelGrid } from "../../api/geometry/mod.ts";
import { buildValve } from "../../docs/examples/models/valve.ts";
import { BILLET, billet, ROOT } from "../support/billet.ts";
import { decodePng } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { until } from "../support/xvfb.ts";
import { bar, group, modelFile, type Objects, region } from "./support.ts";

const MODEL: Objects = {
  a: bar(0, 10),
  b: bar(20, 30),
  half: { type: "half", normal: [-1, 0, 0], distance: -50 },
  skin: { type: "brep", data: new Uint8Array(16) },
  "a.r": region("a"),
  "air.r": region("b", { airCode: 1 }),
  all: group("a.r u air.r"),
  gappy: group("a.r u gone"),
  loop: group("a.r u loop"),
};
const HIT = '{"hits":[{"region":"/all/a.r","in":5,"out":15,"normal":[-1,0,0]}]}\n';
/** Hours of work. */
const ENDLESS = ["valve", "--cells=1200", "--detail=64", "--threads=1"];

const namesIn = (folder: string): string[] => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

Deno.test("shoot prints a line for each ray, however its numbers are parted", async () => {
  using model = await modelFile(MODEL);
  const input =
    "\uFEFF# rays\r\n-5 0 0 2 0 0\r\n\r\n-5,0,0,1,0,0\n-5,0;0;0;1,5;0;0\n-5\t0\t0\t1e0\t0\t0 # last but one\n0 9 0 1 0 0";
  const stdout = `${HIT.repeat(4)}{"hits":[]}\n`;
  assert.deepEqual(await billet(["shoot", model.file, "all"], { input }), { code: 0, stdout, stderr: "" });
  const { stdout: far } = await billet(["shoot", model.file, "all", "half", "--air"], { input: "0 0 0 1 0 0" });
  assert.deepEqual(JSON.parse(far).hits.map((hit: { out: number }) => hit.out), [10, 30, 1e300]);
});

Deno.test("shoot answers the rays before a bad line, and names that line", async () => {
  using model = await modelFile(MODEL);
  for (const bad of ["1 2 3 4 5", "0 0 0 1 0 NaN", "0 0 0 0 0 0"]) {
    const { code, stdout, stderr } = await billet(["shoot", model.file, "all"], { input: `-5 0 0 1 0 0\n${bad}\n` });
    assert.deepEqual([code, stdout], [1, HIT]);
    assert.match(stderr, /^billet: line 2: .*\n$/);
  }
});

Deno.test("voxelize prints its summary, and writes the grid, its legend and a contact sheet", async () => {
  using model = await modelFile(MODEL);
  const json = await billet(["voxelize", model.file, "gappy", "--size=0.2cm,1,1", "--json"]);
  const summary = { shape: [5, 2, 2], origin: [0, -1, -1], size: [2, 1, 1], filled: 20, volumeMm3: 40 };
  const balance = [{ grid: "solid", name: "all", modelVolumeMm3: 40, gridVolumeMm3: 40 }];
  const warnings = ["gone, a member of gappy, does not exist; it counts as empty"];
  assert.deepEqual([json.code, JSON.parse(json.stdout)], [0, { ...summary, balance, warnings }]);
  assert.match(json.stderr, /^billet: warning: gone, a member of gappy, does not exist.*\n$/);
  const fixed = ["--size=10", "--origin=0,-5,-5", "--shape=3,1,1", "--field=region", "--air"];
  const text = await billet(["voxelize", model.file, "all", ...fixed, "-o", "g.npy", "-o", "g.png"], {
    cwd: model.folder,
  });
  assert.match(text.stdout, /^shape +3 × 1 × 1\n.*filled +2 voxels/s);
  assert.deepEqual([...(await VoxelGrid.load(model.path("g.npy"))).data], [1, 0, 2]);
  assert.match(Deno.readTextFileSync(model.path("g.legend.json")), /\/all\/air\.r/);
  assert.ok(decodePng(Deno.readFileSync(model.path("g.png"))).width >= 3);
});

Deno.test("bad input gets one clear line and a status that is not 0", async () => {
  using model = await modelFile(MODEL);
  Deno.writeTextFileSync(model.path("text.g"), "This is not a database at all.\n");
  Deno.writeFileSync(model.path("cut.g"), Deno.readFileSync(model.file).slice(0, 301));
  const cases: [string, number, RegExp][] = [
    ["text.g all", 1, /text\.g.*not a/],
    ["cut.g all", 1, /cut\.g.*(cut|ends|truncated)/],
    ["model.g loop", 1, /loop holds itself/],
    ["model.g alll", 1, /alll.*\ball\b/],
    ["model.g", 2, /the tops are: .*gappy/],
    ["model.g gappy --strict", 1, /gone/],
    ["model.g skin", 1, /skin \(brep\)/],
    ["model.g all --size=0", 2, /size must be/],
    ["model.g all --size=NaN", 2, /size.*NaN/],
    ["model.g all --threshold=1.5", 2, /threshold must be from 0 to 1/],
    ["model.g all --size=1e-6", 1, /would be 10000000 × 2000000 × 2000000/],
  ];
  await Promise.all(cases.map(async ([words, status, message]) => {
    const { code, stdout, stderr } = await billet(["voxelize", ...words.split(" "), "-o", "g.npy"], {
      cwd: model.folder,
    });
    assert.deepEqual([code, stdout, stderr.trimEnd().split("\n").length], [status, "", 1], `${words}: ${stderr}`);
    assert.match(stderr, message);
  }));
  assert.deepEqual(namesIn(model.folder), ["cut.g", "model.g", "text.g"]);
});

Deno.test("on a terminal a bar shows the time left, and Ctrl-C leaves the former file and no other", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using model = await modelFile(buildValve);
  using server = scratch();
  Deno.writeTextFileSync(model.path("g.npy"), "former");
  const tmux = async (...words: string[]): Promise<string> => {
    const args = ["-u", "-S", server.path("socket"), "-f", "/dev/null", ...words];
    const { stdout } = await new Deno.Command("tmux", { args, env: { TMUX: "" }, cwd: model.folder }).output();
    return new TextDecoder().decode(stdout);
  };
  const see = (pattern: RegExp) => until(`${pattern}`, async () => pattern.test(await tmux("capture-pane", "-p")));
  const command = [Deno.execPath(), ...BILLET, "voxelize", "model.g", ...ENDLESS, "-o", "g.npy"];
  await tmux("new", "-d", "sh", "-c", 'trap : INT; "$@"; echo "status $?"; exec cat', "sh", ...command);
  try {
    await see(/voxelizing [█░]{30} \d+% +\d+ (s|min|h).* left/);
    await tmux("send-keys", "C-c");
    await see(/billet: interrupted\nstatus 1\n/);
    assert.doesNotMatch(await tmux("capture-pane", "-p"), /voxelizing/);
  } finally {
    await tmux("kill-server");
  }
  assert.deepEqual(namesIn(model.folder), ["g.npy", "model.g"]);
  assert.equal(Deno.readTextFileSync(model.path("g.npy")), "former");
});

async function runExample(name: string, ...args: string[]): Promise<string> {
  const words = ["run", "-A", "-c", `${ROOT}deno.json`, `${ROOT}docs/examples/${name}`, ...args];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args: words }).output();
  assert.deepEqual([code, new TextDecoder().decode(stderr)], [0, ""]);
  return new TextDecoder().decode(stdout);
}

Deno.test("the demo leaves a model, a grid and two pictures, and says so", async () => {
  using folder = scratch();
  const said = await runExample("demo.ts", folder.folder);
  for (const name of ["valve.g", "valve.npy", "slices.png", "valve.png"]) {
    assert.ok(said.includes(`${folder.path(name)}: `) && Deno.statSync(folder.path(name)).size > 1000, name);
  }
  assert.deepEqual(new Set((await VoxelGrid.load(folder.path("valve.npy"))).data), new Set([0, 1, 2, 3, 4, 5]));
});

Deno.test("the gallery's script draws the manual's pictures with no warning", async () => {
  using folder = scratch();
  await runExample("gallery.ts", folder.folder, "0.04");
  assert.deepEqual(namesIn(folder.folder), ["cut.png", "edges.png", "hero.png", "shaders.jpg", "solids.jpg"]);
});
