/**
 * Voxelizes a mesh of a million triangles beside Embree, which casts the same rays, and beside trimesh.
 * Embree needs a C++ compiler and `libembree-dev`; trimesh needs `trimesh` and `scipy` from PyPI.
 */
import { fileURLToPath } from "node:url";
import { Database, type VoxelSummary } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { RING, ringPoint } from "./ring.ts";

const { around: AROUND, across: ACROSS } = RING;
const THREADS = navigator.hardwareConcurrency;
const REPEATS = 7;
const TRIMESH_CELLS = 256;

async function writeMesh(path: string): Promise<void> {
  const [vertices, faces]: number[][] = [[], []];
  for (let i = 0; i < AROUND; i++) {
    for (let j = 0; j < ACROSS; j++) {
      vertices.push(...ringPoint(i, j));
      const at = (di: number, dj: number): number => (i + di) % AROUND * ACROSS + (j + dj) % ACROSS;
      faces.push(at(0, 0), at(1, 0), at(1, 1), at(0, 0), at(1, 1), at(0, 1));
    }
  }
  using db = Database.inMemory();
  db.put("ring", { type: "bot", orientation: "counterClockwise", vertices, faces });
  await db.saveAs(path);
}

/** What a program prints, or undefined if it is missing or fails. */
async function output(program: string, args: (string | number)[]): Promise<string | undefined> {
  try {
    const { success, stdout } = await new Deno.Command(program, { args: args.map(String) }).output();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch {
    return undefined;
  }
}

/** Seconds to read, to build and to cast, and the grid. */
async function billet(path: string, cells: number, inMemory = false): Promise<[number[], VoxelSummary]> {
  const times = [performance.now()];
  using db = await Database.open(path);
  times.push(performance.now());
  using scene = db.scene();
  times.push(performance.now());
  const grid = await (inMemory ? scene.voxelize({ cells }) : scene.voxelizeTo([], { cells, threads: THREADS }));
  times.push(performance.now());
  return [times.slice(1).map((time, step) => (time - times[step]) / 1000), grid];
}

function least(runs: number[][]): number[] {
  return runs[0].map((_, column) => Math.min(...runs.map((run) => run[column])));
}

function row(work: string, ours: number, peer: string, theirs?: number): void {
  const compared = theirs === undefined
    ? "not installed | –"
    : `${theirs.toFixed(3)} s | ${(theirs / ours).toFixed(2)}×`;
  console.log(`| ${work} | ${ours.toFixed(3)} s | ${peer} | ${compared} |`);
}

using files = scratch();
const [mesh, embree] = [files.path("ring.stl"), files.path("embree")];
await writeMesh(mesh);
const source = fileURLToPath(new URL("embree_rays.cpp", import.meta.url));
const compile = (library: string) => output("c++", ["-O2", "-fopenmp", source, "-o", embree, library, "-lm"]);
await compile("-lembree4") ?? await compile("-lembree3");

console.log(`| A million triangles, ${THREADS} threads | Billet | Peer | Its time | Speed-up |\n|---|---|---|---|---|`);
for (const cells of [1024, 4096]) {
  const [ours, theirs]: number[][][] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const [times, { origin, size, shape, volumeMm3 }] = await billet(mesh, cells);
    ours.push(times);
    const found = (await output(embree, [mesh, ...origin, size[0], shape[1], shape[2], THREADS]))?.split(" ").map(
      Number,
    );
    if (found && Math.abs(found[2] / volumeMm3 - 1) > 1e-3) {
      throw new Error(`Embree found ${found[2]} mm³, not ${volumeMm3}`);
    }
    if (found) theirs.push(found);
  }
  const [[, build, cast], peer] = [least(ours), theirs.length > 0 ? least(theirs) : undefined];
  row(`${cells} cells: cast`, cast, "Embree", peer?.[1]);
  row(`${cells} cells: build and cast`, build + cast, "Embree", peer && peer[0] + peer[1]);
}

const script = `
import sys, time, trimesh, scipy.ndimage
start = time.perf_counter()
mesh = trimesh.load_mesh(sys.argv[1])
mesh.voxelized(mesh.extents.max() / ${TRIMESH_CELLS}).fill().matrix
print(time.perf_counter() - start)`;
const [times] = await billet(mesh, TRIMESH_CELLS, true);
const seconds = await output(Deno.env.get("BILLET_PYTHON") ?? "python3", ["-c", script, mesh]);
row(
  `${TRIMESH_CELLS} cells: file to filled array`,
  times[0] + times[1] + times[2],
  "trimesh",
  seconds ? Number(seconds) : undefined,
);
