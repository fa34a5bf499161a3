/** The words of MGED's `edit`: clauses such as `-k wheel 0 0 5` or `-a -z 40`, and then the objects to change. */
import type { CommandContext } from "../../tcl/command.ts";

/** Where one coordinate comes from: an object (`.` is each target in turn) plus a number, or only a number. */
export interface Coordinate {
  object?: string;
  value: number;
}

/** A flag with the place that follows it. A coordinate that was left out is missing. */
export interface Clause {
  /** The letter of the flag, or nothing. */
  flag: string;
  /** Whether objects stand for their keypoints, and not for the middles of their boxes. */
  natural: boolean;
  coordinates: (Coordinate | undefined)[];
  /** How many plain numbers it was written as; 0 if it names an object or an axis. */
  numbers: number;
}

const AXES = ["-x", "-y", "-z"];

/** Takes the words apart. `flags` has the letters of the clauses that the subcommand knows. */
export function readClauses(
  given: readonly string[],
  flags: string,
  context: CommandContext,
): { clauses: Clause[]; targets: string[] } {
  const words = [...given], clauses: Clause[] = [];
  const isNumber = (word = ""): boolean => word.trim() !== "" && Number.isFinite(Number(word));
  // The last word is always a target.
  const nextIs = (test: (word: string) => boolean): boolean => words.length > 1 && test(words[0]);
  const take = (word: string): boolean => nextIs((next) => next === word) && words.shift() !== undefined;
  const numbers = (most: number): number[] => {
    const values: number[] = [];
    while (values.length < most && nextIs(isNumber)) values.push(Number(words.shift()));
    return values;
  };
  const isObject = (word: string): boolean => !isNumber(word) && !word.startsWith("-");
  /** After the centre's object, numbers that end the clauses are the angle or the factor, and no offset. */
  const offset = (flag: string): number[] =>
    flag === "c" && words.every((word) => isNumber(word) || isObject(word)) ? [] : numbers(3);

  while (nextIs((word) => !isObject(word))) {
    let natural = take("-n");
    const flag = [...flags].find((letter) => take(`-${letter}`)) ?? "";
    natural = take("-n") || natural;
    const clause: Clause = { flag, natural, coordinates: [undefined, undefined, undefined], numbers: 0 };
    if (nextIs(isNumber)) {
      clause.numbers = numbers(3).map((value, axis) => clause.coordinates[axis] = { value }).length;
    } else if (flag && nextIs(isObject)) {
      const object = words.shift(), shift = offset(flag);
      // As in MGED, an offset of one or two numbers leaves the other axes out.
      (shift.length > 0 ? shift : [0, 0, 0]).forEach((value, axis) => clause.coordinates[axis] = { object, value });
    } else if (!AXES.includes(words[0])) {
      throw context.usageError(flag ? `-${flag} needs a place, and then the objects` : `unknown option ${words[0]}`);
    }
    const byAxis = clause.coordinates.every((each) => !each);
    const isFree = (word: string): boolean => AXES.includes(word) && !clause.coordinates[AXES.indexOf(word)];
    while (byAxis && nextIs(isFree)) {
      const axes: number[] = [];
      while (nextIs(isFree)) axes.push(AXES.indexOf(words.shift()!));
      const object = nextIs(isObject) ? words.shift() : undefined, values = numbers(object ? 3 : 1);
      if (!object && values.length === 0) throw context.usageError(`${AXES[axes[0]]} needs a number or an object`);
      for (const axis of axes) clause.coordinates[axis] = { object, value: values[object ? axis : 0] ?? 0 };
    }
    if (clause.coordinates.every((each) => !each)) throw context.usageError("the objects to change are missing");
    clauses.push(clause);
  }
  if (clauses.length === 0 || words.length === 0) throw context.usageError();
  return { clauses, targets: words };
}
