/** The commands that list the names in a database. */
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import type { DatabaseEntry } from "../../geometry/database/options.ts";
import { attributeValue } from "../../geometry/edit/attributes.ts";
import { holdersOf } from "../../geometry/edit/names.ts";
import { combinationNamed, entryAt, entryOf, listedMembers, splitPath, walk } from "../../geometry/edit/paths.ts";
import { sameMatrix } from "../../geometry/math/matrix.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { inDirectoryOrder } from "../../host/directory_order.ts";
import { parseInteger } from "../numbers.ts";
import { type Options, readOptions } from "../options.ts";
import type { MgedCommand, MgedGroup } from "../session.ts";
import { Stage } from "../stage.ts";
import { byCodes, columns, existing, isPrimitive, lines, marked, SIGNS, typeLabel } from "./names.ts";

const LS_WORDS = {
  all: "a",
  combs: "c",
  regions: "r",
  primitives: "p",
  quiet: "q",
  "human-readable": "H",
  sort: "S",
  attributes: "A",
  or: "o",
};

const inOrder = (entries: DatabaseEntry[]): DatabaseEntry[] => entries.sort((a, b) => byCodes(a.name, b.name));

/** What the operands of `ls` choose, before its flags for kinds of object narrow that. */
function chosen(db: Database, { flags, operands }: Options, context: CommandContext): DatabaseEntry[] {
  const hidden = flags.has("a");
  if (flags.has("A")) {
    if (operands.length === 0 || operands.length % 2 !== 0) {
      throw context.usageError("-A takes names and values in pairs");
    }
    const keys = [...operands.keys()].filter((at) => at % 2 === 0);
    return db.entries({ hidden }).filter(({ name }) => {
      const attributes = db.attributes(name);
      return keys[flags.has("o") ? "some" : "every"]((at) =>
        attributeValue(attributes, operands[at]) === operands[at + 1]
      );
    });
  }
  if (operands.length === 0) return db.entries({ hidden });
  return operands.flatMap((word) => {
    const entry = entryAt(db, word);
    const found = entry ? [entry] : /[*?[]/.test(word) ? db.entries({ pattern: word, hidden }) : [];
    if (found.length === 0 && !flags.has("q")) existing(db, [word], context);
    return found;
  });
}

function shortSize(bytes: number): string {
  const power = Math.max(0, Math.floor(Math.log10(bytes) / 3)), value = bytes / 1024 ** power;
  return `${value.toFixed(power > 0 && value < 9.95 ? 1 : 0)}${"BKMGT"[power]}`;
}

function longListing(entries: DatabaseEntry[], human: boolean): string {
  const labels = entries.map((entry) => entry.region ? "region" : typeLabel(entry));
  const widest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, text.length), 0);
  const [nameWidth, labelWidth] = [widest(entries.map((entry) => entry.name)), widest(labels)];
  return lines(entries.map(({ name, major, minor, size }, at) => {
    const types = [major, minor].map((type) => String(type).padStart(2)).join(" ");
    return `${name.padEnd(nameWidth)} ${labels[at].padEnd(labelWidth)} ${types} ${human ? shortSize(size) : size}`;
  }));
}

function treeLines(db: Database, top: string, flags: Options["flags"]): string {
  const step = flags.has("i") ? " ".repeat(parseInteger(flags.get("i")!, "the indent", 0, 80)) : "\t";
  const deepest = flags.has("d") ? parseInteger(flags.get("d")!, "the depth", 0) : Infinity;
  const rows: string[] = [];
  walk(db, top, ({ path, name, op, memberMatrix, exists, combination }) => {
    if (flags.has("c") && exists && !combination) return false;
    const indent = step.repeat(path.length - 1), moved = flags.has("v") && !sameMatrix(memberMatrix) ? "[M] " : "";
    const label = combination ? marked({ name, type: "comb", region: combination.region ?? false }) : name;
    rows.push(`${indent}${moved}${path.length > 1 ? `${SIGNS[op]} ` : ""}${label}`);
    const pairs = flags.has("a") && exists ? Object.entries(db.attributes(name)).sort(([a], [b]) => byCodes(a, b)) : [];
    const width = Math.max(...pairs.map(([key]) => key.length));
    for (const [key, value] of pairs) rows.push(`${indent}       @ ${key.padEnd(width)}    ${value}`);
    return path.length <= deepest;
  });
  return lines(rows);
}

const commands: MgedCommand[] = [
  {
    name: "ls",
    aliases: ["t"],
    usage: "[-a] [-c|-r|-p] [-l [-H]] [-S] [-q] [name|pattern…]\n-A [-o] name value…",
    summary:
      "Lists objects: hidden ones too (-a), combinations (-c), regions (-r), primitives (-p, -s), with type and " +
      "size (-l), by size (-S), or those with all (-A) or any (-o) of some attributes.",
    differences: "Patterns work in scripts too.",
    run(args, context, { db }) {
      const options = readOptions(args, context, "acrpsqlHSAo", { long: LS_WORDS, anywhere: true }),
        has = (flag: string): boolean => options.flags.has(flag);
      const primitives = has("p") || has("s"), narrowed = primitives || has("c") || has("r");
      const entries = inOrder(
        chosen(db, options, context).filter((entry) =>
          !narrowed || (has("c") && entry.type === "comb") || (has("r") && entry.region) ||
          (primitives && isPrimitive(entry))
        ),
      );
      if (has("S")) entries.sort((a, b) => a.size - b.size);
      if (has("l")) return longListing(entries, has("H"));
      return narrowed || has("a") ? entries.map((entry) => entry.name) : columns(entries.map(marked));
    },
  },
  {
    name: "tops",
    usage: "[-a|-h] [-n]",
    summary:
      "Lists the objects that nothing uses: hidden ones too (-a), only those (-h), without the / and R marks (-n).",
    run(args, context, { db }) {
      const { flags } = readOptions(args, context, "ahnpgu", { most: 0 });
      const entries = db.entries({ tops: true, hidden: true })
        .filter((entry) => flags.has("a") || (flags.has("h") ? entry.hidden : !entry.hidden && !flags.has("p")));
      return columns(inOrder(entries).map((entry) => flags.has("n") ? entry.name : marked(entry)));
    },
  },
  {
    name: "tree",
    usage: "[-a] [-c] [-v] [-d depth] [-i indent] [-o file] [object…]",
    summary:
      "Lists the tree below objects, by default those displayed: with attributes (-a), only combinations (-c), " +
      "marking matrices (-v).",
    differences: "A combination is not followed inside itself.",
    run(args, context, session) {
      const { flags, operands } = readOptions(args, context, "acvd:i:o:"),
        { db } = session,
        stage = session.state(Stage);
      const tops = operands.length > 0
        ? operands
        : stage.viewer?.displayed() ?? stage.made.map(({ name }) => name).filter((name) => db.has(name));
      const names = tops.map((path) => db.has(path) ? path : splitPath(path).at(-1)!);
      const text = existing(db, names, context).map((top) => treeLines(db, top, flags)).join("\n");
      if (flags.has("o")) writeOutput(flags.get("o")!, text);
      return text;
    },
  },
  {
    name: "lt",
    usage: "[-c separator] combination",
    summary: "Gives the operator and name of each member, or with -c just the names.",
    run(args, context, { db }) {
      const { flags, operands: [name] } = readOptions(args, context, "c:", { least: 1, most: 1 });
      const combination = combinationNamed(db, entryOf(db, name).name),
        members = combination ? listedMembers(combination) : [];
      if (flags.has("c")) return members.map((member) => member.name).join(flags.get("c"));
      return members.map((member) => [SIGNS[member.op ?? "union"], member.name]);
    },
  },
  {
    name: "dbfind",
    aliases: ["find"],
    usage: "[-a] object…",
    summary: "Lists the combinations that hold objects, once for each use; -a includes hidden ones.",
    run(args, context, { db }) {
      const { flags, operands } = readOptions(args, context, "a", { least: 1 }), wanted = new Set(operands);
      return inDirectoryOrder(holdersOf(db, operands)).filter((name) => flags.has("a") || !entryOf(db, name).hidden)
        .flatMap((name) => db.references(name).filter((member) => wanted.has(member)).map(() => name));
    },
  },
  {
    name: "dbfindtree",
    usage: "[-l] object…",
    summary: "Prints every path from a top-level object down to some objects, or with -l gives them as a list.",
    run(args, context, { db }) {
      const { flags, operands } = readOptions(args, context, "lL", { least: 1 });
      const paths = operands.flatMap((name) => db.search(["-name", name.replace(/[*?[\\]/g, "\\$&"), "-mindepth", "1"]))
        .map((path) => path.slice(1));
      return flags.size > 0 ? paths : paths.forEach((path) => context.print(path));
    },
  },
  {
    name: "match",
    usage: "pattern…",
    summary: "Gives the names that match patterns, hidden ones too.",
    arity: [1],
    run: (patterns, _, { db }) => patterns.flatMap((pattern) => inDirectoryOrder(db.list({ pattern, hidden: true }))),
  },
  {
    name: "summary",
    usage: "[p|s] [r] [g]",
    summary: "Counts the objects, and lists the primitives (p or s), regions (r) or all combinations (g).",
    run(args, context, { db }) {
      const kinds = args.join(""), entries = db.entries({ hidden: true, primitives: true, combinations: true });
      if (/[^psrg]/.test(kinds)) throw context.usageError("the kinds are p, r and g");
      const [solids, regions] = [entries.filter(isPrimitive).length, entries.filter((entry) => entry.region).length];
      const count = (number: number): string => String(number).padStart(7);
      const listed = entries.filter((entry) => (isPrimitive(entry) ? /[ps]/ : entry.region ? /[rg]/ : /g/).test(kinds));
      return lines([
        "Summary:",
        `${count(solids)} primitives`,
        `${count(regions)} region; ${entries.length - solids - regions} non-region combinations`,
        `${count(entries.length)} total objects\n`,
      ]) + columns(inOrder(listed).map(marked));
    },
  },
];

export const listGroup: MgedGroup = { commands };
