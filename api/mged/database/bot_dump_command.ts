/** MGED's `bot_dump`. */
import { extname, join } from "node:path";
import { withScratchFile, writeOutput } from "../../files/mod.ts";
import { Database } from "../../geometry/database.ts";
import { meshText } from "../../geometry/edit/bot_text.ts";
import type { BotObject } from "../../geometry/objects/mod.ts";
import { parseUnit } from "../../geometry/units.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { botNames } from "./bot_command.ts";

const TYPES = ["stl", "obj", "dxf", "ply"] as const;

export const botDumpCommand: SessionCommand = command(
  "bot_dump [-b] [-n] [-m folder:file] [-o file:file] [-t type:stl|obj|dxf|ply] [-u units] [mesh:object…]",
  {
    summary:
      "Writes some meshes, or all, to one file, to a file each in a folder, or as the result. `-b` makes STL binary, and `-n` gives OBJ normals.",
    differences: "With no `-t`, the file's extension names the format. It writes PLY, and not SAT.",
    async run([{ b, n: normals = false, m: folder, o: file, t, u: units }, ...named], context, { db }) {
      const type = t ?? TYPES.find((known) => extname(file ?? "").toLowerCase() === `.${known}`) ?? "stl";
      const text = type === "ply" || (type === "stl" && b) ? undefined : type, unit = parseUnit(units ?? "mm");
      if (folder !== undefined && file !== undefined) throw context.usageError("give -o or -m, not both");
      if (!text && (folder ?? file) === undefined) throw context.usageError("a binary format needs -o or -m");
      const meshes = (named.length > 0 ? named : botNames(db)).map((name): [string, BotObject] => {
        const mesh = db.get(name, "bot");
        return [name, { ...mesh, vertices: Float64Array.from(mesh.vertices, (number) => number / unit) }];
      });
      const plates = meshes.filter(([, mesh]) => text && mesh.mode?.startsWith("plate")).map(([name]) => name);
      if (plates.length > 0) context.warn(`bot_dump: written with no thickness: ${plates.join(", ")}`);
      const dump = async (path: string, some: typeof meshes): Promise<void> => {
        if (text) return writeOutput(path, meshText(text, some, { normals, unit }));
        using scratch = Database.inMemory();
        some.forEach(([name, mesh]) => scratch.put(name, mesh));
        const save = async (to: string): Promise<Uint8Array> => {
          (await scratch.saveAs(to)).forEach((line) => context.warn(`bot_dump: ${line}`));
          return await Deno.readFile(to);
        };
        writeOutput(path, await withScratchFile(`.${type}`, "", save));
      };
      if (file !== undefined) return await dump(file, meshes);
      if (folder === undefined) return meshText(text!, meshes, { normals, unit });
      for (const one of meshes) await dump(join(folder, `${encodeURIComponent(one[0])}.${type}`), [one]);
    },
  },
);
