/** The commands that tidy, join and split triangle meshes. */
import type { MeshEdit } from "../../../ffi/solid_calls.ts";
import { writeOutput } from "../../files/mod.ts";
import { editStoredMeshes, fuseMeshFaces } from "../../geometry/edit/bot.ts";
import { decimateMesh } from "../../geometry/edit/bot_decimate.ts";
import { exteriorOf } from "../../geometry/edit/bot_exterior.ts";
import { faultsOf, sideLines, sortedByPlace, withSmoothNormals } from "../../geometry/edit/bot_faces.ts";
import { create } from "../../geometry/edit/names.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import type { Mark } from "../../view/marks.ts";
import { writePlot } from "../../view/plot_file.ts";
import { ViewLink } from "../view_link.ts";
import { botCommand } from "./bot_command.ts";
import { botDumpCommand } from "./bot_dump_command.ts";
import { healCommand } from "./bot_remake.ts";
import { brepCommand } from "./brep_command.ts";
import { facetizeCommands } from "./facetize_commands.ts";
import { NameCounter } from "./name_counter.ts";
import { nmgCommands } from "./nmg_commands.ts";
import { Tolerances } from "./tol_command.ts";

function inPlace(name: string, summary: string, edit: MeshEdit): SessionCommand {
  return command(`${name} mesh:object…`, {
    summary,
    run: (names, _, { db }) =>
      db.transaction(() => names.forEach((each) => db.put(each, editStoredMeshes(db, [each], edit)[1][0]))),
  });
}

/** `report` is given the number of vertices that went. */
function asCopy(
  name: string,
  summary: string,
  edit: (session: Session) => MeshEdit,
  report?: (count: number) => string,
): SessionCommand {
  return command(`${name} new mesh:object`, {
    summary,
    run([to, from], _, session) {
      const [before, [changed]] = editStoredMeshes(session.db, [from], edit(session));
      create(session.db, to, changed);
      return report?.(before - changed.vertices.length / 3);
    },
  });
}

const commands: SessionCommand[] = [
  inPlace("bot_flip", "Turns every triangle of meshes over.", "flip"),
  inPlace("bot_sync", "Winds the triangles of meshes as their neighbours are wound.", "windAlike"),
  asCopy(
    "bot_condense",
    "Copies a mesh without the vertices that no triangle uses.",
    () => "condense",
    (count) => `bot_condense: ${count} dead vertices eliminated\n`,
  ),
  asCopy(
    "bot_vertex_fuse",
    "Copies a mesh, making one of the vertices that are within `tol dist` of each other.",
    (session) => ({ fuseVertices: session.state(Tolerances).values.get("dist")! }),
    (count) => `Fused ${count} vertices\n`,
  ),
  asCopy("bot_face_fuse", "Copies a mesh without its repeated triangles.", () => "fuseFaces"),
  command("bot_fuse [-s|-p] new mesh:object", {
    summary:
      "Copies a mesh, making one of the vertices within `tol dist` of each other, and of repeated triangles. `-s` draws the edges that stay open, and `-p` plots them.",
    differences: "The plot's file is `NEW.plot3`.",
    run([{ s: shows, p: plots }, to, from], context, session) {
      const [, [fused]] = editStoredMeshes(session.db, [from], {
        fuseVertices: session.state(Tolerances).values.get("dist")!,
      });
      const mesh = fuseMeshFaces(fused), { open } = faultsOf(mesh);
      const marks: Mark[] = [{ color: [255, 255, 0], lines: sideLines(mesh, open) }];
      session.db.transaction(() => {
        create(session.db, to, mesh);
        if (plots && open.length > 0) writeOutput(`${encodeURIComponent(to)}.plot3`, writePlot(marks));
      });
      if (shows) session.state(ViewLink).marks.show(to, marks);
      if (open.length > 0 && (shows || plots)) context.warn(`bot_fuse: ${to} has ${open.length} open edges`);
    },
  }),
  command("bot_face_sort run:1.. mesh:object…", {
    summary: "Orders the triangles of meshes in runs that lie together. Billet's rays gain nothing by it.",
    run: ([run, ...names], _, { db }) =>
      db.transaction(() => names.forEach((name) => db.put(name, sortedByPlace(db.get(name, "bot"), run)))),
  }),
  command("bot_smooth [-t degrees:angle] new mesh:object", {
    summary: "Copies a mesh with normals for shading, which are smooth where faces meet at less than an angle.",
    run: ([{ t: degrees = 180 }, to, from], _, { db }) => {
      const smooth = withSmoothNormals(db.get(from, "bot"), degrees);
      return to === from ? db.put(to, smooth) : create(db, to, smooth);
    },
  }),
  command("bot_decimate [-c chord:length] [-n degrees:angle] [-e edge:length] [-f feature:length] new mesh:object", {
    summary:
      "Copies a mesh with fewer triangles, as far as the surface moves by `-c`, turns by `-n`, and edges are under `-e`.",
    differences: "`-f` is the same as `-c`. A plate is refused.",
    run([{ c, f, n: degrees, e: edge }, to, from], context, { db }) {
      const chord = c ?? f;
      if ((chord ?? degrees ?? edge) === undefined) throw context.usageError("give a limit");
      create(db, to, decimateMesh(db.get(from, "bot"), { chord, degrees, edge }));
    },
  }),
  command("bot_exterior mesh:object new", {
    summary: "Copies a mesh with only the triangles that can be seen from outside.",
    differences: "A triangle is seen if its middle is, along its normal or in one of 26 other directions.",
    run: ([from, to], _, { db }) => create(db, to, exteriorOf(db.get(from, "bot"))),
  }),
  command("bot_merge new mesh:object…", {
    summary: "Makes one mesh of several.",
    differences: "The meshes must be of one mode. All triangles are wound as the result says.",
    run: ([name, ...parts], _, { db }) => create(db, name, editStoredMeshes(db, parts, "merge")[1][0]),
  }),
  command("bot_split mesh:object…", {
    summary: "Makes a mesh of each separate piece of some meshes, and gives each name with those of its pieces.",
    run(names, _, session) {
      const { db } = session, counter = session.state(NameCounter);
      const split = (name: string): string[] => {
        const [, pieces] = editStoredMeshes(db, [name], "split");
        counter.next = 0;
        return pieces.length < 2 ? [] : pieces.map((piece) => {
          const free = counter.take(name, "");
          create(db, free, piece);
          return free;
        });
      };
      return [...db.transaction(() => names.map((name) => [name, split(name)])), []];
    },
  }),
];

export const botGroup: CommandGroup = {
  commands: [...commands, botCommand, botDumpCommand, healCommand, ...facetizeCommands, ...nmgCommands, brepCommand],
};
