import { holdInput } from "../api/files/mod.ts";
import type { Scene, Shotlines, Viewpoint } from "../api/geometry/mod.ts";
import { checkNpyOutput } from "../api/geometry/rays/mod.ts";
import type { Command } from "./support/command.ts";
import { length } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { progressBar } from "./support/progress.ts";
import { type RayFlags, refuse, withViewpointFlags } from "./support/ray_flags.ts";
import { RowReader } from "./support/rays.ts";
import { warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";
import { csvHeader, type ShotFormat, shotText } from "./support/shot_text.ts";

/** Rays that are traced at once on their way to text. */
const BATCH = 1 << 16;

interface Flags extends RayFlags, ShotFormat, Viewpoint {
  rays?: string;
}

export function define(command: Command): void {
  withMaterialFlags(withSceneArguments(command))
    .option("--rays <file>", "a text or .npy file of rays (default: standard input)")
    .option("--grid <size>", "in place of those, parallel rays this far apart over the whole model", length);
  withViewpointFlags(command)
    .option("--full", "add each hit's codes, material, solids and obliquities, and the gaps and overlaps")
    .option("--json", "print a line of JSON for each ray, which is the default; with -o, print a summary as JSON")
    .option("--csv", "print CSV, with a row for each hit")
    .option("-o, --output <file>", "write full hits to a .npy file instead, and their names to FILE.json")
    .helpText("\nReads `x y z dx dy dz` a line, in mm, and prints a JSON line for each ray.")
    .action(async (file: string, objects: string[], flags: Flags) => {
      if (flags.grid === undefined) refuse(flags, ["azimuth", "elevation", "center"], "without --grid");
      else refuse(flags, ["rays"], "with --grid");
      if (flags.csv) refuse(flags, ["json", "output"], "with --csv");
      using _rays = holdInput(flags.rays), _densities = holdInput(flags.densities);
      await withScene(file, objects, flags, (scene) => (flags.output === undefined ? print : save)(scene, flags));
    });
}

/** The shotlines of some rays, or else of the grid. */
async function trace(scene: Scene, flags: Flags, rays?: Float64Array): Promise<Shotlines> {
  using bar = progressBar("shooting");
  const options = { threads: flags.threads, densityFile: flags.densities, onProgress: bar.onProgress };
  return await scene.shotlines(rays ?? { ...flags, spacing: flags.grid! }, options);
}

async function save(scene: Scene, flags: Flags): Promise<void> {
  checkNpyOutput(flags.output!);
  const lines = await trace(
    scene,
    flags,
    flags.grid === undefined ? await new RowReader("rays", flags.rays).whole() : undefined,
  );
  warnAll(lines.warnings);
  await lines.save(flags.output!);
  const { count: rays, grid = null, warnings } = lines,
    [hits, overlaps] = [lines.regions.length, lines.overlaps.hits.length];
  if (flags.json) write(`${JSON.stringify({ rays, hits, overlaps, grid, warnings })}\n`);
  else write(`${flags.output}: ${hits} hits of ${grid ? `${grid.width} × ${grid.height}` : rays} rays\n`);
}

async function print(scene: Scene, flags: Flags): Promise<void> {
  const grid = flags.grid === undefined ? undefined : await trace(scene, flags);
  if (flags.full) warnAll((grid ?? await trace(scene, flags, new Float64Array())).warnings);
  if (flags.csv) write(csvHeader(flags));
  if (grid) return shotText(scene, grid, 0, flags).forEach((text) => write(text));
  let count = 0;
  // Answering each batch as it arrives lets another program converse with this one.
  for await (const numbers of new RowReader("rays", flags.rays).batches()) {
    for (let start = 0; start < numbers.length; start += 6 * BATCH) {
      const rays = numbers.subarray(start, start + 6 * BATCH);
      const hits = flags.full ? await trace(scene, flags, rays) : scene.shoot(rays, { threads: flags.threads });
      shotText(scene, hits, count, flags).forEach((text) => write(text));
      count += rays.length / 6;
    }
  }
}
