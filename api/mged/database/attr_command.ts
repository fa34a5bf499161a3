/** MGED's `attr`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { attributeValue, changeAttributes } from "../../geometry/edit/attributes.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import type { CommandResult } from "../../tcl/command.ts";
import { matchesGlob } from "../../support/glob.ts";
import { formatList } from "../../tcl/list.ts";
import { readOptions } from "../options.ts";
import type { MgedCommand } from "../session.ts";
import { byCodes, lines, typeLabel } from "./names.ts";

type Pair = [key: string, value: string];

interface Request {
  db: Database;
  names: string[];
  words: string[];
  /** What `-c` puts between the words of an answer. */
  separator: string | undefined;
}

const ORDERS = new Map<string, (pair: Pair) => string>([
  ["case", ([key]) => key],
  ["nocase", ([key]) => key.toLowerCase()],
  ["value", ([, value]) => value],
  ["value-nocase", ([, value]) => value.toLowerCase()],
]);

function sortedPairs(db: Database, name: string, order = "case"): Pair[] {
  const keyOf = ORDERS.get(order.toLowerCase());
  if (!keyOf) throw new BilletError("invalid-argument", `the order must be one of ${[...ORDERS.keys()].join(", ")}`);
  return Object.entries(db.attributes(name)).sort((a, b) => byCodes(keyOf(a), keyOf(b)));
}

/** The named attributes. One that is missing is an error, or is left out if `lenient`. */
function namedPairs(db: Database, name: string, keys: string[], lenient = false): Pair[] {
  const attributes = db.attributes(name);
  return keys.flatMap((key): Pair[] => {
    const value = attributeValue(attributes, key);
    if (value === undefined && !lenient) throw new BilletError("not-found", `${name} has no attribute ${key}`);
    return value === undefined ? [] : [[key, value]];
  });
}

function shown(db: Database, name: string, pairs: Pair[]): string {
  const entry = entryOf(db, name), width = Math.max(...pairs.map(([key]) => key.length));
  const kind = entry.region ? "region" : entry.type === "comb" ? "combination" : typeLabel(entry);
  return lines([`${name} ${kind}:`, ...pairs.map(([key, value]) => `\t${key.padEnd(width)} ${value}`)]);
}

function pairsIn(words: string[]): Pair[] {
  if (words.length % 2 !== 0) throw new BilletError("invalid-argument", "attribute names and values must be in pairs");
  return words.flatMap((key, at): Pair[] => at % 2 === 0 ? [[key, words[at + 1]]] : []);
}

/** A subcommand that works out changes for each object from its attributes. */
function changing(
  changes: (words: string[], now: Record<string, string>) => [string, string | null][],
): (request: Request) => void {
  return ({ db, names, words }) =>
    db.transaction(() => {
      for (const name of names) changeAttributes(db, name, Object.fromEntries(changes(words, db.attributes(name))));
    });
}

const SUBCOMMANDS = new Map<string, (request: Request) => CommandResult>(Object.entries({
  get({ db, names, words, separator }: Request): string {
    const answer = (name: string): string => {
      const values = words.length === 0
        ? sortedPairs(db, name).flat()
        : namedPairs(db, name, words, names.length > 1).map(([, value]) => value);
      return words.length === 1 || separator !== undefined ? values.join(separator) : formatList(values);
    };
    if (names.length === 1) return answer(names[0]);
    const answers = names.map((name) => [name, answer(name)]).filter(([, text]) => text);
    return answers.map((pair) => pair.join(": ")).join("\n");
  },
  show: ({ db, names, words }: Request) =>
    names.map((name) =>
      shown(db, name, words.length > 0 ? namedPairs(db, name, words, true) : Object.entries(db.attributes(name)))
    ).join(""),
  sort: ({ db, names, words }: Request) =>
    names.map((name) => shown(db, name, sortedPairs(db, name, words[0]))).join(""),
  list({ db, names, words: [keys = "*", values] }: Request): string {
    const pairs = names.flatMap((name) => Object.entries(db.attributes(name)))
      .filter(([key, value]) => matchesGlob(keys, key) && matchesGlob(values ?? "*", value));
    pairs.sort((a, b) => byCodes(a[0], b[0]) || Number(a[1]) - Number(b[1]) || byCodes(a[1], b[1]));
    return lines([...new Set(pairs.map((pair) => values === undefined ? pair[0] : pair.join("=")))]);
  },
  set: changing(pairsIn),
  append: changing((words, now) => pairsIn(words).map(([key, more]) => [key, (attributeValue(now, key) ?? "") + more])),
  rm: changing((words) => words.map((key) => [key, null])),
  copy: changing((words, now) =>
    pairsIn(words).flatMap(([from, to]) =>
      attributeValue(now, from) === undefined ? [] : [[to, attributeValue(now, from)!]]
    )
  ),
}));

export const attrCommand: MgedCommand = {
  name: "attr",
  usage: "[-c separator] get|show object [name…]\nset|append object name value [name value]…\nrm object name…\n" +
    "copy object name newName\nlist object [namePattern [valuePattern]]\nsort object [case|nocase|value|value-nocase]",
  summary: "Reads and changes the attributes of an object, or of all whose names match a pattern.",
  differences: "`color` and `rgb`, and `shader` and `oshader`, are each one attribute. A colour above 255 is an error.",
  run(args, context, { db }) {
    const { flags, operands: [action, pattern, ...words] } = readOptions(args, context, "c:", { least: 2 });
    const subcommand = SUBCOMMANDS.get(action.toLowerCase());
    if (!subcommand) throw context.usageError(`unknown subcommand "${action}"`);
    const names = db.has(pattern) ? [pattern] : db.list({ pattern, hidden: true });
    if (names.length === 0) entryOf(db, pattern);
    return subcommand({ db, names, words, separator: flags.get("c") });
  },
};
