/** The commands for joints, chains and constraints. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { layLinks, parseSpline } from "../../geometry/edit/chain.ts";
import { cloneTree } from "../../geometry/edit/clone.ts";
import { create } from "../../geometry/edit/names.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import { transformInstance, transformObject } from "../../geometry/edit/transform.ts";
import { about, rotationAbout } from "../../geometry/math/matrix.ts";
import { add, along, cross, DEGREE, dot, length, subtract, unit } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { LARGE_MIB, readSavedFile } from "../../support/saved_text.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { pairsOf } from "../../tcl/list.ts";
import { parseNumber, parseNumbers, readVector } from "../../tcl/numbers.ts";
import { ViewLink } from "../view_link.ts";
import { jointCommand } from "./joint_command.ts";
import { lines } from "./names.ts";

/** The number and the kind that MGED's `cc` gives to every constraint. */
const CONSTRAINT = { type: "constraint", id: 324, kind: 4 } as const;

/** For each `joint/selection` of `joint2`, the arm from the joint to the point that is held. */
class Grips extends Map<string, Vec3> {
  constructor(session: Session) {
    super();
    session.onDatabaseSwitch(() => this.clear());
  }
}

/** The expression of a constraint object, and then each attribute. */
function rulesOf(db: Database, name: string): [string, string][] {
  const own = entryOf(db, name).type === "constraint" ? db.get(name, "constraint").expression : "";
  return [...own ? [["formula", own] as [string, string]] : [], ...Object.entries(db.attributes(name))];
}

function listRules(db: Database, names: string[]): string {
  return lines(names.flatMap((name) => rulesOf(db, name).map((rule) => [name, ...rule].join(" "))));
}

const commands: SessionCommand[] = [
  jointCommand,
  command("joint2 joint:object selection:selection action:replace|translate name word…", {
    usage: "joint selection replace name x y z dx dy dz\njoint selection translate name dx dy dz",
    summary:
      "Takes hold of the point of a ray that is nearest to a joint solid; or drags that point, which turns the " +
      "joint's first part about it. Lengths are millimetres.",
    run([name, , action, label, ...words], _, session) {
      const { db } = session,
        grips = session.state(Grips),
        key = `${name}/${label}`,
        { location, path1 } = db.get(name, "joint");
      if (action === "replace") {
        const [x, y, z, ...aim] = parseNumbers(words, "the ray", 6),
          start = subtract([x, y, z], location),
          direction = unit(aim as Vec3);
        return void grips.set(key, along(start, direction, -dot(start, direction)));
      }
      const from = grips.get(key);
      if (!from) throw new BilletError("not-found", `${name} has no selection ${label}; make one with replace`);
      if (!path1) throw new BilletError("invalid-argument", `${name} has no first part to turn`);
      const to = add(from, readVector(words, "the drag")), axis = cross(from, to);
      if (length(axis) > 0) {
        transformInstance(
          db,
          path1,
          about(location, rotationAbout(axis, Math.atan2(length(axis), dot(from, to)) / DEGREE)),
        );
      }
      grips.set(key, to);
    },
  }),
  command("tracker [-f] links:1..10000 increment:1.. spline:file link:object [word…]", {
    usage: "[-f] links increment spline.iges link\n[-f] links increment spline.iges [link share]…",
    summary:
      "Clones a link, or its parts with their shares of its length, end to end along the first parametric spline " +
      "of an IGES file, whose numbers are in the database's units. A link lies along x, from a pin along y at the origin. " +
      "Gives the new names, and prints the length of each part. -f does not draw them.",
    differences: "It does not ask before it goes on. Each link is placed from the original.",
    run([flags, count, increment, file, ...words], context, session) {
      const { db, unit } = session;
      const parts = pairsOf(words.length === 1 ? [words[0], "1"] : words as string[])
        .map(([name, share]) => ({ name: entryOf(db, name).name, share: parseNumber(share, "each share") }));
      if (
        parts.some(({ share }) => share <= 0) || Math.abs(parts.reduce((sum, { share }) => sum + share, 0) - 1) > 1e-6
      ) {
        throw context.usageError("the shares must be above zero, and add up to 1");
      }
      const links = Array.from({ length: count }, () => parts).flat();
      const { pitch, matrices } = layLinks(
        parseSpline(readSavedFile(file, "spline's IGES file", LARGE_MIB), unit.mm),
        links.map(({ share }) => share),
      );
      const names = db.transaction(() =>
        links.map(({ name }, at) => {
          const [copy] = cloneTree(db, name, { increment }).get(name)!;
          transformObject(db, copy, matrices[at]);
          return copy;
        })
      );
      for (const { name, share } of parts) {
        context.print(`${name}: ${unit.format(share * pitch)} ${unit.name} from pin to pin`);
      }
      for (const name of flags.f ? [] : names) session.state(ViewLink).made.push({ name });
      return names;
    },
  }),
  command("cc name expression", {
    summary: "Stores an expression as a constraint object. As in MGED, nothing enforces it.",
    run([name, expression], _, { db }) {
      create(db, name, { ...CONSTRAINT, expression });
      return "Constraint saved";
    },
  }),
  {
    name: "constraint",
    summary:
      "Stores a rule of some kind as an attribute of an object, making a constraint object if need be; or lists " +
      "the rules. As in MGED nothing enforces or evaluates them, so `eval` lists them and warns.",
    ...subcommands(({ db }: Session) => db, {
      set: method("object kind [word…]", (db: Database, [name, kind, ...words]) =>
        db.transaction(() => {
          if (!db.has(name)) create(db, name, { ...CONSTRAINT, expression: "" });
          db.setAttributes(name, { [kind]: words.join(" ") });
        })),
      get: method("object…", listRules),
      show: method(
        "object…",
        (db: Database, names) =>
          lines(names.flatMap((name) => [`${name}:`, ...rulesOf(db, name).map((rule) => `\t${rule.join(" = ")}`)])),
      ),
      eval: method("object…", (db: Database, names, context) => {
        context.warn("constraint: the rules are listed, and not evaluated");
        return listRules(db, names);
      }),
    }),
  },
];

export const linkageGroup: CommandGroup = { commands };
