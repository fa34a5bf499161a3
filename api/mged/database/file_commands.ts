/** The commands for the database as a whole, and for other files. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import { Database } from "../../geometry/database.ts";
import { BINARY_TYPES, bytesOf, readBinaryFile } from "../../geometry/edit/binary.ts";
import { clashingNames, importObjects, keep } from "../../geometry/edit/exchange.ts";
import { create } from "../../geometry/edit/names.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import { parseUnit, UNIT_NAMES } from "../../geometry/units.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { Unit } from "../../host/unit.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { general, parseBoolean } from "../../tcl/numbers.ts";
import { columns, existing, marked } from "./names.ts";
import { openOther } from "./other_file.ts";
import { tolCommand } from "./tol_command.ts";
import { upgradeCommand } from "./upgrade_command.ts";

function realPath(path: string | undefined): Promise<string | undefined> {
  return Deno.realPath(path ?? "").catch(() => undefined);
}

async function openDatabase(
  session: Session,
  file: string,
  answer: string | undefined,
  context: CommandContext,
): Promise<void> {
  const found = await realPath(file);
  if (found !== undefined && found === await realPath(session.database?.path)) return;
  if (found === undefined && answer === undefined && context.canAsk) {
    [answer] = await context.ask(`There is no ${file}. Create it (y or n)? `, "n");
  }
  const db = await Database.open(file, { create: parseBoolean(answer ?? "n", "whether to create it"), batch: true });
  db.warnings.forEach((warning) => context.warn(`${file}: ${warning}`));
  session.useDatabase(db);
}

async function requireOther(db: Database, file: string): Promise<void> {
  if (await realPath(file) === (await realPath(db.path) ?? "")) {
    throw new BilletError("invalid-argument", `${file} is the open database`);
  }
}

const commands: SessionCommand[] = [
  command("opendb [-c] [file] [y|n]", {
    usage: "[[-c] file [y|n]]",
    ignores: "[-f]",
    summary:
      "Opens a database in place of the present one, creating it with -c or y; or gives the name of the open one.",
    differences: "If the file cannot be opened, the present database stays open.",
    async run([flags, file, answer], context, session) {
      if (file === undefined) return session.database?.path;
      await openDatabase(session, file, flags.c ? "y" : answer, context);
    },
  }),
  command("closedb", {
    summary: "Closes the database.",
    run: (_args, _context, session) => session.useDatabase(undefined),
  }),
  command("dbversion", {
    summary: "Gives the version of the database's format: 4 or 5.",
    run: (_args, _context, { db }) => db.format === "v4" ? 4 : 5,
  }),
  upgradeCommand,
  command("title [text…]", {
    summary: "Sets or gives the title of the database.",
    run(words, _, { db }) {
      if (words.length === 0) return db.title;
      db.title = words.join(" ");
    },
  }),
  command("units [unit]", {
    usage: "[-s|-t|unit]",
    summary:
      "Sets or gives the unit in which commands take and list lengths. -s gives only its name, and -t every name.",
    run([word], _, session) {
      if (word === "-t") return UNIT_NAMES.join(", ");
      if (word === "-s") return session.unit.name;
      if (word !== undefined) session.unit = new Unit(parseUnit(word));
      const name = session.unit.name, verb = word === undefined ? "are" : "are now";
      return `You ${verb} editing in '${name}'.  1 ${name} = ${general(session.unit.mm)} mm \n`;
    },
  }),
  tolCommand,
  command("keep [-R] file object…", {
    summary:
      "Copies objects and all below them (-R: only the objects) into another file, which if new gets these units.",
    differences: "A file that exists keeps its title and units. It is an error if none of the objects exists.",
    async run([flags, file, ...names], context, { db }) {
      await requireOther(db, file);
      const found = existing(db, names, context);
      const existed = await keep(db, file, found.length > 0 ? found : names, { shallow: flags.R });
      return existed ? `keep: Appending to '${file}'\n` : "";
    },
  }),
  command("dump file", {
    summary: "Writes a copy of the whole database, as text if the name ends in `.asc`.",
    async run([file], context, { db }) {
      await requireOther(db, file);
      for (const warning of await db.saveAs(file)) context.warn(`dump: ${warning}`);
    },
  }),
  command("sync", {
    summary: "Returns once every change is on the disk.",
    run: (_args, _context, { db }) => db.readOnly ? undefined : db.flush(),
  }),
  command("dup file [prefix]", {
    summary: "Lists the names in another file, with a prefix if one is given, that this database has too.",
    async run([file, prefix], context, { db }) {
      using other = await openOther(db, file, context);
      const names = clashingNames(db, other, prefix).map((name) => marked(entryOf(db, name)));
      return `\n*** Comparing ${db.path ?? "the database"} with ${file} for duplicate names\n` +
        (prefix ? `  For comparison, all names in ${file} were prefixed with:  ${prefix}\n` : "") +
        `${columns(names.sort())}\n -----  ${names.length} duplicate names found  -----`;
    },
  }),
  command("dbconcat [-p|-s] [-O|-k] [-t] [-u] [-c] file [affix]", {
    summary: "Imports every object of another file, with a prefix or (-s) a suffix. A name that is taken gets a " +
      "number, or with -O is replaced, or with -k is skipped. -t, -u and -c take its title, units and colour table.",
    differences: "A density table keeps its name if this database has none. -k is the manual's `concat`, and a typed " +
      "`concat file.g [prefix]` runs it. In a sourced script `concat` is Tcl's, and such a line draws a warning.",
    async run([flags, file, word = "/"], context, { db }) {
      using other = await openOther(db, file, context);
      const clashes = importObjects(db, other, {
        [flags.s ? "suffix" : "prefix"]: word === "/" ? "" : word,
        onClash: flags.O ? "replace" : flags.k ? "skip" : "rename",
        title: flags.t,
        units: flags.u,
        colorTable: flags.c,
      });
      if (flags.O) return `    [${clashes.size}] objects overwritten`;
      clashes.forEach((name, taken) =>
        context.warn(`dbconcat: ${taken} already exists; ${flags.k ? "skipped" : `imported as ${name}`}`)
      );
    },
  }),
  command("bo [-i|-o] word…", {
    aliases: ["dbbinary"],
    usage: "-i u f|d|c|s|i|l|C|S|I|L name file\n-o file name",
    summary:
      "Reads a file into a binary object of floats, doubles, or integers of 1 to 8 bytes (unsigned in capitals); " +
      "or writes one out.",
    run([flags, ...operands], context, { db }) {
      if (flags.i === flags.o || operands.length !== (flags.i ? 4 : 2)) throw context.usageError();
      if (flags.o) return writeOutput(operands[0], bytesOf(db.get(operands[1], "binunif")));
      const [major, letter, name, file] = operands;
      if (major[0] !== "u" || !Object.hasOwn(BINARY_TYPES, letter)) {
        throw context.usageError(`unknown type "${major} ${letter}"`);
      }
      create(db, name, readBinaryFile(file, BINARY_TYPES[letter]));
    },
  }),
  command("garbage_collect", {
    usage: "[-c]",
    ignores: "[-c|--confirm]",
    summary: "Rewrites the file without its free space.",
    differences: "It needs no confirming, since the file is replaced whole or not at all.",
    run: (_args, _context, { db }) => db.compact(),
  }),
];

export const fileGroup: CommandGroup = { commands };
