import type { Command } from "./support/command.ts";
import { length } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { csv, type MeasureFlags, table, withMeasureFlags } from "./support/report.ts";
import { type SceneFlags, withScene, withSceneArguments } from "./support/scene.ts";

interface Flags extends SceneFlags, MeasureFlags {
  minDepth?: number;
}

export function define(command: Command): void {
  withMeasureFlags(withSceneArguments(command))
    .option("--min-depth <d>", "leave out pairs that overlap by no more than this", length)
    .action(async (file: string, objects: string[], flags: Flags) => {
      const overlaps = await withScene(file, objects, flags, async (scene) => {
        using job = watchedJob("searching");
        return await scene.overlaps({ ...flags, ...job });
      });
      const rows = overlaps.map(({ regions, volumeMm3, depth, point }) => [...regions, volumeMm3, depth, ...point]);
      if (flags.json) write(`${JSON.stringify({ overlaps })}\n`);
      else if (flags.csv) {
        write(csv(["region", "other_region", "volume_mm3", "depth_mm", "x_mm", "y_mm", "z_mm"], rows));
      } else if (rows.length === 0) write("no overlaps found\n");
      else write(table(["region", "overlaps", "volume mm³", "depth mm", "x", "y", "z"], rows));
    });
}
