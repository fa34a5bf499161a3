/** The commands that list the names in a database. */
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import type { DatabaseEntry } from "../../geometry/database/options.ts";
import { attributeValue } from "../../geometry/edit/attributes.ts";
import { holdersOf } from "../../geometry/edit/names.ts";
import { combinationNamed, entryAt, entryOf, listedMembers, splitPath, walk } from "../../geometry/edit/paths.ts";
import { sameMatrix } from "../../geometry/math/matrix.ts";
import { inDirectoryOrder } from "../../host/directory_order.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { pairsOf } from "../../tcl/list.ts";
import { widest } from "../../text/mod.ts";
import { ViewLink } from "../view_link.ts";
import { byCodes, columns, existing, isPrimitive, lines, marked, shortSize, SIGNS, typeLabel } from "./names.ts";

const LS = "[-a|-c|-r|-p|-s|-l|-H|-S|-q|-A|-o] [object…]";
const TREE = "[-a] [-c] [-v] [-d depth:0..] [-i indent:0..80] [-o file] [object…]";
const LS_WORDS = {
  "--all": "a",
  "--combs": "c",
  "--regions": "r",
  "--primitives": "p",
  "--quiet": "q",
  "--human-readable": "H",
  "--sort": "S",
  "--attributes": "A",
  "--or": "o",
};

const inOrder = (entries: DatabaseEntry[]): DatabaseEntry[] => entries.sort((a, b) => byCodes(a.name, b.name));

/** What the operands of `ls` choose, before its flags for kinds of object narrow that. */
function chosen(db: Database, [flags, ...operands]: Arguments<typeof LS>, context: CommandContext): DatabaseEntry[] {
  const hidden = flags.a;
  if (flags.A) {
    if (operands.length === 0 || operands.length % 2 !== 0) {
      throw context.usageError("-A takes names and values in pairs");
    }
    const wanted = pairsOf(operands);
    return db.entries({ hidden }).filter(({ name }) => {
      const attributes = db.attributes(name);
      return wanted[flags.o ? "some" : "every"](([key, value]) => attributeValue(attributes, key) === value);
    });
  }
  if (operands.length === 0) return db.entries({ hidden });
  return operands.flatMap((word) => {
    const entry = entryAt(db, word);
    const found = entry ? [entry] : /[*?[]/.test(word) ? db.entries({ pattern: word, hidden }) : [];
    if (found.length === 0 && !flags.q) existing(db, [word], context);
    return found;
  });
}

function longListing(entries: DatabaseEntry[], human = false): string {
  const labels = entries.map((entry) => entry.region ? "region" : typeLabel(entry));
  const [nameWidth, labelWidth] = [widest(entries.map((entry) => entry.name)), widest(labels)];
  return lines(entries.map(({ name, major, minor, size }, at) => {
    const types = [major, minor].map((type) => String(type).padStart(2)).join(" ");
    return `${name.padEnd(nameWidth)} ${labels[at].padEnd(labelWidth)} ${types} ${human ? shortSize(size) : size}`;
  }));
}

function treeLines(db: Database, top: string, flags: Arguments<typeof TREE>[0]): string {
  const step = flags.i === undefined ? "\t" : " ".repeat(flags.i), deepest = flags.d ?? Infinity;
  const rows: string[] = [];
  walk(db, top, ({ path, name, op, memberMatrix, exists, combination }) => {
    if (flags.c && exists && !combination) return false;
    const indent = step.repeat(path.length - 1), moved = flags.v && !sameMatrix(memberMatrix) ? "[M] " : "";
    const label = combination ? marked({ name, type: "comb", region: combination.region ?? false }) : name;
    rows.push(`${indent}${moved}${path.length > 1 ? `${SIGNS[op]} ` : ""}${label}`);
    const pairs = flags.a && exists ? Object.entries(db.attributes(name)).sort(([a], [b]) => byCodes(a, b)) : [];
    const width = Math.max(...pairs.map(([key]) => key.length));
    for (const [key, value] of pairs) rows.push(`${indent}       @ ${key.padEnd(width)}    ${value}`);
    return path.length <= deepest;
  });
  return lines(rows);
}

const commands: SessionCommand[] = [
  command(`ls ${LS}`, {
    aliases: ["t"],
    usage: "[-a] [-c|-r|-p] [-l [-H]] [-S] [-q] [name|pattern…]\n-A [-o] name value…",
    spellings: LS_WORDS,
    anywhere: true,
    summary:
      "Lists objects: hidden ones too (-a), combinations (-c), regions (-r), primitives (-p, -s), with type and " +
      "size (-l), by size (-S), or those with all (-A) or any (-o) of some attributes.",
    differences: "Patterns work in scripts too.",
    run(args, context, { db }) {
      const [flags] = args;
      const primitives = flags.p || flags.s, narrowed = primitives || flags.c || flags.r;
      const entries = inOrder(
        chosen(db, args, context).filter((entry) =>
          !narrowed || (flags.c && entry.type === "comb") || (flags.r && entry.region) ||
          (primitives && isPrimitive(entry))
        ),
      );
      if (flags.S) entries.sort((a, b) => a.size - b.size);
      if (flags.l) return longListing(entries, flags.H);
      return narrowed || flags.a ? entries.map((entry) => entry.name) : columns(entries.map(marked));
    },
  }),
  command("tops [-a|-h|-p] [-n]", {
    ignores: "[-g|-u]",
    summary:
      "Lists the objects that nothing uses: hidden ones too (-a), only those (-h), without the / and R marks (-n).",
    run([flags], _, { db }) {
      const entries = db.entries({ tops: true, hidden: true })
        .filter((entry) => flags.a || (flags.h ? entry.hidden : !entry.hidden && !flags.p));
      return columns(inOrder(entries).map((entry) => flags.n ? entry.name : marked(entry)));
    },
  }),
  command(`tree ${TREE}`, {
    summary:
      "Lists the tree below objects, by default those displayed: with attributes (-a), only combinations (-c), " +
      "marking matrices (-v).",
    differences: "A combination is not followed inside itself.",
    run([flags, ...operands], context, session) {
      const { db } = session,
        link = session.state(ViewLink);
      const tops = operands.length > 0
        ? operands
        : link.viewer?.displayed() ?? link.made.map(({ name }) => name).filter((name) => db.has(name));
      const names = tops.map((path) => db.has(path) ? path : splitPath(path).at(-1)!);
      const text = existing(db, names, context).map((top) => treeLines(db, top, flags)).join("\n");
      if (flags.o !== undefined) writeOutput(flags.o, text);
      return text;
    },
  }),
  command("lt [-c separator] combination:object", {
    summary: "Gives the operator and name of each member, or with -c just the names.",
    run([flags, name], _, { db }) {
      const combination = combinationNamed(db, entryOf(db, name).name),
        members = combination ? listedMembers(combination) : [];
      if (flags.c !== undefined) return members.map((member) => member.name).join(flags.c);
      return members.map((member) => [SIGNS[member.op ?? "union"], member.name]);
    },
  }),
  command("dbfind [-a] object…", {
    aliases: ["find"],
    summary: "Lists the combinations that hold objects, once for each use; -a includes hidden ones.",
    run([flags, ...operands], _, { db }) {
      const wanted = new Set(operands);
      return inDirectoryOrder(holdersOf(db, operands)).filter((name) => flags.a || !entryOf(db, name).hidden)
        .flatMap((name) => db.references(name).filter((member) => wanted.has(member)).map(() => name));
    },
  }),
  command("dbfindtree [-l] object…", {
    spellings: { "-L": "l" },
    summary: "Prints every path from a top-level object down to some objects, or with -l gives them as a list.",
    run([flags, ...operands], context, { db }) {
      const paths = operands.flatMap((name) => db.search(["-name", name.replace(/[*?[\\]/g, "\\$&"), "-mindepth", "1"]))
        .map((path) => path.slice(1));
      return flags.l ? paths : paths.forEach((path) => context.print(path));
    },
  }),
  command("match pattern…", {
    summary: "Gives the names that match patterns, hidden ones too.",
    run: (patterns, _, { db }) => patterns.flatMap((pattern) => inDirectoryOrder(db.list({ pattern, hidden: true }))),
  }),
  command("summary [kind…]", {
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
  }),
];

export const listGroup: CommandGroup = { commands };
