import { BilletError } from "../api/mod.ts";
import { collect, type Command } from "./support/command.ts";
import { length, number } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { short } from "./support/report.ts";
import { type SceneFlags, warnAll, withModel, withSceneArguments } from "./support/scene.ts";

interface Flags extends SceneFlags {
  output?: string[];
  tolerance?: number;
  angle?: number;
  merge?: boolean;
  traced?: boolean;
  normals?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  withSceneArguments(command)
    .option("-o, --output <file>", "write .stl, .obj, .ply, .3mf, .glb or .g; may be repeated", collect)
    .option("--tolerance <length>", "how far a triangle may be from the surface (default: 1/5000 of the model)", length)
    .option("--angle <degrees>", "the most turn between triangles (default: 15, or 30 with --tolerance)", number)
    .option("--merge", "make one solid of all the regions")
    .option("--traced", "mesh every region from its traced surface, with no booleans on meshes")
    .option("--normals", "give a .glb normals for smooth shading")
    .option("--json", "print each region's triangles, volume and area as JSON")
    .action(async (file: string, words: string[], flags: Flags) => {
      if (!flags.output && !flags.json) throw new BilletError("invalid-argument", "name a file to write with -o");
      const report = await withModel(file, words, flags, async (db, objects) => {
        using job = watchedJob("meshing");
        return await db.facetizeTo(flags.output ?? [], objects, { ...flags, ...job });
      });
      warnAll(report.warnings);
      const { regions, tolerance } = report, triangles = regions.reduce((sum, it) => sum + it.triangleCount, 0);
      const summary = `regions    ${regions.length}\ntriangles  ${triangles}\ntolerance  ${short(tolerance)} mm`;
      write(`${flags.json ? JSON.stringify(report) : summary}\n`);
    });
}
