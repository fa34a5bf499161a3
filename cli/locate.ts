import { holdInput } from "../api/files/mod.ts";
import type { Scene } from "../api/geometry/mod.ts";
import { checkNpyOutput, npyArray, writeNpy } from "../api/geometry/rays/mod.ts";
import type { Command } from "./support/command.ts";
import { write } from "./support/output.ts";
import { progressBar } from "./support/progress.ts";
import { type RayFlags, refuse } from "./support/ray_flags.ts";
import { RowReader } from "./support/rays.ts";
import { csvRows } from "./support/report.ts";
import { withScene, withSceneArguments } from "./support/scene.ts";

/** Points whose text is written at once. */
const CHUNK = 4096;

interface Flags extends RayFlags {
  points?: string;
  csv?: boolean;
}

export function define(command: Command): void {
  withSceneArguments(command)
    .option("--points <file>", "a text or .npy file of points (default: standard input)")
    .option("--json", "print a line of JSON for each point, which is the default; with -o, print a summary as JSON")
    .option("--csv", "print CSV")
    .option(
      "-o, --output <file>",
      "write each point's region, or -1, to a .npy file instead, and the regions to FILE.json",
    )
    .helpText("\nReads `x y z` a line, in mm, and prints a JSON line for each point.")
    .action(async (file: string, objects: string[], flags: Flags) => {
      if (flags.csv) refuse(flags, ["json", "output"], "with --csv");
      using _points = holdInput(flags.points);
      await withScene(file, objects, flags, (scene) => (flags.output === undefined ? print : save)(scene, flags));
    });
}

async function save(scene: Scene, { output, points, threads, json }: Flags): Promise<void> {
  checkNpyOutput(output!);
  const numbers = await new RowReader("points", points).whole();
  using bar = progressBar("locating");
  const found = await scene.regionsAt(numbers, { threads, onProgress: bar.onProgress });
  writeNpy(output!, npyArray("i4", [found.length], found), { regions: scene.regions });
  const inside = found.reduce((count, region) => count + Number(region >= 0), 0);
  write(
    json
      ? `${JSON.stringify({ points: found.length, inside })}\n`
      : `${output}: ${inside} of ${found.length} points are inside\n`,
  );
}

async function print(scene: Scene, { points, threads, csv }: Flags): Promise<void> {
  const reader = new RowReader("points", points);
  let count = 0;
  if (csv) write("name,x_mm,y_mm,z_mm,region,region_id,air_code,material_id\n");
  for await (const numbers of reader.batches()) {
    const found = await scene.regionsAt(numbers, { threads });
    const textOf = (index: number): string => {
      const { path = null, regionId = null, airCode = null, materialId = null } = scene.regions[found[index]] ?? {};
      const [name, point] = [reader.names[count++], [...numbers.subarray(3 * index, 3 * index + 3)]];
      if (csv) return csvRows([[name ?? null, ...point, path, regionId, airCode, materialId]]);
      return `${JSON.stringify({ name, point, region: path, regionId, airCode, materialId })}\n`;
    };
    for (let start = 0; start < found.length; start += CHUNK) {
      write(Array.from({ length: Math.min(CHUNK, found.length - start) }, (_, at) => textOf(start + at)).join(""));
    }
  }
}
