/** MGED's `facetize` and `bev`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { putTclForm } from "../../geometry/database/tcl_form.ts";
import { operatorOf } from "../../geometry/edit/members.ts";
import { create, firstFree, requireFreeName } from "../../geometry/edit/names.ts";
import type { RegionMesh } from "../../geometry/facetize.ts";
import type { Member } from "../../geometry/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { Tolerances } from "./tol_command.ts";

interface Wanted {
  /** Make an `nmg`, and not a `bot`. */
  nmg?: boolean;
  /** Make a group with a mesh for each region, and not one mesh. */
  regions?: boolean;
  traced?: boolean;
  quiet?: boolean;
}

async function meshes(objects: readonly string[], wanted: Wanted, context: CommandContext, session: Session) {
  const { abs, rel, norm } = Object.fromEntries(session.state(Tolerances).values);
  const { regions, warnings } = await session.db.facetize(objects, {
    tolerance: abs || undefined,
    relativeTolerance: rel || undefined,
    angle: norm || undefined,
    merge: !wanted.regions,
    traced: wanted.traced,
    air: true,
    signal: context.signal,
  });
  if (!wanted.quiet) warnings.forEach((warning) => context.warn(`${context.name}: ${warning}`));
  if (regions.length === 0) throw new BilletError("invalid-geometry", "there is nothing solid to make a mesh of");
  return regions;
}

function store(db: Database, name: string, { vertices, triangles }: RegionMesh, { nmg }: Wanted): void {
  if (!nmg) {
    return create(db, name, {
      type: "bot",
      mode: "solid",
      orientation: "counterClockwise",
      vertices,
      faces: triangles,
    });
  }
  const threes = (numbers: Float64Array | Uint32Array): string[] =>
    Array.from({ length: numbers.length / 3 }, (_, at) => `{${numbers.subarray(3 * at, 3 * at + 3).join(" ")}}`);
  putTclForm(db, name, "nmg", ["V", threes(vertices).join(" "), ...threes(triangles).flatMap((face) => ["F", face])]);
}

/** Meshes some objects to the session's tolerances, as the object `name`. */
export async function facetizeInto(
  name: string,
  objects: readonly string[],
  wanted: Wanted,
  context: CommandContext,
  session: Session,
): Promise<void> {
  const { db } = session;
  requireFreeName(db, name);
  const made = await meshes(objects, wanted, context, session);
  if (!wanted.regions) return store(db, name, made[0], wanted);
  const free = (stem: string, ending: string): string => {
    const nameFor = (count: number): string => `${stem}${count || ""}${ending}`;
    return nameFor(firstFree((taken) => taken === name || db.has(taken), nameFor));
  };
  db.transaction(() => {
    const members = made.map((mesh) => {
      const old = mesh.path.split("/").at(-1)!, solid = free(old, wanted.nmg ? ".nmg" : ".bot");
      store(db, solid, mesh, wanted);
      if (!db.entry(old)?.region) return { name: solid };
      const region = free(`${old}.facets`, "");
      db.copy(old, region);
      db.put(region, { ...db.get(old, "comb"), color: mesh.color ?? undefined, members: [{ name: solid }] });
      return { name: region };
    });
    create(db, name, { type: "comb", members });
  });
}

export const facetizeCommands: SessionCommand[] = [
  command("facetize [-n] [-r] [-q] [-v] [-m] [-T] [--NMG] [--MANIFOLD] [--CM] [--SPSR] name:object…", {
    usage: "[-n] [-r] [-q] [--CM] object… new\n[-n] [-r] [-q] [--CM] new object…",
    summary:
      "Makes one closed mesh of some objects, to the tolerances of `tol`. `-n` makes an `nmg`; `-r` a mesh for each region.",
    differences:
      "The faces are always triangles. `-r` makes one flat group. `--CM`, `--SPSR` and `-m` all mesh the traced surface. `--in-place` and `--resume` are not offered.",
    run([flags, ...names], context, session) {
      if (names.length < 2) throw context.usageError();
      const name = session.db.has(names.at(-1)!) && !session.db.has(names[0]) ? names.shift()! : names.pop()!;
      const wanted = { nmg: flags.n, regions: flags.r, quiet: flags.q, traced: flags.m || flags.CM || flags.SPSR };
      return facetizeInto(name, names, wanted, context, session);
    },
  }),
  command("bev [-t] new first:object [word:object…]", {
    usage: "[-t] new object [u|-|+ object]…",
    summary: "Makes an `nmg` of some objects, combined from left to right.",
    differences: "The faces are always triangles.",
    async run([, name, first, ...words], context, session) {
      const { db } = session;
      requireFreeName(db, name);
      db.getRaw(first);
      let members: Member[] = [{ name: first }];
      for (let at = 0; at < words.length; at += 2) {
        const op = operatorOf(words[at]), other = words.at(at + 1);
        if (op === undefined || other === undefined) {
          throw context.usageError(`expected an operator and an object at "${words[at]}"`);
        }
        db.getRaw(other);
        members = [{ members }, { op, name: other }];
      }
      // The new object holds the expression until its mesh is made.
      using transaction = db.begin();
      db.put(name, { type: "comb", members });
      const [mesh] = await meshes([name], {}, context, session);
      db.delete(name);
      store(db, name, mesh, { nmg: true });
      transaction.commit();
    },
  }),
];
