import type { Command } from "npm:commander@14.0.2";
import type { VoxelizeOptions, VoxelSummary } from "../api/geometry/mod.ts";
import { length, lengths, number, three } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { type SceneFlags, warnAll, withScene, withSceneArguments } from "./support/scene.ts";

interface Flags extends SceneFlags, VoxelizeOptions {
  output?: string[];
  densities?: string;
  json?: boolean;
}

export function define(command: Command): void {
  withSceneArguments(command)
    .option("-o, --output <file>", "write the grid, in the format of the extension; may be repeated", collect)
    .option("--size <s|sx,sy,sz>", "the sides of a voxel, in mm or with a unit such as 0.5in", lengths)
    .option("--cells <n>", "voxels along the longest side (default: 256)", number)
    .option("--origin <x,y,z>", "the grid's lowest corner (default: the model's, in whole mm)", three(length))
    .option("--shape <nx,ny,nz>", "voxels along each axis (default: enough to cover the model)", three(number))
    .option("--detail <d>", "d × d rays through each row of voxels (default: 1)", number)
    .option("--threshold <t>", "the fill, from 0 to 1, from which a voxel is solid (default: 0.5)", number)
    .option("--field <name>", "solid (default), fill, region, material or density")
    .option("--densities <file>", "a density file to use in place of the model's table")
    .option("--json", "print the summary as JSON")
    .action(async (file: string, objects: string[], flags: Flags) => {
      const summary = await withScene(file, objects, flags, async (scene) => {
        using job = watchedJob("voxelizing");
        return await scene.voxelizeTo(flags.output ?? [], { ...flags, densityFile: flags.densities, ...job });
      });
      warnAll(summary.warnings);
      const { shape, origin, size, filled, volumeMm3 } = summary;
      write(flags.json ? `${JSON.stringify({ shape, origin, size, filled, volumeMm3 })}\n` : describe(summary));
    });
}

function collect(path: string, earlier: string[] = []): string[] {
  return [...earlier, path];
}

function describe({ shape, origin, size, filled, volumeMm3 }: VoxelSummary): string {
  const short = (value: number): number => Number(value.toPrecision(8));
  return [
    `shape   ${shape.join(" × ")}`,
    `origin  ${origin.map(short).join(", ")} mm`,
    `size    ${size.map(short).join(" × ")} mm`,
    `filled  ${filled} voxels (${(100 * filled / (shape[0] * shape[1] * shape[2])).toFixed(2)}%)`,
    `volume  ${short(volumeMm3)} mm³\n`,
  ].join("\n");
}
