/** The commands that scripts use to read and write objects as Tcl lists, and to search for them. */
import { Database } from "../../geometry/database.ts";
import { adjustTclForm, getTclForm, putTclForm } from "../../geometry/database/tcl_form.ts";
import { arbCorners } from "../../geometry/edit/arb.ts";

import { entryAt, entryOf, splitPath } from "../../geometry/edit/paths.ts";
import { copyPlaced } from "../../geometry/edit/transform.ts";
import { runCommand } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import type { MgedCommand, MgedGroup } from "../session.ts";
import { existing, isPrimitive, lines, typeLabel } from "./names.ts";
import { searchCommand } from "./search_command.ts";

/** The subcommands of `db` that are commands of the same name. */
const SAME_NAMED = new Set(`adjust arced attr bo c cat color comb comb_color copyeval cp dup edcomb expand g get
  get_type hide i item keep kill killall killtree l listeval ls lt make make_name match mater mirror mv mvall pathlist
  paths prcolor push put r rm shader showmats summary title tol tops track unhide units whatid whichair whichid
  xpush`.split(/\s+/));

/** The other subcommands of `db`. */
const RENAMED = new Map([
  ["concat", ["dbconcat"]],
  ["find", ["dbfind"]],
  ["version", ["dbversion"]],
  ["open", ["opendb"]],
  ["close", ["closedb"]],
  ["make_bb", ["bb", "-q", "-c"]],
]);

function splitAt(words: string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  for (const word of words) {
    if (word === separator) parts.push([]);
    else parts.at(-1)!.push(word);
  }
  return parts;
}

const commands: MgedCommand[] = [
  {
    name: "get",
    usage: "object|path [parameter]",
    summary: "Gives the type and parameters of an object, or one parameter, in millimetres. A path places the object.",
    arity: [1, 2],
    run([path, key], _, { db }) {
      if (!path.includes("/") || db.has(path)) return getTclForm(db, path, key);
      using scratch = Database.inMemory();
      const name = splitPath(path).at(-1)!;
      copyPlaced(scratch, path, name, db);
      return getTclForm(scratch, name, key);
    },
  },
  {
    name: "put",
    usage: "name type [parameter value]…",
    summary: "Makes an object from a type and parameters such as `get` gives.",
    arity: [2],
    run: ([name, type, ...words], context, { db }) =>
      putTclForm(db, name, type, words).forEach((text) => context.warn(text)),
  },
  {
    name: "adjust",
    usage: "object parameter value [parameter value]…",
    summary: "Changes some parameters of an object.",
    differences: "A parameter that cannot be read is an error, which MGED 7.38 reports as success.",
    arity: [3],
    run: ([name, ...words], context, { db }) => adjustTclForm(db, name, words).forEach((text) => context.warn(text)),
  },
  {
    name: "tab",
    usage: "object…",
    summary:
      "Lists objects as they are stored: the name, then the type and parameters in millimetres, then any attributes.",
    differences: "MGED 7.38 no longer has it.",
    arity: [1],
    run: (names, context, { db }) =>
      lines(
        existing(db, names, context).flatMap((name) => [
          `${formatList([name])} ${
            entryOf(db, name).major === 1 ? getTclForm(db, name).trimEnd() : typeLabel(entryOf(db, name))
          }`,
          ...Object.entries(db.attributes(name)).map((pair) => `\t${formatList(pair)}`),
        ]),
      ),
  },
  {
    name: "get_type",
    usage: "object|path",
    summary: "Gives the type of an object, telling arb4 to arb8 apart.",
    arity: [1, 1],
    run([path], _, { db }) {
      const { name, type } = entryOf(db, db.has(path) ? path : splitPath(path).at(-1)!);
      return type === "arb8" ? `arb${arbCorners(db.get(name, type)).length}` : type;
    },
  },
  {
    name: "exists",
    usage: "[!] [-e|-c|-p] object|path [-a|-o test]…",
    summary:
      "Gives 1 if there is such an object, or combination (-c), or primitive (-p), and otherwise 0. -a and -o join tests.",
    differences: "The tests -c and -p work. There are no parentheses.",
    arity: [1],
    run(args, context, { db }) {
      const passes = (words: string[]): boolean => {
        if (words.length > 1 && words[0] === "!") return !passes(words.slice(1));
        const test = words.slice(0, -1).join(" ");
        if (words.length === 0 || !["", "-e", "-N", "-c", "-p"].includes(test)) throw context.usageError();
        const entry = entryAt(db, words.at(-1)!);
        return entry !== undefined && (test === "-c" ? entry.type === "comb" : test !== "-p" || isPrimitive(entry));
      };
      return splitAt(args, "-o").some((term) => splitAt(term, "-a").every(passes));
    },
  },
  searchCommand,
  {
    name: "db",
    usage: "subcommand [argument…]",
    summary: "Runs a database command, as in `db get x`. `db concat`, `db find` and `db version` are `dbconcat`, " +
      "`dbfind` and `dbversion`.",
    arity: [1],
    run([name, ...args], context, session) {
      const words = RENAMED.get(name) ?? (SAME_NAMED.has(name) ? [name] : undefined);
      if (!words) {
        throw context.usageError(`the subcommands are ${[...SAME_NAMED, ...RENAMED.keys()].sort().join(" ")}`);
      }
      // Scripts call these in loops, and a direct call saves a turn through Tcl.
      const near = commands.find((command) => command.name === name);
      if (!near) return context.evaluate(formatList([...words, ...args]), { global: true });
      return runCommand({ ...near, run: () => near.run(args, context, session) }, args, context);
    },
  },
];

export const formGroup: MgedGroup = { commands };
