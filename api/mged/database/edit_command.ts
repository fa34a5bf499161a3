/** MGED's `edit`, which moves, turns and scales objects by places that other objects may stand for. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { measureStored } from "../../geometry/edit/measure.ts";
import { entryOf, pathMatrix, splitPath } from "../../geometry/edit/paths.ts";
import { solidNamed, transformInstance } from "../../geometry/edit/transform.ts";
import {
  about,
  IDENTITY,
  inRange,
  rotation,
  rotationAbout,
  scaling,
  transformPoint,
  translation,
} from "../../geometry/math/matrix.ts";
import { add, along, cross, DEGREE, dot, length, mean, subtract, unit } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { type CommandContext, usageLines } from "../../tcl/command.ts";
import { keypointOf } from "../../view/edit/keypoint.ts";
import { type Clause, readClauses } from "./edit_words.ts";
import { extentOf } from "./extent.ts";
import { lines } from "./names.ts";

const ORIGIN: Vec3 = [0, 0, 0];

/** The places of one call, as they stand for one of its targets. */
interface Places {
  /** The middle of the first target. */
  middle(): Vec3;
  /** The point that a clause gives, in millimetres, with the coordinates of `others` for those that it leaves out. */
  point(clause: Clause | undefined, others: Vec3 | (() => Vec3)): Vec3;
  /** The bare numbers of a clause, with `other` for those that it leaves out. */
  numbers(clause: Clause, other: number): Vec3;
  refuse(problem: string): never;
}

/** A `-k`, if there is one, and the clause after it. */
type Pair = { from?: Clause; to: Clause };

function pairsIn(clauses: readonly Clause[], { refuse }: Places): Pair[] {
  const own = clauses.filter(({ flag }) => flag !== "c" && flag !== "O");
  if (own.length === 0 || own.some(({ flag }, at) => flag === "k" && (own[at + 1]?.flag ?? "k") === "k")) {
    refuse("a place to go to, an angle or a factor is missing");
  }
  return own.flatMap((to, at) =>
    to.flag === "k" ? [] : [{ from: own[at - 1]?.flag === "k" ? own[at - 1] : undefined, to }]
  );
}

/** Both ends of a pair. `start` gives what the first leaves out, and the first gives what the second leaves out. */
function endsOf({ from, to }: Pair, start: Vec3 | (() => Vec3), places: Places): [Vec3, Vec3] {
  const first = places.point(from, start);
  if (to.flag === "a") return [first, places.point(to, first)];
  places.numbers(to, 0);
  return [first, add(first, places.point(to, ORIGIN))];
}

function spanOf(pair: Pair, places: Places): Vec3 {
  const [from, to] = endsOf(pair, ORIGIN, places);
  return subtract(to, from);
}

function move(clauses: Clause[], places: Places): Matrix {
  const [pair, extra] = pairsIn(clauses, places), { from, to } = pair;
  if (extra) places.refuse("there is more than one place to go to");
  const isOwn = (axis: number): boolean => from?.coordinates[axis]?.object === ".";
  if (to.flag !== "a" && (!from || [0, 1, 2].every(isOwn))) return translation(spanOf({ to }, places));
  const [start, end] = endsOf(pair, places.middle, places);
  if (to.flag === "a") return translation(subtract(end, start));
  // As the manual has it, `-k place -r offset` brings the first object to that far from the place.
  const middle = places.middle();
  return translation(end.map((value, axis) => to.coordinates[axis] ? value - middle[axis] : 0) as Vec3);
}

function turn(clauses: Clause[], places: Places, degreesEach: number): Matrix {
  const clauseOf = (flag: string): Clause | undefined => clauses.find((each) => each.flag === flag);
  const center = places.point(clauseOf("c") ?? clauseOf("O"), places.middle);
  const pairs = pairsIn(clauses, places), last = pairs.pop()!;
  if (pairs.length > 1) places.refuse("there is more than one axis");
  const axis = pairs[0] && unit(spanOf(pairs[0], places));
  if (axis && length(axis) === 0) places.refuse("the axis has no length");
  if (last.to.flag === "d" || last.to.flag === "") {
    const angles = places.numbers(last.to, 0).map((angle) => angle * degreesEach) as Vec3;
    if (last.from || (axis && last.to.numbers !== 1)) places.refuse("an axis needs -a or -r, and then one angle");
    if (last.to.numbers === 1) return about(center, rotationAbout(axis ?? [0, 0, 1], angles[0]));
    return about(center, rotation(angles));
  }
  const origin = places.point(clauseOf("O"), center);
  const [from, to] = endsOf(last, origin, places).map((end) => subtract(end, origin))
    .map((arm) => axis ? along(arm, axis, -dot(arm, axis)) : arm).map((arm) => length(arm) < 1e-9 ? ORIGIN : unit(arm));
  const normal = cross(from, to), sine = axis ? dot(normal, axis) : length(normal);
  if (length(from) * length(to) === 0) places.refuse("a place that gives the angle is on the centre or the axis");
  if (!axis && sine < 1e-12) return dot(from, to) > 0 ? IDENTITY : places.refuse("a half turn needs an axis");
  return about(center, rotationAbout(axis ?? normal, Math.atan2(sine, dot(from, to)) / DEGREE));
}

function resize(clauses: Clause[], places: Places, mmPerUnit: number): Matrix {
  const pairs = pairsIn(clauses, places);
  if (pairs.length > 2) places.refuse("there is more than one ruler");
  const [wanted, ruler = [1, 1, 1]] = pairs.toReversed().map((pair): Vec3 => {
    if (pair.to.flag === "a") return spanOf(pair, places).map((side) => side / mmPerUnit) as Vec3;
    const [x, y, z] = places.numbers(pair.to, NaN);
    return pair.to.numbers === 1 ? [x, x, x] : [x, y, z];
  });
  const factors = wanted.map((size, axis) => Number.isNaN(size) ? 1 : size / Math.abs(ruler[axis]));
  if (!factors.every((factor) => factor > 0 && factor < Infinity)) places.refuse("each factor must be above zero");
  const [x, y, z] = factors, even = factors.every((factor) => Math.abs(factor / x - 1) < 1e-12);
  const center = places.point(clauses.find(({ flag }) => flag === "c"), places.middle);
  return about(center, even ? scaling(x) : IDENTITY.with(0, x).with(5, y).with(10, z));
}

/** The places for each target. Each object is looked at once, before anything has moved. */
function placesFor(first: string, { db, unit }: Session, context: CommandContext): (target: string) => Places {
  const known = new Map<string, Vec3>();
  const locate = (path: string, natural: boolean): Vec3 => {
    if (natural) return transformPoint(pathMatrix(db, path), keypointOf(db, solidNamed(db, splitPath(path).at(-1)!)));
    if (!known.has(path)) known.set(path, mean(Object.values(extentOf(db, [path], true, context))));
    return known.get(path)!;
  };
  const refuse = (problem: string): never => {
    throw context.usageError(problem);
  };
  return (target) => ({
    refuse,
    middle: () => locate(first, false),
    point: (clause, others) =>
      ORIGIN.map((_, axis) => {
        const given = clause?.coordinates[axis];
        if (!given) return (typeof others === "function" ? others() : others)[axis];
        const base = given.object && locate(given.object === "." ? target : given.object, clause.natural)[axis];
        return (base || 0) + unit.toMm(given.value);
      }) as Vec3,
    numbers: ({ coordinates }, other) =>
      coordinates.map((each) =>
        each?.object ? refuse(`${each.object} is a place, and needs -a`) : each?.value ?? other
      ) as Vec3,
  });
}

/** The solids with a radius that is a plain number. */
const WITH_RADIUS = new Set("tor eto part pipe rpc rhc epa ehy hyp metaball cline".split(" "));

/** A radius cannot follow an uneven scale. Where one axis is stretched, the volume shows whether all of a solid did. */
function transformChecked({ db }: Session, path: string, matrix: Matrix): void {
  const stretch = matrix[0] * matrix[5] * matrix[10], isSolid = db.entry(path) && entryOf(db, path).type !== "comb";
  const volume = (): number | undefined => measureStored(db, path).measures?.volume;
  const before = isSolid ? volume() : undefined;
  transformInstance(db, path, matrix);
  const unproven = isSolid && WITH_RADIUS.has(entryOf(db, path).type) &&
    (!before || [0, 5, 10].filter((at) => matrix[at] !== 1).length > 1);
  if (unproven || (before && !(Math.abs(volume()! / before / stretch - 1) < 1e-6))) {
    throw new BilletError(
      "unsupported",
      `a ${entryOf(db, path).type} such as ${path} cannot be scaled unevenly this way`,
    );
  }
}

const ACTIONS = { translate: "kar", rotate: "karcOd", scale: "karc" } as const;
type Action = keyof typeof ACTIONS;

const usage = [
  "translate [[-n] -k from] [-n] [-a|-r] to object|path…",
  "rotate [-R] [[-k from] -a|-r axis] [-c centre] [-d] angle… object|path…",
  "rotate [[-k from] -a|-r axis] [-c centre] [-O origin] -k from -a|-r to object|path…",
  "scale [[-k from] -a|-r ruler] [-c centre] [-r] factor… object|path…",
  "object|path… translate|rotate|scale word…",
].join("\n");

function actionOf(word: string): Action | undefined {
  return (Object.keys(ACTIONS) as Action[]).find((name) => word === name || word === name.slice(0, 3));
}

export const editCommand: SessionCommand = {
  name: "edit",
  usage,
  summary: "Moves, turns or scales objects, or the last member of a path. A place is `x [y [z]]`, an object with an " +
    "offset, or `-x`, `-y` and `-z` with either. An object stands for the middle of its box, or after -n for its " +
    "keypoint; `.` is each object in turn. -R takes radians.",
  differences: "MGED 7.38 has only `translate`, and refuses some forms in its own manual. One angle with no axis " +
    "turns about z. The form with the objects first is that of later versions.",
  run(args, context, session) {
    const at = args.findIndex(actionOf), action = actionOf(args[at] ?? "");
    if (args.length === 0 || args[0] === "help" || (at === 0 && (args[1] ?? "help") === "help")) {
      return lines(usageLines({ name: "edit", usage }).filter((line) => line.startsWith(`edit ${action ?? ""}`)));
    }
    if (!action) throw context.usageError(`"${args[0]}" is not translate, rotate or scale`);
    const words = [...args.slice(at + 1), ...args.slice(0, at)], radians = action === "rotate" && words.includes("-R");
    const { clauses, targets } = readClauses(
      words.filter((word) => !radians || word !== "-R"),
      ACTIONS[action],
      context,
    );
    targets.forEach((target) => pathMatrix(session.db, target));
    const matrices = targets.map(placesFor(targets[0], session, context)).map((places) =>
      action === "translate"
        ? move(clauses, places)
        : action === "rotate"
        ? turn(clauses, places, radians ? 1 / DEGREE : 1)
        : resize(clauses, places, session.unit.mm)
    );
    session.db.transaction(() =>
      targets.forEach((target, index) => {
        const matrix = inRange(matrices[index]),
          uneven = action === "scale" && (matrix[0] !== matrix[5] || matrix[0] !== matrix[10]);
        if (!uneven) return transformInstance(session.db, target, matrix);
        transformChecked(session, target, matrix);
        if (session.db.entry(target)?.type === "comb" || !session.db.has(target)) {
          context.warn(`edit: an uneven scale stretches the points and vectors below ${target}, but no radius`);
        }
      })
    );
  },
};
