/** The commands that tidy, join and split triangle meshes. */
import {
  condenseMesh,
  flipMesh,
  fuseMeshFaces,
  fuseMeshVertices,
  mergeMeshes,
  splitMesh,
  windMeshAlike,
} from "../../geometry/edit/bot.ts";
import { create } from "../../geometry/edit/names.ts";
import type { BotObject } from "../../geometry/objects/mod.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { NameCounter } from "./name_counter.ts";
import { Tolerances } from "./tol_command.ts";

function inPlace(name: string, summary: string, change: (mesh: BotObject) => BotObject): SessionCommand {
  return command({
    name,
    takes: "mesh:object…",
    summary,
    run: (names, _, { db }) => db.transaction(() => names.forEach((each) => db.put(each, change(db.get(each, "bot"))))),
  });
}

/** `report` is given the number of vertices that went. */
function asCopy(
  name: string,
  summary: string,
  change: (mesh: BotObject, session: Session) => BotObject,
  report?: (count: number) => string,
): SessionCommand {
  return command({
    name,
    takes: "new mesh:object",
    summary,
    run([to, from], _, session) {
      const mesh = session.db.get(from, "bot"), changed = change(mesh, session);
      create(session.db, to, changed);
      return report?.((mesh.vertices.length - changed.vertices.length) / 3);
    },
  });
}

const commands: SessionCommand[] = [
  inPlace("bot_flip", "Turns every triangle of meshes over.", flipMesh),
  inPlace("bot_sync", "Winds the triangles of meshes as their neighbours are wound.", windMeshAlike),
  asCopy(
    "bot_condense",
    "Copies a mesh without the vertices that no triangle uses.",
    condenseMesh,
    (count) => `bot_condense: ${count} dead vertices eliminated\n`,
  ),
  asCopy(
    "bot_vertex_fuse",
    "Copies a mesh, making one of the vertices that are within `tol dist` of each other.",
    (mesh, session) => fuseMeshVertices(mesh, session.state(Tolerances).values.get("dist")),
    (count) => `Fused ${count} vertices\n`,
  ),
  asCopy("bot_face_fuse", "Copies a mesh without its repeated triangles.", fuseMeshFaces),
  command({
    name: "bot_merge",
    takes: "new mesh:object…",
    summary: "Makes one mesh of several.",
    differences: "The meshes must be of one mode. All triangles are wound as the result says.",
    run: ([name, ...parts], _, { db }) => create(db, name, mergeMeshes(parts.map((part) => db.get(part, "bot")))),
  }),
  command({
    name: "bot_split",
    takes: "mesh:object…",
    summary: "Makes a mesh of each separate piece of some meshes, and gives each name with those of its pieces.",
    run(names, _, session) {
      const { db } = session, counter = session.state(NameCounter);
      const split = (name: string): string[] => {
        const pieces = splitMesh(db.get(name, "bot"));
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

export const botGroup: CommandGroup = { commands };
