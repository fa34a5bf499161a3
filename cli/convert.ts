import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { type ReadFlags, withReadFlags } from "./support/reading.ts";
import { openModel, warnAll } from "./support/scene.ts";

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<input>", "a v5, v4 or .asc database, recognised by its content; or a mesh or CAD file")
    .argument("<output>", "a name that ends in .g (v5), .asc (the Tcl form), or .stl, .obj or .ply (its meshes)")
    .action(async (input: string, output: string, flags: ReadFlags) => {
      using db = await openModel(input, flags);
      if (Deno.realPathSync(input) === await Deno.realPath(output).catch(() => undefined)) {
        throw new BilletError("invalid-argument", `${output} is the input; give the copy another name`);
      }
      warnAll(await db.saveAs(output));
    });
}
