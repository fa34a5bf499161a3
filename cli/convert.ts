import { checkOutput } from "../api/files/mod.ts";
import type { Database, DatabaseEntry } from "../api/geometry/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { exitOnSignal } from "./support/exit.ts";
import { watchedJob } from "./support/progress.ts";
import { type ReadFlags, withReadFlags } from "./support/reading.ts";
import { openModel, warnAll } from "./support/scene.ts";

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<input>", "a v5, v4 or .asc database, recognised by its content; or a mesh or CAD file")
    .argument("<output>", "a name that ends in .g (v5), .asc (the Tcl form), or .stl, .obj, .ply, .3mf or .glb")
    .action(async (input: string, output: string, flags: ReadFlags) => {
      if (await Deno.realPath(input).catch(() => "") === await Deno.realPath(output).catch(() => undefined)) {
        throw new BilletError("invalid-argument", `${output} is the input; give the copy another name`);
      }
      checkOutput(output);
      const db = await openModel(input, flags);
      if (needsMeshing(db, output)) {
        using job = watchedJob("meshing");
        const tops = db.entries({ tops: true, primitives: true, combinations: true, regions: true })
          .filter(({ type }) => type !== "material").map(({ name }) => name);
        return warnAll(
          (await db.facetizeTo(output, tops, { skipUnsupported: flags.skipUnsupported, ...job })).warnings,
        );
      }
      using _signals = exitOnSignal();
      warnAll(await db.saveAs(output));
    });
}

/** A model that is only a union of meshes is copied triangle for triangle, open surfaces and all. */
function needsMeshing(db: Database, output: string): boolean {
  if (!/\.(stl|obj|ply)$/i.test(output)) return /\.(3mf|glb)$/i.test(output);
  const isMesh = ({ name, type }: DatabaseEntry): boolean =>
    type === "bot" ? !db.get(name, type).mode?.startsWith("plate") : type === "ars" || type === "nmg";
  return !db.entries({ primitives: true }).every(isMesh) ||
    db.search("-bool - -or -bool +", { unique: true }).length > 0;
}
