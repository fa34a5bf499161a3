import { Database } from "../api/geometry/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { warnAll } from "./support/scene.ts";

import { UNITS_FLAG } from "./support/units.ts";

export function define(command: Command): void {
  command
    .argument("<input>", "a v5, v4 or .asc database, recognised by its content; or a .stl, .obj or .ply mesh")
    .argument("<output>", "a name that ends in .g (v5), .asc (the Tcl form), or .stl, .obj or .ply (its meshes)")
    .flag(UNITS_FLAG)
    .action(async (input: string, output: string, { units }: { units?: number }) => {
      using db = await Database.open(input, { readOnly: true, units });
      if (Deno.realPathSync(input) === await Deno.realPath(output).catch(() => undefined)) {
        throw new BilletError("invalid-argument", `${output} is the input; give the copy another name`);
      }
      warnAll(db.warnings);
      warnAll(await db.saveAs(output));
    });
}
