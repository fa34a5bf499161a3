import { VoxelGrid, type VoxelizeOptions, type VoxelSummary } from "../api/geometry/mod.ts";
import { BilletError } from "../api/mod.ts";
import { collect, type Command, InvalidValue } from "./support/command.ts";
import { withGridFlags } from "./support/grid_flags.ts";
import { length, lengths, number, three } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { type SceneFlags, warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";

interface Flags extends SceneFlags, VoxelizeOptions {
  output?: string[];
  densities?: string;
  check?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  withMaterialFlags(withSceneArguments(command))
    .option("-o, --output <file>", "write the grid, in the format of the extension; may be repeated", collect)
    .option("--size <s|sx,sy,sz>", "the sides of a voxel, in mm or with a unit such as 0.5in", lengths)
    .option("--cells <n>", "voxels along the longest side (default: 256)", number)
    .option("--origin <x,y,z>", "the grid's lowest corner (default: the model's, in whole mm)", three(length))
    .option("--shape <nx,ny,nz>", "voxels along each axis (default: enough to cover the model)", three(number))
    .option("--tight", "fit the grid to the model's own box, not rounded to whole mm")
    .option("--detail <d>", "d × d rays through each row of voxels (default: 1)", number)
    .option("--threshold <t>", "the fill, from 0 to 1, from which a voxel is solid (default: 0.5)", number)
    .option("--field <name>", "solid (default), fill, region, material or density")
    .option("--conservative", "mark every voxel that the solid touches")
    .option("--fractions <file>", "also write each material's share of each voxel, as .csv or .npy")
    .option("--shard <k/n>", "write only share k, from 1, of n of a .zarr output, skipping finished chunks", shard)
    .option("--check", "check that <file>, a .zarr store, is whole")
    .option("--json", "print the summary as JSON");
  withGridFlags(command)
    .action(async (file: string, objects: string[], flags: Flags) => {
      if (flags.check) return await check(file, flags);
      const summary = await withScene(file, objects, flags, async (scene) => {
        using job = watchedJob("voxelizing");
        return await scene.voxelizeTo(flags.output ?? [], { ...flags, densityFile: flags.densities, ...job });
      });
      const { shape, origin, size, filled, volumeMm3, lost = [], chunks, decks } = summary;
      warnAll(summary.warnings);
      warnAll(
        lost.map((part) =>
          `${part.region} is lost: it is about ${part.thickness} mm thick; --size=${part.keptAtSize} would keep it`
        ),
      );
      const report = { shape, origin, size, filled, volumeMm3, ...(lost.length > 0 && { lost }), chunks, decks };
      write(flags.json ? `${JSON.stringify(report)}\n` : describe(summary));
    });
}

async function check(store: string, flags: Flags): Promise<void> {
  using job = watchedJob("checking");
  const report = await VoxelGrid.checkStore(store, job);
  const { chunks, missing, damaged } = report;
  if (flags.json) write(`${JSON.stringify(report)}\n`);
  if (missing.length + damaged.length > 0) {
    const counts = `${missing.length} of ${chunks} chunks are missing and ${damaged.length} damaged`;
    throw new BilletError(
      "format",
      `${store} is not whole: ${counts}, such as ${missing[0] ?? damaged[0]}; run the shards again`,
    );
  }
  if (!flags.json) write(`${store} is whole: ${chunks} chunks\n`);
}

function shard(text: string): { index: number; count: number } {
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidValue("It must be K/N with K from 1 to N, as in 3/8.");
  return { index, count };
}

function describe({ shape, origin, size, filled, volumeMm3, chunks, decks = [] }: VoxelSummary): string {
  const short = (value: number): number => Number(value.toPrecision(8));
  return [
    `shape   ${shape.join(" × ")}`,
    `origin  ${origin.map(short).join(", ")} mm`,
    `size    ${size.map(short).join(" × ")} mm`,
    `filled  ${filled} voxels (${(100 * filled / (shape[0] * shape[1] * shape[2])).toFixed(2)}%)`,
    `volume  ${short(volumeMm3)} mm³`,
    ...(chunks ? [`chunks  ${chunks.written} written, ${chunks.skipped} already there`] : []),
    ...decks.map(({ path, mixtures }) => `deck    ${mixtures} mixtures in ${path}`),
  ].join("\n") + "\n";
}
