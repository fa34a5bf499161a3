/** The commands that move and repeat objects with no edit state. */
import type { Database } from "../../geometry/database.ts";
import { cloneTree } from "../../geometry/edit/clone.ts";
import { transformPlaced } from "../../geometry/edit/transform.ts";
import { about, multiply, reflection, rotation, scaling, translation } from "../../geometry/math/matrix.ts";
import { AXES, type Axis, mean, subtract } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatNumbers, parseInteger, parseNumber, readVector } from "../numbers.ts";
import type { MgedCommand, MgedGroup, MgedSession } from "../session.ts";
import { Stage } from "../stage.ts";
import { extentOf } from "./extent.ts";

/** How many words follow each flag of `clone`. */
const CLONE_FLAGS: Record<string, number> = { a: 4, b: 4, c: 0, i: 1, m: 2, n: 1, p: 3, r: 3, t: 3 };

function middleOf(db: Database, path: string, context: CommandContext): Vec3 {
  const { min, max } = extentOf(db, [path], true, context);
  return mean([min, max]);
}

/** Applies a turn or a scale about a typed point, or else about the middle of the object's box. */
function transformAbout(
  path: string,
  matrix: Matrix,
  point: string[],
  context: CommandContext,
  { db, mmPerUnit }: MgedSession,
): void {
  const pivot = point.length > 0 ? readVector(point, "the point", mmPerUnit) : middleOf(db, path, context);
  transformPlaced(db, path, about(pivot, matrix));
}

function clone(args: string[], context: CommandContext, session: MgedSession): [string, string[]] {
  const { db, mmPerUnit } = session, words = [...args], top = words.pop()!;
  let [shift, angles, pivot]: Vec3[] = [[0, 0, 0], [0, 0, 0], [0, 0, 0]];
  let [copies, increment, secondNumber] = [1, 100, false], mirror: Matrix | undefined;
  while (words.length > 0) {
    const word = words.shift()!, [, flag = "", attached] = /^-(.)(.*)$/s.exec(word) ?? [];
    if (!Object.hasOwn(CLONE_FLAGS, flag)) throw context.usageError(`"${word}" is no option, and one object is cloned`);
    if (attached) words.unshift(flag === "c" ? `-${attached}` : attached);
    const values = words.splice(0, CLONE_FLAGS[flag]);
    if (values.length < CLONE_FLAGS[flag]) throw context.usageError(`-${flag} needs ${CLONE_FLAGS[flag]} values`);
    if ("abn".includes(flag)) copies = parseInteger(values.shift()!, "the number of copies", 1);
    const share = "ab".includes(flag) ? 1 / copies : 1;
    if ("at".includes(flag)) shift = readVector(values, "the move", share * mmPerUnit);
    else if ("br".includes(flag)) angles = readVector(values, "the turn", share);
    else if (flag === "p") pivot = readVector(values, "the point", mmPerUnit);
    else if (flag === "i") increment = parseInteger(values[0], "the increment", 1);
    else if (flag === "c") secondNumber = true;
    else if (flag === "m") {
      if (!Object.hasOwn(AXES, values[0])) throw context.usageError("the axis must be x, y or z");
      const distance = parseNumber(values[1], "the place of the mirror") * mmPerUnit;
      mirror = reflection({ normal: AXES[values[0] as Axis], distance });
    }
  }
  const step = multiply(translation(shift), mirror, about(pivot, rotation(angles)));
  const clones = cloneTree(db, top, { copies, step, increment, secondNumber });
  session.state(Stage).made.push({ name: top });
  return [clones.get(top)![0], [...clones.values()].flat()];
}

/** `db oscale`. The command `oscale` itself belongs to an object edit. */
export const objectScaleCommand: MgedCommand = {
  name: "oscale",
  usage: "object|path factor [x y z]",
  arity: [2, 5],
  run: ([path, factor, ...point], context, session) =>
    transformAbout(path, scaling(parseNumber(factor, "the factor")), point, context, session),
};

const commands: MgedCommand[] = [{
  name: "clone",
  usage: "[-n copies] [-t x y z] [-r xdeg ydeg zdeg] [-p x y z] [-m x|y|z place] [-i increment] [-c] object\n" +
    "[-a copies x y z] [-b copies xdeg ydeg zdeg] [-p x y z] [-i increment] [-c] object",
  summary: "Copies an object and all below it. The solids of each copy are turned (-r) about a point (-p), " +
    "mirrored (-m) and moved (-t) from those before; -a and -b give the whole move and turn. The first number in a " +
    "name, or with -c the second, rises by 100 or by -i.",
  differences: "A name that starts with a digit keeps its other characters.",
  arity: [1],
  run: clone,
}, {
  name: "otranslate",
  usage: "object|path dx dy dz",
  summary: "Moves a solid, or the members of a combination.",
  differences: "MGED 7.38 has this, `orotate` and `ocenter` only as subcommands of `db`, which work here too.",
  arity: [2, 4],
  run: ([path, ...offset], _, { db, mmPerUnit }) =>
    transformPlaced(db, path, translation(readVector(offset, "the move", mmPerUnit))),
}, {
  name: "orotate",
  usage: "object|path xdeg ydeg zdeg [x y z]",
  summary: "Turns a solid, or the members of a combination, about a point or the middle of its box.",
  arity: [4, 7],
  run: ([path, ...words], context, session) =>
    transformAbout(path, rotation(readVector(words.slice(0, 3), "the turn")), words.slice(3), context, session),
}, {
  name: "ocenter",
  usage: "object|path [x y z]",
  summary: "Gives the middle of an object's box, or moves the object to put it at a point.",
  arity: [1, 4],
  run([path, ...point], context, { db, mmPerUnit }) {
    const middle = middleOf(db, path, context);
    if (point.length === 0) return formatNumbers(middle, mmPerUnit);
    transformPlaced(db, path, translation(subtract(readVector(point, "the point", mmPerUnit), middle)));
  },
}];

export const placementGroup: MgedGroup = { commands };
