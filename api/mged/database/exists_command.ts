/** MGED's `exists`. */
import type { Database } from "../../geometry/database.ts";
import { sameRecord } from "../../geometry/diff/fields.ts";
import { entryAt } from "../../geometry/edit/paths.ts";
import { subtract } from "../../geometry/math/vector.ts";
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { isPrimitive } from "./names.ts";

const TESTS = new Map<string, (db: Database, path: string) => boolean>(Object.entries({
  "-e": () => true,
  "-N": () => true,
  "-n": () => false,
  "-c": (db: Database, path: string) => entryAt(db, path)!.type === "comb",
  "-p": (db: Database, path: string) => isPrimitive(entryAt(db, path)!),
  "-v"(db: Database, path: string) {
    if (entryAt(db, path)!.major !== 1) return false;
    using scene = db.scene([path], { air: true, skipUnsupported: true });
    return scene.extent !== undefined;
  },
}));

function sizeOf(db: Database, path: string): number {
  const { attributes, body } = db.getRaw(entryAt(db, path)!.name);
  return attributes.length + body.length;
}

function boxVolume(db: Database, path: string): number {
  using scene = entryAt(db, path)!.major === 1 ? db.scene([path], { air: true, skipUnsupported: true }) : undefined;
  // Twelve digits, so that a box that has only been moved keeps its volume.
  return scene?.extent
    ? Number(subtract(scene.extent.max, scene.extent.min).reduce((a, b) => a * b).toPrecision(12))
    : 0;
}

type Comparison = (db: Database, first: string, second: string) => boolean;

/** A comparison that holds if the sign of the first measure less the second is one of `signs`. */
function by(measure: (db: Database, path: string) => number, ...signs: number[]): Comparison {
  return (db, first, second) => signs.includes(Math.sign(measure(db, first) - measure(db, second)));
}

const isSame: Comparison = (db, first, second) =>
  sameRecord(db.getRaw(entryAt(db, first)!.name), db.getRaw(entryAt(db, second)!.name));

const COMPARISONS = new Map<string, Comparison>(Object.entries({
  "=": isSame,
  "!=": (db: Database, first: string, second: string) => !isSame(db, first, second),
  "<": by(sizeOf, -1),
  ">": by(sizeOf, 1),
  beq: by(boxVolume, 0),
  bne: by(boxVolume, -1, 1),
  bgt: by(boxVolume, 1),
  bge: by(boxVolume, 0, 1),
  blt: by(boxVolume, -1),
  ble: by(boxVolume, -1, 0),
}));

function evaluate(args: readonly string[], context: CommandContext, db: Database): boolean {
  let at = 0;
  const take = (word: string): boolean => args[at] === word && ++at > 0;
  const joined = (sign: string, part: () => boolean): boolean[] => {
    const values = [part()];
    while (take(sign)) values.push(part());
    return values;
  };
  const either = (): boolean => joined("-o", () => joined("-a", single).every(Boolean)).some(Boolean);
  const single = (): boolean => {
    if (take("!")) return !single();
    if (take("(")) {
      const value = either();
      if (!take(")")) throw context.usageError('a ")" is missing');
      return value;
    }
    const compare = TESTS.has(args[at]) ? undefined : COMPARISONS.get(args[at + 1]?.replace(/^-/, ""));
    if (compare) {
      const [first, , second] = args.slice(at, at += 3);
      if (second === undefined) throw context.usageError("a name is missing");
      return [first, second].every((path) => entryAt(db, path)) && compare(db, first, second);
    }
    const test = TESTS.get(args[at]), path = args[test ? ++at : at];
    if (at++ >= args.length) throw context.usageError("a name is missing");
    return entryAt(db, path) !== undefined && (test?.(db, path) ?? true);
  };
  const value = either();
  if (at < args.length) throw context.usageError(`"${args[at]}" cannot follow "${args[at - 1]}"`);
  return value;
}

export const existsCommand: SessionCommand = command("exists word…", {
  usage:
    "[-e|-c|-p|-v] object|path\nobject =|!=|<|> object\nobject -beq|-bne|-bgt|-bge|-blt|-ble object\n! test\ntest -a|-o test\n( test )",
  summary: "Gives 1 if there is such an object, combination (-c), primitive (-p) or object with a volume (-v), and " +
    "otherwise 0. `=` compares two objects as they are stored, `<` their sizes, and -beq the volumes of their boxes. " +
    "`!` is not, -a is and, and -o is or.",
  differences: "The tests -c, -p and -v work, and so do the comparisons.",
  run: (args, context, { db }) => args.length === 1 ? entryAt(db, args[0]) !== undefined : evaluate(args, context, db),
});
