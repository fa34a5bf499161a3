/** The commands that copy, rename, hide and delete objects. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import {
  GLOBAL,
  holdersOf,
  privateTree,
  removeAll,
  removeReferences,
  renameEverywhere,
  requireFreeName,
} from "../../geometry/edit/names.ts";
import { entryOf, subtree } from "../../geometry/edit/paths.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { readSavedFile, savedLines } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";
import { NameCounter } from "./name_counter.ts";
import { existing, lines } from "./names.ts";

/** The objects that a command may delete. A path is refused, since it does not say how much of it is meant. */
function victims(
  db: Database,
  names: string[],
  context: CommandContext,
  { force = false, quiet = false } = {},
): string[] {
  const path = names.find((name) => name.includes("/") && !db.has(name));
  if (path !== undefined) throw context.usageError(`"${path}" is a path; give the names of objects`);
  return (quiet ? names.filter((name) => db.has(name)) : existing(db, names, context)).filter((name) => {
    if (name !== GLOBAL || force) return true;
    context.warn(`${context.name}: kept ${GLOBAL}, which holds the title and units; kill -f deletes it`);
  });
}

function renamesIn(file: string): [string, string][] {
  return savedLines(readSavedFile(file, "file of names")).map(({ number, text }) => {
    const [from, to, ...more] = parseList(text.replace(/\s#.*/, "")).flatMap((word, _, all) =>
      all.length === 1 ? word.split(/[,;]/) : word
    );
    if (!to || more.length > 0) {
      throw new BilletError("format", `${file}, line ${number}: an old and a new name are needed`);
    }
    return [from, to];
  });
}

function hiding(name: string, hidden: boolean, summary: string): SessionCommand {
  return command(`${name} object…`, {
    summary,
    run: (args, context, { db }) =>
      db.transaction(() => existing(db, args, context).forEach((each) => db.setHidden(each, hidden))),
  });
}

/** Copies or renames. */
function twoNames(
  name: string,
  summary: string,
  act: (db: Database, from: string, to: string) => void,
): SessionCommand {
  return command(`${name} old:object new`, {
    summary,
    run([from, to], _, { db }) {
      entryOf(db, from);
      requireFreeName(db, to);
      act(db, from, to);
    },
  });
}

const commands: SessionCommand[] = [
  twoNames(
    "cp",
    "Copies an object. The members of a combination are shared, not copied.",
    (db, from, to) => db.copy(from, to),
  ),
  twoNames("mv", "Renames an object, leaving references to it as they are.", (db, from, to) => db.rename(from, to)),
  command("mvall [-n|-f] word…", {
    usage: "[-n] old new\n[-n] -f file",
    summary:
      "Renames an object and every reference to it, or each pair of names in a file. -n only lists what refers to it.",
    run([flags, ...operands], context, { db }) {
      if (operands.length !== (flags.f ? 1 : 2)) throw context.usageError();
      const renames: [string, string][] = flags.f ? renamesIn(operands[0]) : [[operands[0], operands[1]]];
      if (flags.n) return renames.flatMap(([from]) => db.referrers(from));
      db.transaction(() => {
        for (const [from, to] of renames) {
          const known = db.referrers(from).length > 0 || existing(db, [from], context).length > 0;
          if (known) renameEverywhere(db, new Map([[from, to]]));
        }
      });
    },
  }),
  command("prefix text object…", {
    summary: "Puts a text before the names of objects, wherever they occur.",
    differences: "If a new name is taken, nothing is renamed.",
    run: ([text, ...names], context, { db }) =>
      renameEverywhere(db, new Map(existing(db, names, context).map((name) => [name, text + name]))),
  }),
  command("kill [-f|-n] [-q] [object…]", {
    summary: "Deletes objects, leaving references to them. -n only lists them, and -q does not warn of missing ones.",
    run([flags, ...operands], context, { db }) {
      if (flags.n) return [operands, []];
      removeAll(db, victims(db, operands, context, { force: flags.f, quiet: flags.q }));
    },
  }),
  command("killrefs [-n] [object…]", {
    summary: "Takes objects out of every combination. -n only lists the combinations.",
    run([flags, ...operands], _, { db }) {
      if (flags.n) return holdersOf(db, operands);
      return lines(removeReferences(db, operands).map((path) => `deleted ${path}`));
    },
  }),
  command("killall [-n] [object…]", {
    summary: "Deletes objects and every reference to them. -n only lists them and the combinations.",
    run([flags, ...operands], context, { db }) {
      if (flags.n) return [operands, holdersOf(db, operands)];
      db.transaction(() => {
        removeAll(db, victims(db, operands, context));
        removeReferences(db, operands);
      });
    },
  }),
  command("killtree [-a|-f] [-n] [object…]", {
    summary: "Deletes objects and all below them, sparing what is used elsewhere. -f spares nothing, -a also takes " +
      "out the references to them, and -n only lists them.",
    differences: "An object that is itself used elsewhere is spared whole. A path such as `/` is an error.",
    run([flags, ...operands], context, { db }) {
      const tops = victims(db, operands, context);
      const names = flags.f || flags.a ? subtree(db, tops) : privateTree(db, tops),
        doomed = new Set(names);
      for (const top of tops.filter((each) => !doomed.has(each))) {
        context.warn(`killtree: kept ${top}, which is used elsewhere; -f or -a deletes it`);
      }
      if (flags.n) return [names, flags.a ? holdersOf(db, names) : []];
      const report = names.map((name) => `KILL ${entryOf(db, name).type === "comb" ? "COMB" : "Solid"}:  ${name}`);
      db.transaction(() => {
        removeAll(db, names);
        if (flags.a) removeReferences(db, names);
      });
      return lines(report);
    },
  }),
  hiding("hide", true, "Keeps objects out of listings and searches."),
  hiding("unhide", false, "Lets hidden objects be listed again."),
  command("make_name template [count:integer]", {
    usage: "template\n-s [number]",
    summary: "Gives an unused name, with a count at the template's @ or at its end; @@ is an @. -s sets the count.",
    run([template, number], context, session) {
      const counter = session.state(NameCounter);
      if (template === "-s") return void (counter.next = number ?? 0);
      if (number !== undefined) throw context.usageError();
      const [, before, after] = /^((?:[^@]|@@)*)@?(.*)$/s.exec(template)!;
      return counter.take(before.replaceAll("@@", "@"), after);
    },
  }),
];

export const objectGroup: CommandGroup = { commands };
