/** MGED's `bot` and `bot_dump`. */
import { join } from "node:path";
import { Database } from "../../geometry/database.ts";
import { adjustTclForm } from "../../geometry/database/tcl_form.ts";
import { editStoredMeshes } from "../../geometry/edit/bot.ts";
import { faultsOf, sidesOf, vertexOf } from "../../geometry/edit/bot_faces.ts";
import { create, firstFree } from "../../geometry/edit/names.ts";
import { distance } from "../../geometry/math/vector.ts";
import { parseUnit } from "../../geometry/units.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { facetizeInto } from "./facetize_commands.ts";

const FAULTS = {
  degen_faces: "degenerate",
  open_edges: "open",
  flipped_edges: "flipped",
  extra_edges: "extra",
} as const;
/** The words of `bot`, and those of `adjust`. */
const SETTINGS: Readonly<Record<string, Record<string, string>>> = {
  orientation: { none: "no", ccw: "rh", cw: "lh" },
  type: { surface: "surf", solid: "volume", plate: "plate", plate_nocos: "plate_nocos" },
};

export const botCommand: SessionCommand = {
  name: "bot",
  summary: "Reads, checks and changes a triangle mesh.",
  differences:
    "`chull`, `decimate`, `isect`, `remesh`, `smooth`, `stat` and `subd` are not offered, and `check` draws nothing.",
  ...subcommands((session: Session) => session, {
    get: method("what:faces|minEdge|maxEdge|orientation|type|vertices mesh:object", ({ db }: Session, [what, name]) => {
      const mesh = db.get(name, "bot");
      if (what === "faces" || what === "vertices") return mesh[what].length / 3;
      if (what === "orientation") {
        return { unoriented: "none", counterClockwise: "ccw", clockwise: "cw" }[mesh.orientation ?? "unoriented"];
      }
      if (what === "type") return (mesh.mode ?? "solid").replace("NoCosine", "_nocos");
      const lengths = sidesOf(mesh).map(([from, to]) => distance(vertexOf(mesh, from), vertexOf(mesh, to)));
      return lengths.reduce((best, one) => (what === "minEdge" ? Math.min : Math.max)(best || one, one), 0);
    }),
    set: method("what:orientation|type mesh:object value", ({ db }: Session, [what, name, value], context) => {
      const words = SETTINGS[what];
      if (!Object.hasOwn(words, value)) throw context.usageError(`the ${what} is ${Object.keys(words).join(", ")}`);
      db.get(name, "bot");
      adjustTclForm(db, name, [what === "type" ? "mode" : "orient", words[value]]).forEach((line) =>
        context.warn(line)
      );
    }),
    check: method(
      "what:solid|degen_faces|open_edges|flipped_edges|extra_edges mesh:object",
      ({ db }: Session, [what, name]) => {
        const faults = faultsOf(db.get(name, "bot"));
        return Number(
          what === "solid" ? Object.values(faults).every((count) => count === 0) : faults[FAULTS[what]] > 0,
        );
      },
    ),
    flip: method("mesh:object", ({ db }: Session, [name]) => db.put(name, editStoredMeshes(db, [name], "flip")[1][0])),
    sync: method(
      "mesh:object",
      ({ db }: Session, [name]) => db.put(name, editStoredMeshes(db, [name], "windAlike")[1][0]),
    ),
    split: method("mesh:object", ({ db }: Session, [name]) => {
      const [, pieces] = editStoredMeshes(db, [name], "split");
      return pieces.length < 2 ? [] : db.transaction(() =>
        pieces.map((piece) => {
          const free = `${name}.${firstFree((taken) => db.has(taken), (count) => `${name}.${count}`)}`;
          create(db, free, piece);
          return free;
        })
      );
    }),
    extrude: method("mesh:object [new]", (session: Session, [name, made = `${name}_extrude`], context) => {
      session.db.get(name, "bot");
      return facetizeInto(made, [name], {}, context, session);
    }),
  }),
};

export const botDumpCommand: SessionCommand = command(
  "bot_dump [-b] [-m folder:file] [-o file:file] [-t type:stl|obj|ply] [-u units] [mesh:object…]",
  {
    summary: "Writes some meshes, or all, to one file or to a file each in a folder.",
    differences:
      "STL is always binary, so `-o` or `-m` is needed, and a file's extension names its format. DXF, SAT and `-n` are not offered.",
    async run([{ m: folder, o: file, t: type, u: units }, ...named], context, { db }) {
      if ((folder === undefined) === (file === undefined)) throw context.usageError("give either -o or -m");
      if (type && file && !file.toLowerCase().endsWith(`.${type}`)) {
        throw context.usageError(`${file} must end in .${type}`);
      }
      const bots = () => db.entries({ primitives: true }).filter((it) => it.type === "bot").map(({ name }) => name);
      const [names, mm] = [named.length > 0 ? named : bots(), parseUnit(units ?? "mm")];
      const dump = async (path: string, some: readonly string[]): Promise<void> => {
        using scratch = Database.inMemory();
        for (const name of some) {
          const mesh = db.get(name, "bot");
          scratch.put(name, { ...mesh, vertices: Float64Array.from(mesh.vertices, (number) => number / mm) });
        }
        (await scratch.saveAs(path)).forEach((line) => context.warn(`bot_dump: ${line}`));
      };
      if (file !== undefined) return await dump(file, names);
      for (const name of names) await dump(join(folder!, `${encodeURIComponent(name)}.${type ?? "stl"}`), [name]);
    },
  },
);
