/** The subcommands of `bot` that make another mesh of one, `heal`, and the work of `comb -d`. */
import type { Database } from "../../geometry/database.ts";
import { condenseMesh, fuseMeshFaces, fuseMeshVertices } from "../../geometry/edit/bot.ts";
import { decimateMesh } from "../../geometry/edit/bot_decimate.ts";
import { diagonalOf, inThrees, isClosedMesh, vertexOf } from "../../geometry/edit/bot_faces.ts";
import { enclosedBy, hullOf } from "../../geometry/edit/bot_solid.ts";
import { relaxMesh, subdivideMesh, SUBDIVISIONS } from "../../geometry/edit/bot_subdivide.ts";
import { create, requireFreeName } from "../../geometry/edit/names.ts";
import { subtree } from "../../geometry/edit/paths.ts";
import { measurePolygons } from "../../geometry/edit/polyhedron.ts";
import { TOLERANCE } from "../../geometry/math/vector.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, type Methods } from "../../tcl/declare.ts";
import { facetizeInto } from "./facetize_commands.ts";

export const remakeMethods: Methods<Session> = {
  chull: method(
    "mesh:object [new]",
    ({ db }: Session, [name, made = `${name}.hull`]) => create(db, made, hullOf(db, name)),
  ),
  decimate: method(
    "[-f size:length] [-e error:length] mesh:object [new]",
    ({ db }: Session, [{ f, e }, name, made = `${name}-out_decimate.bot`]) => {
      const mesh = db.get(name, "bot");
      create(db, made, decimateMesh(mesh, { chord: e ?? f ?? diagonalOf(mesh) / 1000 }));
    },
    { spellings: { "--feature-size": "f", "--max-error": "e" } },
  ),
  extrude: method("mesh:object [new]", (session: Session, [name, made = `${name}_extrude`], context) => {
    session.db.get(name, "bot");
    return facetizeInto(made, [name], {}, context, session);
  }),
  remesh: method("mesh:object [new]", async ({ db }: Session, [name, made = name], { signal }) => {
    if (made !== name) requireFreeName(db, made);
    db.put(made, (await enclosedBy(name, db.get(name, "bot"), { traced: true, relativeTolerance: 0.01, signal }))[0]);
  }),
  smooth: method(
    "[-c continuity:0..2] [-d direction:0..2] [-e share:number] [-E error:length] [-I passes:0..10000] mesh:object [new]",
    ({ db }: Session, [{ c = 0, d = 0, e = 0, E = 0, I: passes = 1 }, name, made = `${name}-out_smooth.bot`]) => {
      const mesh = db.get(name, "bot"), reach = Math.min(...[E, e * diagonalOf(mesh)].filter((limit) => limit > 0));
      create(db, made, relaxMesh(mesh, { bending: c > 0, along: d !== 1, across: d !== 0, reach, passes }));
    },
    {
      spellings: {
        "--continuity": "c",
        "--direction": "d",
        "--max-local-error": "e",
        "--max-abs-error": "E",
        "--iterations": "I",
      },
    },
  ),
  subd: method(
    "[-A algorithm:1..5] [-l levels:0..20] mesh:object [new]",
    ({ db }: Session, [{ A = 1, l = 1 }, name, made = `${name}-out_subd.bot`]) =>
      create(db, made, subdivideMesh(db.get(name, "bot"), SUBDIVISIONS[A - 1], l)),
    { spellings: { "--algorithm": "A", "--level": "l" } },
  ),
};

export const healCommand: SessionCommand = command("heal mesh:object [gap:length]", {
  summary:
    "Mends a mesh in place: it joins vertices within `gap`, closes cracks and holes, and turns the faces outwards.",
  differences:
    "It mends as [a mesh file](meshes.md) is mended, and says how. `gap` is in the session's unit. A plate only has its vertices and repeated faces joined.",
  async run([name, gap = 0], context, { db }) {
    const old = db.get(name, "bot"), fused = fuseMeshVertices(old, Math.max(gap, TOLERANCE));
    if (old.mode?.startsWith("plate")) return db.put(name, condenseMesh(fuseMeshFaces(fused)));
    const [mesh, warnings] = await enclosedBy(name, fused, { signal: context.signal });
    warnings.forEach((line) => context.warn(`heal: ${line}`));
    db.put(name, { ...mesh, mode: old.mode });
  },
});

/** Decimates the meshes below an object in place, to a hundredth of the mean chord through each. */
export function decimateTree(db: Database, top: string, context: CommandContext): void {
  db.getRaw(top);
  db.transaction(() => {
    for (const name of subtree(db, [top]).filter((name) => db.entry(name)!.type === "bot")) {
      const mesh = db.get(name, "bot");
      if (mesh.mode?.startsWith("plate")) {
        context.warn(`${context.name}: ${name} is a plate, and stays as it is`);
        continue;
      }
      const { volume, area } = measurePolygons(
        inThrees(mesh.faces).map((face) => face.map((it) => vertexOf(mesh, it))),
      );
      const fewer = decimateMesh(mesh, {
        chord: isClosedMesh(mesh) ? 0.04 * volume / area || 0 : diagonalOf(mesh) / 2000,
      });
      if (fewer.faces.length < mesh.faces.length) db.put(name, fewer);
    }
  });
}
