/** MGED's `exists`. */
import type { Database } from "../../geometry/database.ts";
import { entryAt } from "../../geometry/edit/paths.ts";
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { isPrimitive } from "./names.ts";

const TESTS = new Map<string, (db: Database, path: string) => boolean>(Object.entries({
  "-e": () => true,
  "-N": () => true,
  "-c": (db: Database, path: string) => entryAt(db, path)!.type === "comb",
  "-p": (db: Database, path: string) => isPrimitive(entryAt(db, path)!),
  "-v"(db: Database, path: string) {
    if (entryAt(db, path)!.major !== 1) return false;
    using scene = db.scene([path], { air: true, skipUnsupported: true });
    return scene.extent !== undefined;
  },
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
    const test = TESTS.get(args[at]), path = args[test ? ++at : at];
    if (at++ >= args.length) throw context.usageError("a name is missing");
    return entryAt(db, path) !== undefined && (test?.(db, path) ?? true);
  };
  const value = either();
  if (at < args.length) throw context.usageError(`"${args[at]}" cannot follow "${args[at - 1]}"`);
  return value;
}

export const existsCommand: SessionCommand = command("exists word…", {
  usage: "[-e|-c|-p|-v] object|path\n! test\ntest -a|-o test\n( test )",
  summary: "Gives 1 if there is such an object, combination (-c), primitive (-p) or object with a volume (-v), and " +
    "otherwise 0. `!` is not, -a is and, and -o is or.",
  differences: "The tests -c, -p and -v work. Two objects cannot be compared.",
  run: (args, context, { db }) => args.length === 1 ? entryAt(db, args[0]) !== undefined : evaluate(args, context, db),
});
