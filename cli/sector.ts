import { holdInput } from "../api/files/mod.ts";
import type { SectorOptions, SectorReport, Vec3 } from "../api/geometry/mod.ts";
import { checkNpyOutput, npyRecords, numberedPaths, writeNpy } from "../api/geometry/rays/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { number } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { point, type RayFlags, refuse } from "./support/ray_flags.ts";
import { RowReader } from "./support/rays.ts";
import { warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";
import { sectorCsv, sectorTables } from "./support/sector_text.ts";

interface Flags extends RayFlags, SectorOptions {
  point?: Vec3[];
  points?: string;
  doseDepth?: string;
  skyMap?: string;
  csv?: boolean;
}

export function define(command: Command): void {
  withMaterialFlags(withSceneArguments(command))
    .flag({
      usage: "--point <x,y,z>",
      description: "where to measure; may be repeated",
      parse: (text: string, earlier: Vec3[] = []) => [...earlier, point(text)],
      repeats: true,
    })
    .option("--points <file>", "a text or .npy file of points, or - for standard input")
    .option("--rays <n>", "from each point (default: 10000)", number)
    .option("--seed <n>", "chooses other directions (default: 0)", number)
    .option("--top <n>", "how many weak directions and shielding regions to list (default: 5)", number)
    .option("--dose-depth <file>", "a table of the dose at the middle of solid aluminium spheres")
    .option("--depth-unit <unit>", "of that table, if its header has none: g/cm2, or mm, mil or in of aluminium")
    .option("--dose-column <name>", "which of its columns is the dose, by heading or number", nameOrNumber)
    .option("--clamp", "give its first dose to rays that meet less than its first depth, instead of failing")
    .option("--sky-map <file>", "write every direction's g/cm² as a .png chart or .npy; points are numbered at %d")
    .option("-o, --output <file>", "write each ray's direction and g/cm² to a .npy file")
    .option("--json", "print JSON")
    .option("--csv", "print CSV, with a row for each point")
    .action(run);
}

async function run(file: string, objects: string[], flags: Flags): Promise<void> {
  if (flags.csv) refuse(flags, ["json"], "with --csv");
  if (flags.doseDepth === undefined) refuse(flags, ["depthUnit", "doseColumn", "clamp"], "without --dose-depth");
  if (flags.point) refuse(flags, ["points"], "with --point");
  else if (flags.points === undefined) throw new BilletError("invalid-argument", "give --point X,Y,Z or --points FILE");
  using _points = holdInput(flags.points), _table = holdInput(flags.doseDepth), _densities = holdInput(flags.densities);
  const reader = new RowReader("points", flags.points), { names } = reader, { output, threads } = flags;
  const points = flags.point ? Float64Array.from(flags.point.flat()) : await reader.whole();
  if (points.length === 0) throw new BilletError("format", `${flags.points} holds no points`);
  const report = await withScene(file, objects, flags, async (scene) => {
    const maps = flags.skyMap === undefined ? [] : numberedPaths(flags.skyMap, points.length / 3, "point");
    if (output !== undefined) checkNpyOutput(output);
    using job = watchedJob("shooting");
    const report = await scene.sector(points, { ...flags, densityFile: flags.densities, keepRays: !!output, ...job });
    for (const [index, path] of maps.entries()) {
      const options = { densityFile: flags.densities, threads, signal: job.signal };
      await (await scene.skyMap(report.points[index].point, options)).save(path);
    }
    if (output !== undefined) saveRays(output, report, names);
    return report;
  });
  const { rays, doseLabel, warnings } = report;
  const named = report.points.map((each, index) => ({ name: names[index] ?? null, ...each }));
  warnAll(warnings);
  if (flags.json) write(`${JSON.stringify({ rays, doseLabel, points: named, warnings })}\n`);
  else write((flags.csv ? sectorCsv : sectorTables)(report, names));
}

function saveRays(path: string, { rays, points, directions, arealDensities }: SectorReport, names: string[]): void {
  const repeated = new Float64Array(3 * arealDensities!.length);
  points.forEach((_, index) => repeated.set(directions!, 3 * index * rays));
  const file = npyRecords([points.length, rays], [["direction", "f8", repeated, 3], [
    "areal_density",
    "f8",
    arealDensities!,
  ]]);
  writeNpy(path, file, {
    unit: "g/cm2",
    points: points.map(({ point }, index) => ({ name: names[index] ?? null, point })),
  });
}

function nameOrNumber(text: string): string | number {
  return /^\d+$/.test(text) ? Number(text) : text;
}
