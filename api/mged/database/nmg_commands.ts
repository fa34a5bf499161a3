/** The commands that build, part and simplify polygonal boundary models. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { decimateMesh } from "../../geometry/edit/bot_decimate.ts";
import { solidMesh } from "../../geometry/edit/bot_solid.ts";
import { create, firstFree, requireFreeName } from "../../geometry/edit/names.ts";
import {
  areaVectorOf,
  asArb,
  asCone,
  facingOutwards,
  isClosed,
  piecesOf,
  type Polygons,
  vertexAt,
} from "../../geometry/edit/polygons.ts";
import { distance, length, TOLERANCE } from "../../geometry/math/vector.ts";
import type { BotObject, Vec3 } from "../../geometry/objects/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { parseInteger, readVector } from "../../tcl/numbers.ts";
import { changeNmg, createNmg, polygonsIn, polygonsOfMesh } from "./nmg_form.ts";

function pointsOf(words: readonly string[], { unit }: Session, context: CommandContext, least: number): Vec3[] {
  const numbers = words.join(" ").split(/\s+/).filter(Boolean);
  if (numbers.length % 3 !== 0 || numbers.length < 3 * least) {
    throw context.usageError(`give three numbers for each of at least ${least} points`);
  }
  return Array.from(
    { length: numbers.length / 3 },
    (_, at) => readVector(numbers.slice(3 * at, 3 * at + 3), "a point", unit.mm),
  );
}

function withFace({ vertices, faces }: Polygons, corners: readonly Vec3[]): Polygons {
  const loop = corners.map((point) => {
    const known = vertices.findIndex((vertex) => distance(vertex, point) < TOLERANCE);
    return known < 0 ? vertices.push(point) - 1 : known;
  });
  return { vertices, faces: [...faces, [loop]] };
}

/** A face goes too if it is left with no area. */
function withoutVertex({ vertices, faces }: Polygons, gone: number): Polygons {
  const loops = faces.map((face) => face.map((loop) => loop.filter((vertex) => vertex !== gone)));
  const hasArea = (loop: number[]): boolean => length(areaVectorOf(vertices, [loop])) > 0;
  return { vertices, faces: loops.filter(([outline]) => hasArea(outline)).map((face) => face.filter(hasArea)) };
}

const edits = subcommands((session: Session) => session, {
  mm: method("new", ({ db }: Session, [name]) => createNmg(db, name, { vertices: [], faces: [] })),
  cmface: method(
    "nmg:object coordinate…",
    (session: Session, [name, ...words], context) =>
      changeNmg(session.db, name, (old) => withFace(old, pointsOf(words, session, context, 3))),
  ),
  kill: method(
    "nmg:object what:V|F which…",
    (session: Session, [name, what, ...words], context) =>
      changeNmg(session.db, name, (old) => {
        if (what === "V") {
          return pointsOf(words, session, context, 1).map((point) => vertexAt(old, point)).reduce(withoutVertex, old);
        }
        const gone = words.map((word) => parseInteger(word, "the face", 0, old.faces.length - 1));
        return { ...old, faces: old.faces.filter((_, at) => !gone.includes(at)) };
      }),
  ),
  move: method(
    "nmg:object what:V|v from:point to:point",
    ({ db }: Session, [name, , from, to]) =>
      changeNmg(db, name, (old) => ({ ...old, vertices: old.vertices.with(vertexAt(old, from), to) })),
  ),
  make: method("nmg:object what:V|v coordinate…", (session: Session, [name, , ...words], context) => {
    session.db.get(name, "nmg");
    pointsOf(words, session, context, 1);
    context.warn("nmg: a vertex is stored only with a face, and cmface makes those that it needs");
  }),
});

async function trianglesOf(db: Database, name: string, { signal }: CommandContext): Promise<BotObject> {
  const { regions } = isClosed(polygonsIn(db, name)) ? await db.facetize(name, { signal }) : { regions: [] };
  if (regions.length === 0) throw new BilletError("invalid-geometry", `${name} is not a closed solid`);
  return solidMesh(regions[0]);
}

/** Stores each piece, and gives their names. */
function createAll(db: Database, pieces: readonly Polygons[], nameOf: (index: number) => string): string[] {
  return db.transaction(() =>
    pieces.map((piece, at) => {
      const name = nameOf(at);
      createNmg(db, name, piece);
      return name;
    })
  );
}

export const nmgCommands: SessionCommand[] = [
  {
    name: "nmg",
    summary: "Makes an empty `nmg`, adds a face to one, or moves or removes its vertices and faces.",
    differences:
      "The object may come before the subcommand or after it. Coordinates are in the session's unit, not always in millimetres. Faces are numbered from 0, as `get` lists them. The result is one shell, and `make V` stores nothing.",
    ...edits,
    run([first, second, ...rest], context, session) {
      const isLate = ["cmface", "kill", "move", "make"].includes(second) && first !== "mm" && session.db.has(first);
      const words = isLate ? [second, first, ...rest] : [first, second, ...rest];
      return edits.run(words.filter((word) => word !== undefined), context, session);
    },
  },
  command("nmg_fix_normals nmg:object", {
    summary: "Turns the faces of an `nmg` outwards, and those of its cavities inwards.",
    run: ([name], _, { db }) => changeNmg(db, name, facingOutwards),
  }),
  command("nmg_collapse nmg:object new error:length [degrees:angle]", {
    summary:
      "Copies an `nmg` with fewer triangles, as far as its surface moves by `error` and no corner gets under `degrees`.",
    differences: "It must be closed.",
    async run([from, to, chord, sharpest], context, { db }) {
      if (!(chord > 0)) throw context.usageError("the error must be more than 0");
      requireFreeName(db, to);
      const before = await trianglesOf(db, from, context), after = decimateMesh(before, { chord, sharpest });
      createNmg(db, to, polygonsOfMesh(after));
      return `${(before.faces.length - after.faces.length) / 6} edges collapsed\n`;
    },
  }),
  command("nmg_simplify [kind:arb|tgc|poly] new nmg:object", {
    summary: "Makes the `arb8`, the `tgc` or the mesh that an `nmg` stands for; with no kind, the first that fits.",
    differences: "`poly` makes a `bot`.",
    async run([kind, to, from], context, { db }) {
      requireFreeName(db, to);
      const polygons = polygonsIn(db, from), tries = (one: string): boolean => (kind ?? one) === one;
      const made = (tries("arb") && asArb(polygons)) || (tries("tgc") && asCone(polygons)) ||
        (tries("poly") && await trianglesOf(db, from, context));
      if (!made) throw new BilletError("invalid-geometry", `${from} does not have the shape of any ${kind}`);
      create(db, to, made);
    },
  }),
  command("decompose nmg:object [prefix]", {
    summary: "Makes `sh_1`, `sh_2` and so on of the separate pieces of an `nmg`, and gives their names.",
    run: ([name, prefix = "sh"], _, { db }) =>
      createAll(db, piecesOf(polygonsIn(db, name)), (at) => `${prefix}_${at + 1}`),
  }),
  command("shells nmg:object", {
    summary: "Makes `shell.0`, `shell.1` and so on of the shells of an `nmg`, and gives their names.",
    differences: "Each separate piece counts as a shell, however they are stored.",
    run([name], _, { db }) {
      const nameFor = (count: number): string => `shell.${count}`;
      return createAll(db, piecesOf(polygonsIn(db, name)), (at) => nameFor(firstFree((it) => db.has(it), nameFor, at)));
    },
  }),
  command("fracture nmg:object [prefix]", {
    summary: "Makes an `nmg` of each face of one, and gives their names.",
    run([name, prefix = name], _, { db }) {
      const { vertices, faces } = polygonsIn(db, name), digits = String(faces.length).length;
      const pieces = faces.map((face) => ({ vertices, faces: [face] }));
      return createAll(db, pieces, (at) => `${prefix}_${String(at + 1).padStart(digits, "0")}`);
    },
  }),
];
