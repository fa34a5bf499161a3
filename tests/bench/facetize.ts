/** Meshes the large models and plates full of holes. With `BRLCAD_BIN`, BRL-CAD's `g-stl` runs beside them. */
import { resolve } from "node:path";
import { Database, type Facets, type Vec3 } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow } from "./process_timing.ts";

using files = scratch();
const peer = Deno.env.get("BRLCAD_BIN");

/** The seconds from the start after which `g-stl` is stopped, and the most that one run of it gets. */
const [DEADLINE, LONGEST] = [172, 100];

async function own(path: string, object: string): Promise<{ seconds: number; cells: number[] }> {
  const words = billetCommand("facetize", path, object, "--tolerance=1", "--json", "-o", files.path("out.stl"));
  const { seconds, stdout } = await fastest(words, { runs: 2 }), { regions }: Facets = JSON.parse(stdout);
  const triangles = regions.reduce((sum, region) => sum + region.triangleCount, 0);
  return { seconds, cells: [regions.length, regions.filter((region) => region.traced).length, triangles] };
}

/** The time of `g-stl`, the regions that it says it failed on, and how many times `ours` that time is. */
async function theirs(path: string, object: string, ours: number): Promise<string[]> {
  const start = performance.now(), allowed = Math.max(1, Math.min(LONGEST, DEADLINE - start / 1000));
  const signal = AbortSignal.timeout(Math.round(1000 * allowed));
  const args = ["-b", "-a", "1", "-o", files.path("peer.stl"), path, object];
  const { success, stderr } = await new Deno.Command(`${peer}/g-stl`, { args, cwd: files.folder, signal }).output();
  const seconds = (performance.now() - start) / 1000;
  const failures = new TextDecoder().decode(stderr).match(/FAILED in /g)?.length ?? 0;
  const cells = [seconds.toFixed(1), String(failures), (seconds / ours).toFixed(0)];
  if (success) return cells;
  return [`${signal.aborted ? "not done in" : "crashed after"} ${cells[0]}`, `${cells[1]} so far`, `over ${cells[2]}`];
}

async function plate(side: number): Promise<string> {
  using db = Database.inMemory();
  const [a, b]: Vec3[] = [[3, 0, 0], [0, 3, 0]], width = 10 * side, path = files.path(`plate${side}.g`);
  const floor = [[0, 0], [width, 0], [width, width], [0, width]];
  db.put("plate", { type: "arb8", points: [0, 2].flatMap((z) => floor.map(([x, y]): Vec3 => [x, y, z])) });
  const holes = Array.from({ length: side * side }, (_, at) => {
    const base: Vec3 = [5 + 10 * (at % side), 5 + 10 * Math.floor(at / side), 0];
    db.put(`hole${at}`, { type: "tgc", base, height: [0, 0, 2], a, b, c: a, d: b });
    return { op: "subtract", name: `hole${at}` } as const;
  });
  db.put("plate.r", { type: "comb", region: true, members: [{ name: "plate" }, ...holes] });
  await db.saveAs(path);
  return path;
}

const plates = [];
for (const side of [32, 100]) plates.push({ holes: side * side, ...await own(await plate(side), "plate.r") });
const models = [];
for (const [name, object] of [["m35", "component"], ["goliath", "Goliath.c"], ["havoc", "havoc"]]) {
  models.push({ name, object, ...await own(`${MODELS}/${name}.g`, object) });
}
const compared = peer ? ["`g-stl`, s", "Its failures", "Times as fast"] : [];
printHeadings("Model, to 1 mm", "Regions", "Traced", "Triangles", "Billet, s", ...compared);
for (const { name, object, seconds, cells } of models) {
  printRow(
    name,
    ...cells,
    seconds.toFixed(2),
    ...peer ? await theirs(resolve(MODELS, `${name}.g`), object, seconds) : [],
  );
}
for (const { holes, seconds, cells } of plates) {
  printRow(`Plate with ${holes} holes`, ...cells, seconds.toFixed(2), ...compared.map(() => ""));
}
