/** MGED's `facetize`, `facetize_all_regions` and `bev`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { solidMesh } from "../../geometry/edit/bot_solid.ts";
import { operatorOf } from "../../geometry/edit/members.ts";
import { create, requireFreeName } from "../../geometry/edit/names.ts";
import { withWholeFaces } from "../../geometry/edit/polygons.ts";
import type { RegionMesh } from "../../geometry/facetize.ts";
import type { Member } from "../../geometry/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { freeVariant, rebuildTrees, replacing, unitsOf } from "./facetize_tree.ts";
import { createNmg, polygonsOfMesh } from "./nmg_form.ts";
import { Tolerances } from "./tol_command.ts";

interface Wanted {
  /** Make an `nmg`, and not a `bot`. */
  nmg?: boolean;
  /** Leave the flat faces of an `nmg` in triangles. */
  triangles?: boolean;
  /** Make a mesh for each region, and not one mesh. */
  regions?: boolean;
  traced?: boolean;
  quiet?: boolean;
}

async function meshes(objects: readonly string[], wanted: Wanted, context: CommandContext, session: Session) {
  const { abs, rel, norm } = Object.fromEntries(session.state(Tolerances).values);
  const { regions, warnings } = await session.db.facetize(objects, {
    tolerance: abs || undefined,
    relativeTolerance: rel || (norm && !abs ? 1 : undefined),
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

function store(db: Database, name: string, mesh: RegionMesh, { nmg, triangles }: Wanted): void {
  if (!nmg) return create(db, name, solidMesh(mesh));
  const polygons = polygonsOfMesh(solidMesh(mesh));
  createNmg(db, name, triangles ? polygons : withWholeFaces(polygons));
}

/** Stores the mesh of an object under a name like the object's, and gives that name. */
function storeBeside(db: Database, object: string, mesh: RegionMesh, wanted: Wanted): string {
  const name = freeVariant(db, `${object}.${wanted.nmg ? "nmg" : "bot"}`);
  store(db, name, mesh, wanted);
  return name;
}

/** Meshes some objects to the session's tolerances, as the one object `name`. */
export async function facetizeInto(
  name: string,
  objects: readonly string[],
  wanted: Wanted,
  context: CommandContext,
  session: Session,
): Promise<void> {
  requireFreeName(session.db, name);
  store(session.db, name, (await meshes(objects, wanted, context, session))[0], wanted);
}

/** Meshes the regions of some trees, into copies under the group `name`, or with no name in place. */
async function facetizeTrees(
  name: string | undefined,
  tops: readonly string[],
  wanted: Wanted,
  context: CommandContext,
  session: Session,
): Promise<void> {
  const { db } = session;
  if (name !== undefined) requireFreeName(db, name);
  tops.forEach((top) => db.getRaw(top));
  const units = unitsOf(db, tops), made = await meshes(units.length > 0 ? units : tops, wanted, context, session);
  db.transaction(() => {
    if (name !== undefined) create(db, name, { type: "comb", members: [] });
    const names = new Map(made.map((mesh) => [mesh.path.slice(1), storeBeside(db, mesh.path.slice(1), mesh, wanted)]));
    const members = rebuildTrees(db, tops, names, name === undefined).map((name) => ({ name }));
    if (name !== undefined) db.put(name, { type: "comb", members });
  });
}

/** A solid becomes its mesh, and a combination holds only its mesh. */
async function facetizeInPlace(name: string, wanted: Wanted, context: CommandContext, session: Session): Promise<void> {
  const { db } = session, old = db.get(name);
  if (old.type === "comb" && wanted.regions) return await facetizeTrees(undefined, [name], wanted, context, session);
  const [mesh] = await meshes([name], wanted, context, session);
  db.transaction(() =>
    replacing(db, name, () => {
      const made = storeBeside(db, name, mesh, wanted);
      db.put(name, old.type === "comb" ? { ...old, members: [{ name: made }] } : db.get(made));
      if (old.type !== "comb") db.delete(made);
    })
  );
}

export const facetizeCommands: SessionCommand[] = [
  command("facetize [-n] [-T] [-r] [-q] [-m] [--CM] [--SPSR] [--in-place] [--resume] name:object…", {
    usage:
      "[-n [-T]] [-r] [-q] [--CM] object… new\n[-n [-T]] [-r] [-q] [--CM] new object…\n[-n [-T]] [-r] --in-place object",
    ignores:
      "[-v] [-B] [-t n] [-F n] [--NMG] [--MANIFOLD] [--retry] [--feature-size n] [--decimation-feature-size n] [--max-time n] [--max-pnts n]",
    spellings: { "--regions": "r", "--quiet": "q", "--verbose": "v", "--triangles": "T", "--feature-scale": "F" },
    summary:
      "Makes one closed mesh of some objects, to the tolerances of `tol`. `-n` makes an `nmg`, with `-T` of triangles only. `-r` copies the tree, with a mesh in each region. `--in-place` changes the objects, and keeps each as `NAME_original`.",
    differences:
      "`--CM`, `--SPSR` and `-m` all mesh the traced surface, and the options that tune them have no effect. A run stores all or nothing, so `--resume` starts again, or does nothing if the result is there.",
    run([flags, ...names], context, session) {
      const { db } = session, traced = flags.m || flags.CM || flags.SPSR;
      const wanted = { nmg: flags.n, triangles: flags.T, regions: flags.r, quiet: flags.q, traced };
      if ("in-place" in flags ? names.length !== 1 : names.length < 2) throw context.usageError();
      if (names.length === 1) return facetizeInPlace(names[0], wanted, context, session);
      if ("resume" in flags && names.every((name) => db.has(name))) return;
      const name = db.has(names.at(-1)!) && !db.has(names[0]) ? names.shift()! : names.pop()!;
      return (flags.r ? facetizeTrees : facetizeInto)(name, names, wanted, context, session);
    },
  }),
  command("facetize_all_regions [failures:file]", {
    summary: "Makes `NAME.bot` of each region that has none yet, and gives those names.",
    differences: "A region with no volume is named in a warning, so the file of failures is neither read nor written.",
    async run(_, context, session) {
      const { db } = session, regions = db.list({ regions: true }).filter((name) => !db.has(`${name}.bot`));
      const made = regions.length > 0 ? await meshes(regions, { regions: true }, context, session) : [];
      return db.transaction(() => made.map((mesh) => storeBeside(db, mesh.path.slice(1), mesh, {})));
    },
  }),
  command("bev [-t] new first:object [word:object…]", {
    usage: "[-t] new object [u|-|+ object]…",
    summary: "Makes an `nmg` of some objects, combined from left to right; with `-t`, of triangles only.",
    async run([{ t: triangles }, name, first, ...words], context, session) {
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
      store(db, name, mesh, { nmg: true, triangles });
      transaction.commit();
    },
  }),
];
