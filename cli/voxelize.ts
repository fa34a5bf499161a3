import { type Bounds, type VoxelField, VoxelGrid, type VoxelizeOptions } from "../api/geometry/mod.ts";
import { BilletError } from "../api/mod.ts";
import { collect, type Command, InvalidValue } from "./support/command.ts";
import { withGridFlags } from "./support/grid_flags.ts";
import { decimal, length, lengths, number, three } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { type SceneFlags, warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";
import { describeGrid, lostWarnings } from "./support/voxel_report.ts";

interface Flags extends SceneFlags, Omit<VoxelizeOptions, "field" | "pad"> {
  field?: VoxelField[];
  pad?: Pick<VoxelizeOptions, "pad" | "padVoxels">;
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
    .option("--box <x0,y0,z0,x1,y1,z1>", "the box to cover, in place of the model's", box)
    .option("--edges <file|xs;ys;zs>", "a graded grid: the planes between voxels along x, y and z", edges)
    .option("--pad <p|px,py,pz>", "add voxels on every side: a length, or a count such as 8cells", pad)
    .option(
      "--detail <d>",
      "auto, or d × d rays through each row (default: auto for densities and fractions, else 1)",
      detail,
    )
    .option("--threshold <t>", "the fill, from 0 to 1, from which a voxel is solid (default: 0.5)", number)
    .option(
      "--field <names>",
      "solid (default), fill, region, material, density or sdf; or several, with commas",
      names,
    )
    .option("--conservative", "mark every voxel that the solid touches")
    .option("--priority <materials>", "ids or names of materials that take every solid voxel that they are in", names)
    .option(
      "--balance <on|off>",
      "measure the model for the balance (default: on, but for a plain solid grid)",
      onOrOff,
    )
    .option("--fractions <file>", "also write each material's share of each voxel, as .csv or .npy")
    .option("--shard <k/n>", "write only share k, from 1, of n of a .zarr output, skipping finished chunks", shard)
    .option("--check", "check that <file>, a .zarr store, is whole")
    .option("--json", "print the summary as JSON");
  withGridFlags(command)
    .action(async (file: string, objects: string[], flags: Flags) => {
      if (flags.check) return await check(file, flags);
      const { field: fields, ...rest } = flags;
      const [earlier, summary] = await withScene(file, objects, flags, async (scene, db) => {
        using job = watchedJob("voxelizing");
        const options = { ...rest, fields, pad: undefined, ...flags.pad, densityFile: flags.densities, ...job };
        return [[...db.warnings, ...scene.warnings], await scene.voxelizeTo(flags.output ?? [], options)] as const;
      });
      const { shape, origin, size, edges, filled, volumeMm3, lost = [], balance, chunks, decks } = summary;
      const later = [...summary.warnings, ...lostWarnings(lost)];
      warnAll(later);
      const totals = { shape, origin, size, edges, filled, volumeMm3, balance, ...(lost.length > 0 && { lost }) };
      const report = { ...totals, chunks, decks, warnings: [...earlier, ...later] };
      write(flags.json ? `${JSON.stringify(report)}\n` : describeGrid(summary));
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

function detail(text: string): number | "auto" {
  if (text.trim() === "auto") return "auto";
  if (Number.isNaN(decimal(text.trim()))) throw new InvalidValue("It must be a number, or auto.");
  return number(text);
}

/** Names split by commas, where one with a comma of its own is in double quotes. The flag may be repeated. */
function names(text: string, earlier: string[] = []): string[] {
  const words = text.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  return [...earlier, ...words.map((word) => word.trim().replaceAll('"', ""))];
}

function onOrOff(text: string): boolean {
  if (text !== "on" && text !== "off") throw new InvalidValue("It must be on or off.");
  return text === "on";
}

function lengthList(text: string): number[] {
  return text.trim().split(text.includes(",") ? "," : /\s+/).map((part) => length(part));
}

function box(text: string): Bounds {
  const [x0, y0, z0, x1, y1, z1, ...more] = lengthList(text);
  if (z1 === undefined || more.length > 0) throw new InvalidValue("It must be two corners, as in 0,0,0,10,20,30.");
  return { min: [x0, y0, z0], max: [x1, y1, z1] };
}

function edges(text: string): VoxelizeOptions["edges"] {
  if (!/^[\s\d+.-].*;/.test(text)) return text;
  const [x, y, z, ...more] = text.split(";").map(lengthList);
  if (!z || more.length > 0) throw new InvalidValue('It must be a file, or three lists as in "0,1,3;0,5;0,2,4".');
  return [x, y, z];
}

function pad(text: string): Flags["pad"] {
  const counts = text.replace(/\s*(cell|voxel)s?\s*$/i, "");
  if (counts === text) return { pad: lengths(text) };
  return { padVoxels: counts.includes(",") ? three(number)(counts) : number(counts) };
}
