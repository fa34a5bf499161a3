/** The automatic detail: its time beside that of a fixed one, its error in each voxel, and its totals as a model is turned. */
import { cpuUsage } from "node:process";
import { Database, type Scene, type Vec3, type VoxelGrid, type VoxelizeOptions } from "../../api/geometry/mod.ts";
import { seededFractions } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow } from "./process_timing.ts";

const OBJECTS = { m35: "component", havoc: "havoc", goliath: "Goliath.c" };
/** The reference has this many times the voxels along each side, each of which is sampled on its own. */
const FINER = 3;
const TURNS = 6;

async function timed(scene: Scene, options: VoxelizeOptions): Promise<[VoxelGrid, seconds: number]> {
  const before = cpuUsage();
  const grid = await scene.voxelize({ balance: false, densityFile, ...options });
  const { user, system } = cpuUsage(before);
  return [grid, (user + system) / 1e6];
}

async function reference(scene: Scene, { origin, size, shape: [nx, ny, nz] }: VoxelGrid): Promise<Float64Array> {
  const [fine, side] = [[nx, ny, nz].map((count) => count * FINER) as Vec3, size[0] / FINER];
  const { data } = await scene.voxelize({
    field: "density",
    origin,
    size: side,
    shape: fine,
    densityFile,
    balance: false,
  });
  const sums = new Float64Array(nx * ny * nz);
  for (let row = 0, at = 0; row < fine[1] * fine[2]; row++) {
    const first = (Math.floor(row / fine[1] / FINER) * ny + Math.floor(row % fine[1] / FINER)) * nx;
    for (let x = 0; x < fine[0]; x++) sums[first + Math.floor(x / FINER)] += data[at++] / FINER ** 3;
  }
  return sums;
}

/** The mass that lies in the wrong voxel, as a share of the whole. */
function misplaced({ data }: VoxelGrid, wanted: Float64Array): number {
  return wanted.reduce((sum, value, at) => sum + Math.abs(data[at] - value), 0) / wanted.reduce((a, b) => a + b);
}

const random = seededFractions(1);
using files = scratch();
/** The model has no table, so its materials get densities from 1 to 8. */
const densityFile = files.path("densities");
Deno.writeTextFileSync(densityFile, Array.from({ length: 20 }, (_, at) => `${at + 1} ${8 - at % 8} m${at}\n`).join(""));

/** None, then one that leaves faces nearly along the axes, then any. */
function rotation(turn: number): number[] {
  const [w, ...rest] = turn < 2 ? [1, 0.004 * turn, 0, 0] : [0, 0, 0, 0].map(() => random() - 0.5);
  const [x, y, z] = rest, s = 2 / (w * w + x * x + y * y + z * z);
  return [
    [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y), 0],
    [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x), 0],
    [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y), 0],
    [0, 0, 0, 1],
  ].flat();
}

const percent = (share: number): string => `${(100 * share).toPrecision(2)}%`;

{
  using db = await Database.open(`${MODELS}/m35.g`, { readOnly: true });
  using scene = db.scene(OBJECTS.m35);
  const [auto, autoSeconds] = await timed(scene, { field: "density" });
  const wanted = await reference(scene, auto);
  printHeadings("m35's density, 256 cells", "CPU, s", "Over auto", "Mass in the wrong voxel");
  printRow("auto", autoSeconds.toFixed(2), "", percent(misplaced(auto, wanted)));
  for (const detail of [4, 16, 64]) {
    const [grid, seconds] = await timed(scene, { field: "density", detail });
    printRow(
      detail,
      seconds.toFixed(2),
      `${(seconds / autoSeconds).toPrecision(2)}×`,
      percent(misplaced(grid, wanted)),
    );
  }
}

/** The least CPU time of three runs of the program, from GNU time. */
function cpuSeconds(...flags: string[]): string {
  const command = billetCommand("voxelize", `${MODELS}/m35.g`, OBJECTS.m35, `--densities=${densityFile}`, ...flags);
  const runs = [1, 2, 3].map(() => {
    const { success, stderr } = new Deno.Command("time", { args: ["-f", "%U %S", ...command] }).outputSync();
    const text = new TextDecoder().decode(stderr).trim();
    if (!success) throw new Error(text);
    return text.split("\n").at(-1)!.split(" ").reduce((sum, seconds) => sum + Number(seconds), 0);
  });
  return Math.min(...runs).toFixed(2);
}

printHeadings("m35, CPU s of the whole process", "256 cells", "512 cells", "1024 cells");
for (const flag of ["--field=density", "--field=solid", "--conservative"]) {
  printRow(`\`${flag}\``, ...[256, 512, 1024].map((cells) => cpuSeconds(flag, `--cells=${cells}`)));
}

printHeadings("STEP to fills, 256 cells", "Whole process, s");
for (const name of ["as1_oc", "nist_ctc_2", "koch_arm", "body_c5"]) {
  const command = billetCommand("voxelize", `${MODELS}/step/${name}.step`, "--field=fill", "--detail=auto");
  printRow(name, (await fastest(command, { runs: 3 })).seconds.toFixed(2));
}

printHeadings(`256 cells, ${TURNS} turns and shifts`, "Materials", "Worst total, against `mass`");
for (const [name, top] of Object.entries(OBJECTS)) {
  using db = await Database.open(`${MODELS}/${name}.g`, { readOnly: true });
  using copy = Database.inMemory();
  copy.transaction(() => db.list().forEach((each) => copy.copy(each, each, { from: db })));
  using upright = copy.scene(top);
  const { min, max } = upright.extent!;
  const { materials } = await upright.mass({
    spacing: Math.hypot(...max.map((high, axis) => high - min[axis])) / 6000,
  });
  let worst = 0;
  for (let turn = 0; turn < TURNS; turn++) {
    copy.put("turned", { type: "comb", members: [{ name: top, matrix: rotation(turn) }] });
    using scene = copy.scene("turned");
    const { size } = await scene.voxelizeTo([], { balance: false });
    const origin = scene.bounds.min.map((low) => low - random() * size[0]) as Vec3;
    const { balance } = await scene.voxelizeTo([], { size, origin, fractions: files.path("fractions.npy") });
    for (const { materialId, volumeMm3 } of materials.filter(({ volumeMm3 }) => volumeMm3 > 0)) {
      const held = balance!.find(({ material }) => material === materialId)?.gridVolumeMm3 ?? 0;
      worst = Math.max(worst, Math.abs(held / volumeMm3 - 1));
    }
  }
  printRow(name, materials.length, percent(worst));
}
