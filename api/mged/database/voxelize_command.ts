/** MGED's `voxelize`. */
import { MOST_VOXEL_BOXES, voxelizeToBoxes } from "../../geometry/edit/voxel_boxes.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { parseNumbers } from "../../tcl/numbers.ts";

export const voxelizeCommand: SessionCommand = command(
  "voxelize [-s size] [-d detail:1..] [-t threshold:number] [-m] name object…",
  {
    usage: "[-s {dx dy dz}] [-d detail] [-t threshold] [-m] name object…",
    spellings: { "--merge": "m" },
    summary: "Makes a region of a box NAME.xIyJzK.s for each voxel that objects fill, air included. Voxels are 1 mm " +
      "unless -s gives their size in the database's units. -m merges them into few large boxes.",
    differences: `The threshold applies to all regions together. Over ${MOST_VOXEL_BOXES} boxes are refused; use ` +
      "`billet voxelize`. -m is new, and -s may be one number.",
    async run([flags, name, ...objects], context, { db, unit }) {
      const given = flags.s?.trim();
      const sides = given === undefined
        ? undefined
        : parseNumbers(/[\s,]/.test(given) ? given : Array(3).fill(given), "the size", 3);
      await voxelizeToBoxes(db, name, objects, {
        size: sides?.map((side) => unit.toMm(side)) as Vec3 ?? [1, 1, 1],
        detail: flags.d ?? 1,
        threshold: flags.t ?? 0.5,
        merge: flags.m,
        signal: context.signal,
        onWarning: (warning) => context.warn(`voxelize: ${warning}`),
      });
    },
  },
);
