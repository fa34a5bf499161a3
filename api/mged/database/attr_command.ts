/** MGED's `attr`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { attributeValue, changeAttributes, misreading } from "../../geometry/edit/attributes.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import { matchingChoices } from "../../geometry/search/glob.ts";
import type { SessionCommand } from "../../host/session.ts";
import type { CommandResult } from "../../tcl/command.ts";
import { command, type Form, method, subcommands } from "../../tcl/declare.ts";
import { formatList, pairsOf } from "../../tcl/list.ts";
import { byCodes, lines, typeLabel } from "./names.ts";

type Pair = [key: string, value: string];

interface Request {
  db: Database;
  /** What `-c` puts between the words of an answer. */
  separator: string | undefined;
  warn(line: string): void;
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

/** A subcommand for an object, or for all whose names match a pattern. */
function onEach(
  usage: string,
  run: (request: Request, names: string[], words: string[]) => CommandResult,
): Form<Request> {
  return method("object [word…]", (request, [pattern, ...words]) => {
    const { db } = request, names = db.has(pattern) ? [pattern] : db.list({ pattern, hidden: true });
    if (names.length === 0) entryOf(db, pattern);
    return run(request, names, words);
  }, { usage: `object ${usage}` });
}

/** A subcommand that works out changes for each object from its attributes. */
function changing(
  usage: string,
  changes: (words: string[], now: (key: string) => string | undefined) => [string, string | null][],
): Form<Request> {
  return onEach(usage, ({ db, warn }, names, words) =>
    db.transaction(() => {
      for (const name of names) {
        let now: Record<string, string> | undefined;
        const pairs = changes(words, (key) => attributeValue(now ??= db.attributes(name), key));
        changeAttributes(db, name, Object.fromEntries(pairs));
        for (const [key, value] of pairs) {
          const doubt = value !== null && misreading(key, value);
          if (doubt && db.entry(name)!.type === "comb") warn(`attr: ${name}: ${doubt}`);
        }
      }
    }));
}

const SUBCOMMANDS = subcommands((request: Request) => request, {
  get: onEach("[name…]", ({ db, separator }, names, words) => {
    const answer = (name: string): string => {
      const values = words.length === 0
        ? sortedPairs(db, name).flat()
        : namedPairs(db, name, words, names.length > 1).map(([, value]) => value);
      return words.length === 1 || separator !== undefined ? values.join(separator) : formatList(values);
    };
    if (names.length === 1) return answer(names[0]);
    const answers = names.map((name) => [name, answer(name)]).filter(([, text]) => text);
    return answers.map((pair) => pair.join(": ")).join("\n");
  }),
  show: onEach(
    "[name…]",
    ({ db }, names, words) =>
      names.map((name) =>
        shown(db, name, words.length > 0 ? namedPairs(db, name, words, true) : Object.entries(db.attributes(name)))
      ).join(""),
  ),
  sort: onEach(
    `[${[...ORDERS.keys()].join("|")}]`,
    ({ db }, names, [order]) => names.map((name) => shown(db, name, sortedPairs(db, name, order))).join(""),
  ),
  list: onEach("[namePattern [valuePattern]]", ({ db }, names, [keys = "*", values]) => {
    const all = names.flatMap((name) => Object.entries(db.attributes(name)));
    const [named, valued] = [keys, values ?? "*"].map((pattern, at) =>
      matchingChoices([pattern], all.map((pair) => pair[at]))
    );
    const pairs = all.filter(([key, value]) => named.has(key) && valued.has(value));
    pairs.sort((a, b) => byCodes(a[0], b[0]) || Number(a[1]) - Number(b[1]) || byCodes(a[1], b[1]));
    return lines([...new Set(pairs.map((pair) => values === undefined ? pair[0] : pair.join("=")))]);
  }),
  set: changing("[name value]…", pairsOf),
  append: changing(
    "[name value]…",
    (words, now) => pairsOf(words).map(([key, more]) => [key, (now(key) ?? "") + more]),
  ),
  rm: changing("name…", (words) => words.map((key) => [key, null])),
  copy: changing(
    "[name newName]…",
    (words, now) => pairsOf(words).flatMap(([from, to]) => now(from) === undefined ? [] : [[to, now(from)!]]),
  ),
});

export const attrCommand: SessionCommand = command("attr [-c separator] subcommand word…", {
  usage: `[-c separator] ${SUBCOMMANDS.usage}`,
  expects: SUBCOMMANDS.expects,
  summary: "Reads and changes the attributes of an object, or of all whose names match a pattern. " +
    "The patterns of `list` may hold choices such as `{a,b}`.",
  differences: "`color` and `rgb`, and `shader` and `oshader`, are each one attribute. A colour above 255 is an error.",
  run: ([{ c: separator }, action, ...words], context, { db }) =>
    SUBCOMMANDS.run([action.toLowerCase(), ...words], context, { db, separator, warn: (line) => context.warn(line) }),
});
