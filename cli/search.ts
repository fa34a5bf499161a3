import { searchWords } from "../api/geometry/mod.ts";
import type { Command } from "./support/command.ts";
import { warn, write } from "./support/output.ts";
import { type ReadFlags, reading, withReadFlags } from "./support/reading.ts";
import { openModel } from "./support/scene.ts";

/** Paths are streamed, so this only keeps a search from running for days. */
const MOST_BYTES = 4e9;

interface Flags extends ReadFlags {
  a?: boolean;
  v: number;
  Q?: boolean;
  json?: boolean;
}

const HELP = `
Paths:
  .  NAME      names, from the tops (the default) or from NAME
  /  /NAME     full paths, from the tops or from NAME
  |            names, testing every object with no tree walk
  |.  |/  …    as after the bar, also starting from every object below

Plan:
  -name -iname GLOB   -path GLOB   -regex -iregex RE   -type TYPE   -attr -param KEY[=<>VALUE]   -stdattr
  -bool u|+|-   -matrix IDN|NUMBERS   -nnodes -size -depth [=<>]N   -mindepth -maxdepth N
  -above[=<>N] -below[=<>N] TEST   -print   -exec MGED-COMMAND… ;   ( )   ! -not   -and   -or

Example:
  billet search truck.g / -type region -name '*wheel*'`;

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<file>", "the database")
    .argument("[words...]", "paths, then the plan")
    .option("-a", "search hidden objects too")
    .option("-v", "count the results; twice, show operators; three times, types", (_, count: number) => count + 1, 0)
    .option("-Q", "find nothing, instead of failing, if the plan is bad")
    .option("--json", "print the results as a JSON array")
    .helpText(HELP)
    .passThrough()
    .action(async (file: string, rest: string[], flags: Flags) => {
      const letters = `${flags.a ? "a" : ""}${flags.Q ? "Q" : ""}${"v".repeat(flags.v)}`;
      const own = rest.filter((word, at) => word !== "--json" || isInExec(rest.slice(0, at)));
      const json = flags.json || own.length < rest.length;
      const words = [...(letters ? [`-${letters}`] : []), ...own];
      const output = words.includes("-exec")
        ? inShell(file, words, flags)
        : direct(file, words, flags, json ? undefined : MOST_BYTES);
      if (json) console.log(JSON.stringify((await Array.fromAsync(output)).join("").split("\n").slice(0, -1)));
      else for await (const lines of output) write(lines);
    });
}

/** Whether the word after these belongs to the command of an `-exec`. */
function isInExec(before: string[]): boolean {
  return before.findLast((word) => ["-exec", ";", "\\;"].includes(word)) === "-exec";
}

async function* direct(file: string, words: string[], flags: Flags, mostBytes?: number): AsyncGenerator<string> {
  const db = await openModel(file, flags);
  yield* searchWords(db, words, { onWarning: warn, mostBytes });
}

/** The commands of `-exec` are MGED's, so they need Tcl, and may edit the file. */
async function* inShell(file: string, words: string[], flags: Flags): AsyncGenerator<string> {
  // The specifier is computed, or Deno would read every Tcl command's module before each search.
  const { Shell }: typeof import("../api/shell/mod.ts") = await import(import.meta.resolve("../api/shell/mod.ts"));
  await using shell = await Shell.open();
  await reading(flags, (options) => shell.openDatabase(file, options));
  const lines = await shell.call("search", ...words);
  if (lines) yield lines.endsWith("\n") ? lines : `${lines}\n`;
}
