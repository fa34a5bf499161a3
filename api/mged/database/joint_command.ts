/** MGED's `joint`. A pose is in the matrices of the members only while the joints are loaded. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { placeMember } from "../../geometry/edit/combinations.ts";
import { formatJoints, type Joint, jointMatrix, parseJoints } from "../../geometry/edit/joints.ts";
import { firstLeaf, memberNames, pathMatrix, splitPath } from "../../geometry/edit/paths.ts";
import { keyOf } from "../../geometry/edit/push.ts";
import { IDENTITY, multiply } from "../../geometry/math/matrix.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { readSavedFile, SMALL_MIB } from "../../support/saved_text.ts";
import { type Form, method, subcommands } from "../../tcl/declare.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { type PosedArcs, posedArcs, storePosedArcs } from "./posed_arcs.ts";

function arcOf({ path }: Joint): string {
  return splitPath(path).slice(-2).join("/");
}

/** The joints that are loaded. */
class Skeleton implements Disposable {
  readonly session: Session;
  joints: Joint[] = [];
  holds: string[] = [];
  #db: Database | undefined;

  constructor(session: Session) {
    this.session = session;
    session.onDatabaseSwitch(() => this.unload());
  }

  get unit(): Session["unit"] {
    return this.session.unit;
  }

  named(name: string): Joint {
    const joint = this.joints.find((each) => each.name === name);
    if (!joint) throw new BilletError("not-found", `no joint named ${name} is loaded`);
    return joint;
  }

  /** Makes these the joints, and brings the database to their pose. */
  pose(joints: Joint[], db: Database = this.session.db): void {
    const byArc = Map.groupBy(joints, arcOf);
    db.transaction(() => {
      const before = posedArcs(db), after: PosedArcs = new Map();
      for (const arc of new Set([...before.keys(), ...byArc.keys()])) {
        const [parent, name] = arc.split("/");
        if (!memberNames(db, parent).includes(name)) continue;
        const now = firstLeaf(db, parent, name).matrix ?? IDENTITY, last = before.get(arc);
        // Any matrix but the last pose is the user's, and stays.
        const rest = last && keyOf(last.posed) === keyOf(now) ? last.rest : now;
        const posed = multiply(rest, ...byArc.get(arc)?.map(jointMatrix) ?? []);
        if (keyOf(posed) !== keyOf(rest)) after.set(arc, { rest, posed });
        if (keyOf(posed) !== keyOf(now)) placeMember(db, parent, name, () => posed);
      }
      storePosedArcs(db, after);
    });
    [this.joints, this.#db] = [joints, db];
  }

  unload(db: Database | undefined = this.#db): void {
    if (db && !db.closed) this.pose([], db);
    [this.joints, this.holds, this.#db] = [[], [], undefined];
  }

  [Symbol.dispose](): void {
    this.unload();
  }
}

/** A subcommand that copies one value of each freedom to another, for some joints or for all. */
function copying(from: "current" | "accepted", to: "current" | "accepted"): Form<Skeleton> {
  return method("[joint…]", (skeleton: Skeleton, names) => {
    const chosen = names.length > 0 ? names.map((name) => skeleton.named(name)) : skeleton.joints;
    for (const freedom of chosen.flatMap(({ freedoms }) => freedoms)) freedom[to] = freedom[from];
    skeleton.pose(skeleton.joints);
  }, { ignores: "[-m]" });
}

const METHODS = subcommands((session: Session) => session.state(Skeleton), {
  load: method("[-u] file…", (skeleton: Skeleton, [{ u: keeps }, ...files], context) => {
    const { db, unit } = skeleton.session,
      read = files.map((file) => parseJoints(readSavedFile(file, "file of joints", SMALL_MIB), unit.mm));
    const joints = read.flatMap((each) => each.joints), holds = read.flatMap((each) => each.holds);
    for (const { name, path } of joints) {
      if (splitPath(path).length < 2) {
        throw new BilletError("format", `the arc of ${name} must be a combination and its member`);
      }
      pathMatrix(db, path);
    }
    skeleton.pose([...keeps ? skeleton.joints : [], ...joints]);
    skeleton.holds = [...keeps ? skeleton.holds : [], ...holds];
    if (holds.length > 0) context.warn("joint: constraints are listed by `joint holds`, but are not solved or saved");
  }, { ignores: "[-a|-m]" }),
  list: method("[name…]", ({ joints }: Skeleton) => joints.map(({ name }) => name), { usage: "" }),
  holds: method("[name…]", ({ holds }: Skeleton) => holds, { usage: "" }),
  move: method("joint value…", (skeleton: Skeleton, [name, ...words], context) => {
    const joint = skeleton.named(name);
    if (words.length > joint.freedoms.length) {
      throw context.usageError(`${name} takes ${joint.freedoms.length} values at most`);
    }
    const freedoms = joint.freedoms.map((freedom, at) => {
      if ((words[at] ?? "-") === "-") return freedom;
      const each = freedom.kind === "rotate" ? 1 : skeleton.unit.mm,
        current = parseNumber(words[at], "each value") * each;
      if (current >= freedom.lower && current <= freedom.upper) return { ...freedom, current };
      throw new BilletError(
        "invalid-argument",
        `${words[at]} is outside ${freedom.lower / each} to ${freedom.upper / each}, the limits of ${name}`,
      );
    });
    skeleton.pose(skeleton.joints.map((each) => each === joint ? { ...joint, freedoms } : each));
  }),
  accept: copying("current", "accepted"),
  reject: copying("accepted", "current"),
  save: method("file", ({ joints }: Skeleton, [file]) => writeOutput(file, formatJoints(joints))),
  unload: method("", (skeleton: Skeleton) => skeleton.unload(skeleton.session.database)),
});

export const jointCommand: SessionCommand = {
  name: "joint",
  summary:
    "Poses a model by the joints of a file. `move` sets the turns and then the slides of one; `-` leaves a value " +
    "alone. `reject` goes back to what was accepted. `unload`, or closing the database, puts the model back at rest.",
  differences:
    "The pose is in the database meanwhile, so that `keep` and `dump` copy it, and a killed process leaves it " +
    "there. Opening the file then warns, and `unload` still works. A value past a limit is an error. There is no `solve`; `mesh` and `debug` only warn.",
  ...METHODS,
  run(words, context, session) {
    if (words[0] === "solve") throw new BilletError("unsupported", "Billet does not solve constraints; use joint move");
    if (words[0] === "mesh" || words[0] === "debug") return context.warn(`joint: ${words[0]} has no effect in Billet`);
    return words[0] === "help" || words[0] === "?" ? METHODS.usage : METHODS.run(words, context, session);
  },
};
