/** The commands that move and repeat objects with no edit state. */
import type { Database } from "../../geometry/database.ts";
import { cloneInSteps } from "../../geometry/edit/clone.ts";
import { transformPlaced } from "../../geometry/edit/transform.ts";
import { about, multiply, reflection, rotation, scaling, translation } from "../../geometry/math/matrix.ts";
import { AXES, mean, scale, subtract } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { runSteps } from "../../support/run_steps.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { type Arguments, lastGiven } from "../../tcl/grammar.ts";
import { ViewLink } from "../view_link.ts";
import { extentOf } from "./extent.ts";

const CLONE =
  "[-n copies:1..] [-t point] [-r angles] [-a copies:1.. point] [-b copies:1.. angles] [-p point] [-m axis:x|y|z place:length] [-i increment:1..] [-c] object";

const ZERO: Vec3 = [0, 0, 0];

function middleOf(db: Database, path: string, context: CommandContext): Vec3 {
  const { min, max } = extentOf(db, [path], true, context);
  return mean([min, max]);
}

/** Applies a turn or a scale about a typed point, or else about the middle of the object's box. */
function transformAbout(
  db: Database,
  path: string,
  matrix: Matrix,
  pivot: Vec3 | undefined,
  context: CommandContext,
): void {
  transformPlaced(db, path, about(pivot ?? middleOf(db, path, context), matrix));
}

async function clone(
  [flags, top]: Arguments<typeof CLONE>,
  context: CommandContext,
  session: Session,
): Promise<[string, string[]]> {
  const { db } = session, { a, b, m, p: pivot = ZERO, i: increment = 100, c: secondNumber } = flags;
  const copies = { a: a?.[0], b: b?.[0], n: flags.n }[lastGiven(flags, "a", "b", "n") ?? "n"] ?? 1;
  const shift = a && lastGiven(flags, "a", "t") === "a" ? scale(a[1], 1 / a[0]) : flags.t ?? ZERO;
  const angles = b && lastGiven(flags, "b", "r") === "b" ? scale(b[1], 1 / b[0]) : flags.r ?? ZERO;
  const mirror = m && reflection({ normal: AXES[m[0]], distance: m[1] });
  const step = multiply(translation(shift), mirror, about(pivot, rotation(angles)));
  const clones = await runSteps(cloneInSteps(db, top, { copies, step, increment, secondNumber }), context.signal);
  session.state(ViewLink).made.push({ name: top });
  return [clones.get(top)![0], [...clones.values()].flat()];
}

/** `db oscale`. The command `oscale` itself belongs to an object edit. */
export const objectScaleCommand: SessionCommand = command("oscale object|path:object factor:number [point]", {
  run: ([path, factor, pivot], context, { db }) => transformAbout(db, path, scaling(factor), pivot, context),
});

const commands: SessionCommand[] = [
  command(`clone ${CLONE}`, {
    usage: "[-n copies] [-t x y z] [-r xdeg ydeg zdeg] [-p x y z] [-m x|y|z place] [-i increment] [-c] object\n" +
      "[-a copies x y z] [-b copies xdeg ydeg zdeg] [-p x y z] [-i increment] [-c] object",
    summary: "Copies an object and all below it. The solids of each copy are turned (-r) about a point (-p), " +
      "mirrored (-m) and moved (-t) from those before; -a and -b give the whole move and turn. The first number in a " +
      "name, or with -c the second, rises by 100 or by -i.",
    differences: "A name that starts with a digit keeps its other characters.",
    run: clone,
  }),
  command("otranslate object|path:object dx,dy,dz:length", {
    summary: "Moves a solid, or the members of a combination.",
    differences: "MGED 7.38 has this, `orotate` and `ocenter` only as subcommands of `db`, which work here too.",
    run: ([path, offset], _, { db }) => transformPlaced(db, path, translation(offset)),
  }),
  command("orotate object|path:object angles [point]", {
    summary: "Turns a solid, or the members of a combination, about a point or the middle of its box.",
    run: ([path, angles, pivot], context, { db }) => transformAbout(db, path, rotation(angles), pivot, context),
  }),
  command("ocenter object|path:object [point]", {
    summary: "Gives the middle of an object's box, or moves the object to put it at a point.",
    run([path, point], context, { db, unit }) {
      const middle = middleOf(db, path, context);
      if (!point) return unit.format(middle);
      transformPlaced(db, path, translation(subtract(point, middle)));
    },
  }),
];

export const placementGroup: CommandGroup = { commands };
