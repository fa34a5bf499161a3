/**
 * Voxelizing, pictures, mass and start-up on BRL-CAD's sample models, as whole processes.
 * BRLCAD_MODELS names the models' folder. BRLCAD_BIN adds BRL-CAD: `rt`, `gqa`, `mged`, and `probe` for its voxelizer.
 */
import { cpuUsage } from "node:process";
import { Database, type Vec3 } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow, type Timing, withPeak } from "./process_timing.ts";

const peer = Deno.env.get("BRLCAD_BIN");
const OBJECTS: Record<string, string[]> = {
  m35: ["component"],
  havoc: ["havoc"],
  shipping_container: ["all"],
  sphflake: ["depth0.r", "depth1.r", "depth2.r", "depth3.r"],
  goliath: ["Goliath.c"],
};
const model = (name: string): string[] => [`${MODELS}/${name}.g`, ...OBJECTS[name]];
const ROUNDS = 3;
const threads = navigator.hardwareConcurrency;

async function compare(
  title: string,
  names: string[],
  ours: (name: string) => Promise<Timing>,
  theirs: (name: string) => Promise<Timing>,
): Promise<void> {
  printHeadings(title, "Billet, s", "BRL-CAD, s", "Ratio");
  const ratios: number[] = [];
  for (const name of names) {
    // Taking turns exposes both to the same spells of a busy host.
    const rounds: number[][] = [];
    while (rounds.length < ROUNDS) rounds.push([(await ours(name)).seconds, peer ? (await theirs(name)).seconds : 0]);
    const [billet, brlcad] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
    if (brlcad) ratios.push(brlcad / billet);
    printRow(
      name,
      billet.toFixed(3),
      brlcad ? brlcad.toFixed(3) : "",
      brlcad ? `${(brlcad / billet).toFixed(1)}×` : "",
    );
  }
  const mean = ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
  if (ratios.length > 1) printRow("geometric mean", "", "", `${mean.toFixed(1)}×`);
}

async function scaling(name: string): Promise<void> {
  using db = await Database.open(`${MODELS}/${name}.g`, { readOnly: true });
  using scene = db.scene(OBJECTS[name]);
  const timed = async (threads: number): Promise<{ ms: number; busy: number }> => {
    const [start, before] = [performance.now(), cpuUsage()];
    await scene.voxelizeTo([], { cells: 1024, detail: 2, threads });
    const [ms, { user, system }] = [performance.now() - start, cpuUsage(before)];
    return { ms, busy: (user + system) / 1000 / ms };
  };
  const pairs = [];
  while (pairs.length < 21) pairs.push([await timed(1), await timed(2)]);
  const [one, two] = pairs.sort((a, b) => a[0].ms / a[1].ms - b[0].ms / b[1].ms)[10];
  printRow(name, one.ms.toFixed(0), two.ms.toFixed(0), `${(one.ms / two.ms).toFixed(2)}×`, two.busy.toFixed(2));
}

/** A grid into memory, beside the least that could take: setting as many bytes, in an array whose pages are in use. */
async function againstMemory(name: string, field: "solid" | "fill"): Promise<void> {
  using db = await Database.open(`${MODELS}/${name}.g`, { readOnly: true });
  using scene = db.scene(OBJECTS[name]);
  const quickest = async (work: () => unknown): Promise<number> => {
    let least = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      const start = performance.now();
      await work();
      least = Math.min(least, performance.now() - start);
    }
    return least;
  };
  const options = { cells: 1024, detail: 2, field, balance: false };
  const { data, shape, size } = await scene.voxelize(options);
  const elsewhere = { ...options, cells: undefined, shape, size, origin: [1e7, 1e7, 1e7] as Vec3 };
  const [whole, traced, empty, limit] = [
    await quickest(() => scene.voxelize(options)),
    await quickest(() => scene.voxelizeTo([], options)),
    await quickest(() => scene.voxelize(elsewhere)),
    await quickest(() => new Uint8Array(data.buffer).fill(1)),
  ];
  const times = [whole, traced, empty, limit].map((ms) => ms.toFixed(0));
  printRow(`${name}, ${field}`, Math.round(data.byteLength / 1e6), ...times, `${(whole / limit).toFixed(1)}×`);
}

if (!await Deno.stat(MODELS).catch(() => undefined)) {
  console.log("Skipped: set BRLCAD_MODELS to a folder with m35.g, havoc.g and BRL-CAD's other sample models.");
  Deno.exit();
}
using files = scratch();
const picture = files.path("picture.pix");
// Given a file that exists, rt traces only the pixels that it lacks.
const before = (): void => Deno.writeFileSync(picture, new Uint8Array());

await compare(
  "Voxelize, 1024 cells, detail 2",
  Object.keys(OBJECTS),
  (name) => fastest(billetCommand("voxelize", ...model(name), "--cells=1024", "--detail=2")),
  (name) => fastest([`${peer}/probe`, "bench", ...model(name)], { runs: 1, input: "1024 2" }),
);

printHeadings("The same, inside the process", "One thread, ms", "Two threads, ms", "Speed-up", "Cores busy");
for (const name of Object.keys(OBJECTS)) await scaling(name);

printHeadings("Into memory", "MB", "Grid, ms", "Tracing alone, ms", "An empty grid, ms", "`fill`, ms", "Grid ÷ `fill`");
for (const name of Object.keys(OBJECTS)) await againstMemory(name, "solid");
await againstMemory("m35", "fill");

printHeadings("m35 to `.npy`, detail 2", "File, MB", "Seconds", "Peak, MB");
for (const [cells, field] of [[1024, "solid"], [2048, "solid"], [2048, "region"]]) {
  const flags = [`--cells=${cells}`, "--detail=2", `--field=${field}`, "-o", files.path("grid.npy")];
  const { seconds, megabytes } = await withPeak(billetCommand("voxelize", ...model("m35"), ...flags));
  printRow(
    `${cells} cells, ${field}`,
    Math.round(Deno.statSync(files.path("grid.npy")).size / 1e6),
    seconds,
    megabytes,
  );
  Deno.removeSync(files.path("grid.npy"));
}

const rtFlags = ["-B", "-s2048", `-P${threads}`, "-o", picture];
await compare(
  "`rt -B -s2048`",
  ["m35", "havoc", "goliath", "shipping_container"],
  (name) => fastest(billetCommand("rt", ...rtFlags, ...model(name)), { before }),
  (name) => fastest([`${peer}/rt`, ...rtFlags, ...model(name)], { runs: 1, before }),
);

const densities = files.path("steel.density");
Deno.writeTextFileSync(densities, Array.from({ length: 200 }, (_, id) => `${id} 7.8 steel${id}\n`).join(""));
const SPACINGS: Record<string, number> = { m35: 5, havoc: 10, goliath: 1 };
await compare(
  "Mass at 5, 10 and 1 mm",
  Object.keys(SPACINGS),
  (name) => fastest(billetCommand("mass", ...model(name), `--spacing=${SPACINGS[name]}`, "--densities", densities)),
  (name) => {
    const grid = `${SPACINGS[name]}mm-${SPACINGS[name]}mm`;
    return fastest([`${peer}/gqa`, "-Avw", "-g", grid, "-f", densities, `-P${threads}`, ...model(name)], { runs: 1 });
  },
);

Deno.copyFileSync(`${MODELS}/havoc.g`, files.path("havoc.g"));
await compare(
  "`billet info` and `mged -c FILE tops`",
  ["havoc"],
  () => fastest(billetCommand("info", files.path("havoc.g")), { runs: 5 }),
  () => fastest([`${peer}/mged`, "-c", files.path("havoc.g"), "tops"], { runs: 5 }),
);
