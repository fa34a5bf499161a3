/** MGED's `bot`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { adjustTclForm } from "../../geometry/database/tcl_form.ts";
import { editStoredMeshes } from "../../geometry/edit/bot.ts";
import { faultsOf, sideLines, sidesOf, vertexOf } from "../../geometry/edit/bot_faces.ts";
import { meshesOverlap } from "../../geometry/edit/bot_solid.ts";
import { create } from "../../geometry/edit/names.ts";
import { distance } from "../../geometry/math/vector.ts";
import type { BotObject, Vec3 } from "../../geometry/objects/mod.ts";
import { matching } from "../../geometry/search/glob.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { aligned, columnWidths } from "../../text/mod.ts";
import { ViewLink } from "../view_link.ts";
import { remakeMethods } from "./bot_remake.ts";
import { freeName } from "./facetize_tree.ts";
import { lines } from "./names.ts";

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

const HEADINGS =
  "Object Path,Disk Size,Verts,Faces,Face Normals,Surf Normals,Orientation,Mode,UV Vert Cnt,UV Face Cnt,Attr Size";

export function botNames(db: Database): string[] {
  return db.entries({ primitives: true }).filter((it) => it.type === "bot").map(({ name }) => name);
}

function setting(mesh: BotObject, what: "orientation" | "type"): string {
  if (what === "type") return (mesh.mode ?? "solid").replace("NoCosine", "_nocos");
  return { unoriented: "none", counterClockwise: "ccw", clockwise: "cw" }[mesh.orientation ?? "unoriented"];
}

function statistics(db: Database, names: readonly string[]): string {
  const rows = names.map((name) => {
    const mesh = db.get(name, "bot"), { vertices, faces, normals, uvs } = mesh;
    const counts = (...lists: (ArrayLike<number> | undefined)[]): number[] => lists.map((it) => (it?.length ?? 0) / 3);
    return [
      name,
      db.entry(name)!.size,
      ...counts(vertices, faces, normals?.faces, normals?.values),
      ...[setting(mesh, "orientation"), setting(mesh, "type")].map((word) => word.toUpperCase()),
      ...counts(uvs?.values, uvs?.faces),
      db.getRaw(name).attributes.length,
    ].map(String);
  });
  const headings = HEADINGS.split(",");
  const rule = columnWidths([headings, ...rows]).map((width) => "-".repeat(width));
  return lines(aligned([headings, rule, ...rows], "   "));
}

const methods = subcommands((session: Session) => session, {
  get: method("what:faces|minEdge|maxEdge|orientation|type|vertices mesh:object", ({ db }: Session, [what, name]) => {
    const mesh = db.get(name, "bot");
    if (what === "faces" || what === "vertices") return mesh[what].length / 3;
    if (what === "orientation" || what === "type") return setting(mesh, what);
    const lengths = sidesOf(mesh).map(([from, to]) => distance(vertexOf(mesh, from), vertexOf(mesh, to)));
    return lengths.reduce((best, one) => (what === "minEdge" ? Math.min : Math.max)(best || one, one), 0);
  }),
  set: method("what:orientation|type mesh:object value", ({ db }: Session, [what, name, value], context) => {
    const words = SETTINGS[what];
    if (!Object.hasOwn(words, value)) throw context.usageError(`the ${what} is ${Object.keys(words).join(", ")}`);
    db.get(name, "bot");
    adjustTclForm(db, name, [what === "type" ? "mode" : "orient", words[value]]).forEach((line) => context.warn(line));
  }),
  check: method(
    "[-V] [-C color:rgb] [what:solid|degen_faces|open_edges|flipped_edges|extra_edges] mesh:object",
    (session: Session, [{ V: shows, C: color = [255, 255, 0] as Vec3 }, what = "solid", name]) => {
      const mesh = session.db.get(name, "bot"), faults = faultsOf(mesh);
      const sides = what === "solid" ? Object.values(faults).flat() : faults[FAULTS[what]];
      if (shows) session.state(ViewLink).marks.show(`${what}_${name}`, [{ color, lines: sideLines(mesh, sides) }]);
      return Number(what === "solid" ? sides.length === 0 : sides.length > 0);
    },
    { anywhere: true },
  ),
  isect: method(
    "mesh:object other:object",
    async ({ db }: Session, names, { signal }) => Number(await meshesOverlap(db, names, signal)),
  ),
  stat: method("[pattern…]", ({ db }: Session, patterns) => {
    const all = botNames(db), found = matching(patterns, all);
    if (patterns.length > 0 && found.size === 0) {
      throw new BilletError("not-found", `no mesh matches ${patterns.join(" ")}`);
    }
    return statistics(db, all.filter((name) => patterns.length === 0 || found.has(name)));
  }),
  flip: method("mesh:object", ({ db }: Session, [name]) => db.put(name, editStoredMeshes(db, [name], "flip")[1][0])),
  sync: method(
    "mesh:object",
    ({ db }: Session, [name]) => db.put(name, editStoredMeshes(db, [name], "windAlike")[1][0]),
  ),
  split: method("mesh:object", ({ db }: Session, [name]) => {
    const [, pieces] = editStoredMeshes(db, [name], "split");
    return pieces.length < 2 ? [] : db.transaction(() =>
      pieces.map((piece) => {
        const free = freeName(db, (count) => `${name}.${count}`);
        create(db, free, piece);
        return free;
      })
    );
  }),
  ...remakeMethods,
});

export const botCommand: SessionCommand = command("bot [-V] [-C color] [-v] [word…]", {
  usage: methods.usage,
  expects: methods.expects,
  summary: "Reads, checks and changes a triangle mesh, or makes another of it. `check -V` draws the edges at fault.",
  differences:
    "`isect` gives 1 if two meshes share some volume. `decimate` takes `-f` as `-e`, whose default is 1/1000 of the diagonal. `smooth -c 2` is `-c 1`. `remesh` meshes the traced surface. `extrude` makes a mesh. The vertices that these make are not the same as MGED's.",
  spellings: { "--visualize": "V", "--color": "C", "--verbose": "v" },
  run([{ V, C }, ...words], context, session) {
    const drawing = words[0] === "check" ? [...V ? ["-V"] : [], ...C ? ["-C", C] : []] : [];
    return methods.run(words.toSpliced(1, 0, ...drawing), context, session);
  },
});
