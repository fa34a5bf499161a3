import type { AreaOptions } from "../api/geometry/mod.ts";
import type { Command } from "./support/command.ts";
import { fraction, number, three } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { accuracyLine, csv, type MeasureFlags, short, table, withMeasureFlags } from "./support/report.ts";
import { type SceneFlags, warnAll, withScene, withSceneArguments } from "./support/scene.ts";

export function define(command: Command): void {
  withMeasureFlags(withSceneArguments(command))
    .option("-a, --azimuth <degrees>", "the viewer's azimuth (default: 0, on +x)", number)
    .option("-e, --elevation <degrees>", "the viewer's elevation (default: 0)", number)
    .option("--direction <x,y,z>", "where the viewer looks, in place of the angles", three(number))
    .option(
      "--tolerance <t>",
      "refine until the relative error is below this, as 0.001 (the default) or 0.1%",
      fraction,
    )
    .action(async (file: string, objects: string[], flags: SceneFlags & MeasureFlags & AreaOptions) => {
      const report = await withScene(file, objects, flags, async (scene) => {
        using job = watchedJob("measuring");
        return await scene.presentedArea({ ...flags, ...job });
      });
      warnAll(report.warnings);
      const rows = report.regions.map(({ path, areaMm2 }) => [path, areaMm2]);
      if (flags.json) write(`${JSON.stringify(report)}\n`);
      else if (flags.csv) write(csv(["region", "area_mm2"], [...rows, ["total", report.areaMm2]]));
      else {write(
          `${table(["region", "area mm²"], rows)}\narea      ${short(report.areaMm2)} mm²\n${accuracyLine(report)}`,
        );}
    });
}
