import { checkOutput } from "../api/files/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { exitOnSignal } from "./support/exit.ts";
import { type ReadFlags, withReadFlags } from "./support/reading.ts";
import { openModel, warnAll } from "./support/scene.ts";

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<input>", "a v5, v4 or .asc database, recognised by its content; or a mesh or CAD file")
    .argument("<output>", "a name that ends in .g (v5), .asc (the Tcl form), or .stl, .obj or .ply (its meshes)")
    .action(async (input: string, output: string, flags: ReadFlags) => {
      if (await Deno.realPath(input).catch(() => "") === await Deno.realPath(output).catch(() => undefined)) {
        throw new BilletError("invalid-argument", `${output} is the input; give the copy another name`);
      }
      checkOutput(output);
      using db = await openModel(input, flags);
      using _signals = exitOnSignal();
      warnAll(await db.saveAs(output));
    });
}
