/** MGED's `voxelize`. */
import { MOST_VOXEL_BOXES, voxelizeToBoxes } from "../../geometry/edit/voxel_boxes.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import { parseInteger, parseNumber, parseNumbers } from "../numbers.ts";
import { readOptions } from "../options.ts";
import type { MgedCommand } from "../session.ts";

export const voxelizeCommand: MgedCommand = {
  name: "voxelize",
  usage: "[-s {dx dy dz}] [-d detail] [-t threshold] [-m] name object…",
  summary: "Makes a region of a box NAME.xIyJzK.s for each voxel that objects fill, air included. Voxels are 1 mm " +
    "unless -s gives their size in the database's units. -m merges them into few large boxes.",
  differences: `The threshold applies to all regions together. Over ${MOST_VOXEL_BOXES} boxes are refused; use ` +
    "`billet voxelize`. -m is new, and -s may be one number.",
  async run(args, context, { db, mmPerUnit }) {
    const { flags, operands: [name, ...objects] } = readOptions(args, context, "s:d:t:m", {
      least: 2,
      long: { merge: "m" },
    });
    const given = flags.get("s")?.trim();
    const sides = given === undefined
      ? undefined
      : parseNumbers(/[\s,]/.test(given) ? given : Array(3).fill(given), "the size", 3);
    await voxelizeToBoxes(db, name, objects, {
      size: sides?.map((side) => side * mmPerUnit) as Vec3 ?? [1, 1, 1],
      detail: parseInteger(flags.get("d") ?? "1", "the detail", 1),
      threshold: parseNumber(flags.get("t") ?? "0.5", "the threshold"),
      merge: flags.has("m"),
      signal: context.signal,
      onWarning: (warning) => context.warn(`voxelize: ${warning}`),
    });
  },
};
