/** Times searches of a model with a million paths, as whole processes. BRLCAD_BIN adds BRL-CAD's MGED. */
import { type Combination, Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand } from "./process_timing.ts";

const SEARCHES = [". -type region", "/ -name s1999*", "/ -below -name g100 -type ell", ". -above -name s77"];
const REGIONS = 20_000;
const RUNS = 5;
const PATIENCE_S = 60;

/** Regions of one ball each, in groups of 100, all instanced 25 times: about 50 paths a region. */
async function writeModel(path: string, regions: number): Promise<void> {
  using db = Database.inMemory();
  const group = (prefix: string, first: number, length: number): Combination => ({
    type: "comb",
    members: Array.from({ length }, (_, at) => ({ name: prefix + (first + at) })),
  });
  for (let n = 0; n < regions; n++) {
    const center: [number, number, number] = [3 * (n % 100), 3 * Math.floor(n / 100), 0];
    db.put(`s${n}`, { type: "ell", center, a: [1, 0, 0], b: [0, 1, 0], c: [0, 0, 1] });
    db.put(`r${n}`, { ...group("s", n, 1), region: true, regionId: 1000 + n });
    if (n % 100 === 0) db.put(`g${n / 100}`, group("r", n, 100));
  }
  db.put("all", group("g", 0, regions / 100));
  for (let n = 0; n < 25; n++) {
    const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 3 * n, 0, 0, 0, 1];
    db.put(`top${n}`, { type: "comb", members: [{ name: "all", matrix }] });
  }
  db.put("world", group("top", 0, 25));
  await db.saveAs(path);
}

interface Measure {
  seconds: number;
  megabytes: number;
  results: string[];
}

/** Runs a program under GNU time, which reports its peak memory. Gives nothing if it takes too long. */
async function measure(words: string[], report: string): Promise<Measure | undefined> {
  const start = performance.now();
  const args = ["-f", "%M", "-o", report, "timeout", String(PATIENCE_S), ...words];
  const { code, stdout, stderr } = await new Deno.Command("/usr/bin/time", { args }).output();
  const seconds = (performance.now() - start) / 1000;
  // MGED prints its results on standard error.
  const text = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  if (code === 124) return undefined;
  if (code !== 0) throw new Error(`${words.join(" ")} failed: ${text}`);
  return { seconds, megabytes: Number(Deno.readTextFileSync(report)) / 1024, results: text.trim().split("\n").sort() };
}

using files = scratch();
const [model, larger, report] = ["model.g", "larger.g", "time.txt"].map(files.path);
await writeModel(model, REGIONS);
await writeModel(larger, 10 * REGIONS);

async function best(file: string, words: string[]): Promise<Measure> {
  const runs: Measure[] = [];
  while (runs.length < RUNS) {
    runs.push((await measure(billetCommand("search", file, ...words), report))!);
  }
  return runs.reduce((a, b) => a.seconds <= b.seconds ? a : b);
}

const peer = Deno.env.get("BRLCAD_BIN");
console.log("| Search | Results | Billet, s | MB | MGED, s | MB | Ratio | Billet on 10× the objects, s |");
console.log("|---|---:|---:|---:|---:|---:|---:|---:|");
for (const search of SEARCHES) {
  const words = search.split(" ");
  const [ours, tenfold] = [await best(model, words), await best(larger, words)];
  // Braces keep MGED from expanding a pattern itself.
  const command = ["search", ...words.map((word) => word.includes("*") ? `{${word}}` : word)];
  const theirs = peer ? await measure([`${peer}/mged`, "-c", "-r", model, ...command], report) : undefined;
  const found = new Set(theirs?.results);
  if (theirs && !ours.results.every((result) => found.has(result))) throw new Error(`MGED disagrees on ${search}`);
  const compared = theirs
    ? [theirs.seconds.toFixed(1), theirs.megabytes.toFixed(0), `${(theirs.seconds / ours.seconds).toFixed(0)}×`]
    : [peer ? `over ${PATIENCE_S}` : "", "", ""];
  const own = [ours.results.length, ours.seconds.toFixed(3), ours.megabytes.toFixed(0)];
  console.log(`| \`${search}\` | ${[...own, ...compared, tenfold.seconds.toFixed(2)].join(" | ")} |`);
}
