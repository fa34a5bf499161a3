/**
 * STEP files to grids, rays at breps, and opening a large file. BILLET_PYTHON_OCC names a Python with `cadquery-ocp`,
 * which adds Open CASCADE. BRLCAD_BIN adds BRL-CAD's `probe`.
 */
import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow, withPeak } from "./process_timing.ts";

const [python, brlcad] = ["BILLET_PYTHON_OCC", "BRLCAD_BIN"].map((name) => Deno.env.get(name));
const step = (name: string): string => `${MODELS}/step/${name}.step`;

/** Prints the least seconds of three that reading and meshing take, on all cores, once Python has started. */
const READ_AND_MESH = `
import sys, time
from OCP.STEPControl import STEPControl_Reader
from OCP.BRepMesh import BRepMesh_IncrementalMesh
def once():
    start, reader = time.perf_counter(), STEPControl_Reader()
    reader.ReadFile(sys.argv[1])
    reader.TransferRoots()
    BRepMesh_IncrementalMesh(reader.OneShape(), float(sys.argv[2]), False, 0.5, True)
    return time.perf_counter() - start
print(min(once() for _ in range(3)))`;

/** The least seconds of five that it takes, inside the process, to fill a grid from a file; and the voxel's size. */
async function toGrid(path: string, options: { cells: number; threads?: number }): Promise<[number, number]> {
  let [least, size] = [Infinity, 0];
  for (let run = 0; run < 5; run++) {
    const start = performance.now();
    using db = await Database.open(path, { readOnly: true });
    using scene = await db.prepareScene();
    await scene.voxelizeTo([], options);
    least = Math.min(least, (performance.now() - start) / 1000);
    size = Math.max(...scene.bounds.max.map((end, axis) => end - scene.bounds.min[axis])) / options.cells;
  }
  return [least, size];
}

function beside(ours: number, theirs: number | undefined): string[] {
  return [ours.toFixed(3), theirs?.toFixed(2) ?? "", theirs ? `${(theirs / ours).toFixed(1)}×` : ""];
}

printHeadings("STEP to 512 cells", "Whole process, s", "Inside it, s", "Open CASCADE, s", "Ratio");
for (const name of ["koch_arm", "nist_ctc_2", "so101_base", "as1_oc"]) {
  const whole = await fastest(billetCommand("voxelize", step(name), "--cells=512"));
  const [ours, size] = await toGrid(step(name), { cells: 512 });
  const peer = python
    ? await fastest([python, "-c", READ_AND_MESH, step(name), `${size / 10}`], { runs: 1 })
    : undefined;
  printRow(name, whole.seconds.toFixed(3), ...beside(ours, peer && Number(peer.stdout.trim().split("\n").at(-1))));
}

using files = scratch();
printHeadings("Breps in a .g file, 256 cells, one thread", "Billet, s", "BRL-CAD, s", "Ratio");
for (const name of ["so101_handle", "nist_ctc_1", "as1_oc"]) {
  const stored = files.path(`${name}.g`);
  await fastest(billetCommand("convert", step(name), stored), { runs: 1 });
  const peer = brlcad
    ? await fastest([`${brlcad}/probe`, "bench", stored, "all"], { runs: 2, input: "256 1" })
    : undefined;
  printRow(name, ...beside((await toGrid(stored, { cells: 256, threads: 1 }))[0], peer?.seconds));
}

// Forty copies of an assembly's entities, each with numbers of its own.
const [, head, entities, tail] = /^(.*?\bDATA;)(.*)(ENDSEC;.*)$/s.exec(Deno.readTextFileSync(step("koch_arm")))!;
const copy = (index: number): string =>
  entities.replace(/#(\d+)/g, (_, number) => `#${Number(number) + 100_000 * index}`);
const large = files.path("large.step");
Deno.writeTextFileSync(large, head + Array.from({ length: 40 }, (_, index) => copy(index)).join("") + tail);
printHeadings(`A STEP file of ${Math.round(Deno.statSync(large).size / 1e6)} MB`, "Seconds", "Peak, MB");
for (const words of [["search", large, "-name", "all"], ["voxelize", large, "--cells=64"]]) {
  const { seconds, megabytes } = await withPeak(billetCommand(...words));
  printRow(words[0], seconds, megabytes);
}
