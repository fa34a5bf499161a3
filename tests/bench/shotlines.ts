/**
 * A million full shotlines through m35, and the shielding of 100 points in it. Scenes are prepared before the clock starts.
 * BRLCAD_BIN adds a loop over `rt_shootray` on the same rays and threads, which needs `cc` and BRL-CAD's headers.
 */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Database } from "../../api/geometry/mod.ts";
import { pointAt, shotGrid } from "../../api/geometry/rays/view_grid.ts";
import { seededFractions } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow } from "./process_timing.ts";

const [MODEL, OBJECT] = [`${MODELS}/m35.g`, "component"];
const [RAYS, THREADS, ROUNDS] = [1_000_000, navigator.hardwareConcurrency, 3];
const VIEW = { azimuth: 35, elevation: 25 };

if (!existsSync(MODEL)) {
  console.log("Skipped: set BRLCAD_MODELS to a folder with m35.g.");
  Deno.exit();
}
using files = scratch();
using db = await Database.open(MODEL, { readOnly: true });
using scene = db.scene(OBJECT);
const densityFile = files.path("steel.density"), random = seededFractions(1);
Deno.writeTextFileSync(densityFile, Array.from({ length: 200 }, (_, id) => `${id} 7.8 steel${id}\n`).join(""));

/** The program of shootray.c, built against an installed BRL-CAD or its build folder. */
async function peerProgram(): Promise<string | undefined> {
  const bin = Deno.env.get("BRLCAD_BIN"), cache = `${bin}/../CMakeCache.txt`;
  if (!bin) return undefined;
  const source = existsSync(cache)
    ? /^CMAKE_HOME_DIRECTORY:\w+=(.*)/m.exec(Deno.readTextFileSync(cache))![1]
    : `${bin}/..`;
  const headers = [`${source}/include`, ...["", "/brlcad", "/openNURBS"].map((folder) => `${bin}/../include${folder}`)];
  const libraries = [`-L${bin}/../lib`, `-Wl,-rpath,${bin}/../lib`, "-lrt", "-lbu", "-lm"];
  const words = ["-O2", fileURLToPath(import.meta.resolve("./shootray.c")), ...headers.map((folder) => `-I${folder}`)];
  await fastest(["cc", ...words, "-o", files.path("shootray"), ...libraries], { runs: 1 });
  return files.path("shootray");
}

async function timed<T>(work: () => Promise<T>): Promise<[number, T]> {
  const start = performance.now(), result = await work();
  return [(performance.now() - start) / 1000, result];
}

function raysFrom(count: number, ray: (index: number) => number[]): Float64Array {
  const rays = new Float64Array(6 * count);
  for (let index = 0; index < count; index++) rays.set(ray(index), 6 * index);
  return rays;
}

function anyDirection(): number[] {
  const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()], flat = Math.sqrt(1 - z * z);
  return [flat * Math.cos(turn), flat * Math.sin(turn), z];
}

const { min, max } = scene.extent!;
const within = (shares: number[]): number[] => shares.map((share, axis) => min[axis] + share * (max[axis] - min[axis]));
const unitGrid = shotGrid(scene, { ...VIEW, spacing: 1 }), spacing = Math.sqrt(unitGrid.width * unitGrid.height / RAYS);
const grid = shotGrid(scene, { ...VIEW, spacing }), peer = await peerProgram();
const gridRays = raysFrom(grid.width * grid.height, (ray) => [
  ...pointAt(grid, ray % grid.width + 0.5, Math.floor(ray / grid.width) + 0.5),
  ...grid.direction,
]);
const burst = raysFrom(RAYS, () => [...within([0.6, 0.5, 0.6]), ...anyDirection()]);

printHeadings(
  `Full shotlines, ${THREADS} threads`,
  "Hits",
  "Billet, s",
  "rt_shootray, s",
  "Ratio",
  "Its hits",
  "Its length ÷ ours",
);
for (
  const [name, rays, given] of [
    [`A grid of ${grid.width} × ${grid.height}`, gridRays, { ...VIEW, spacing }],
    ["The same, as a list", gridRays, gridRays],
    ["A million from one point, in no order", burst, burst],
  ] as const
) {
  Deno.writeFileSync(files.path("rays"), new Uint8Array(rays.buffer));
  let [ours, hits, length, theirs] = [Infinity, 0, 0, [Infinity]];
  // Taking turns exposes both to the same spells of a busy host.
  for (let round = 0; round < ROUNDS; round++) {
    const [seconds, { distances }] = await timed(() => scene.shotlines(given, { densityFile, threads: THREADS }));
    [ours, hits] = [Math.min(ours, seconds), distances.length / 2];
    length = distances.reduce((sum, distance, at) => at % 2 ? sum + distance : sum - distance, 0);
    if (!peer) continue;
    const { stdout } = await fastest([peer, MODEL, OBJECT, files.path("rays"), `${THREADS}`], { runs: 1 });
    if (parseFloat(stdout) < theirs[0]) theirs = stdout.split(" ").map(Number);
  }
  const compared = [
    theirs[0].toFixed(3),
    `${(theirs[0] / ours).toFixed(1)}×`,
    theirs[1],
    (theirs[2] / length).toFixed(6),
  ];
  printRow(name, hits, ours.toFixed(3), ...compared.map((cell) => peer ? cell : ""));
}

const points = Array.from(
  { length: 100 },
  () => within([0.2 + 0.6 * random(), 0.2 + 0.6 * random(), 0.3 + 0.4 * random()]),
);
Deno.writeTextFileSync(files.path("points"), points.join("\n"));
Deno.writeTextFileSync(files.path("dose"), "depth (mm),dose (rad)\n0,1e7\n0.1,3e6\n1,2e5\n3,2e4\n10,1500\n1e5,1\n");
printHeadings("The whole program", "Seconds");
for (
  const [name, ...words] of [
    ["That grid, to `.npy`", "shoot", `--grid=${spacing}`, "-a35", "-e25", "-o", files.path("hits.npy")],
    [
      "The dose at 100 points, 100,000 rays each",
      "sector",
      "--rays=100000",
      "--points",
      files.path("points"),
      "--dose-depth",
      files.path("dose"),
    ],
    [
      "36 views of 512 × 512 from a point source",
      "xray",
      "--views=36",
      "-s512",
      "--source-distance=20m",
      "-o",
      files.path("ct.npy"),
    ],
  ]
) {
  const { seconds } = await fastest(
    billetCommand(words[0], MODEL, OBJECT, ...words.slice(1), "--densities", densityFile),
    { runs: ROUNDS },
  );
  printRow(name, seconds.toFixed(2));
}
