import { checkOutput } from "../api/files/mod.ts";
import { diffDatabases, formatDifferences, mergeDatabases } from "../api/geometry/diff/mod.ts";
import type { Database } from "../api/geometry/mod.ts";
import { type Command, InvalidValue } from "./support/command.ts";
import { exitOnSignal } from "./support/exit.ts";
import { warn, write } from "./support/output.ts";
import { type ReadFlags, withReadFlags } from "./support/reading.ts";
import { openModel, warnAll } from "./support/scene.ts";

const KINDS = ["added", "deleted", "modified", "unchanged"] as const;

interface Flags extends ReadFlags, Partial<Record<typeof KINDS[number], boolean>> {
  verbose: number;
  quiet?: boolean;
  tolerance?: number;
  filter?: string;
  merge?: string;
  exitCode?: boolean;
  json?: boolean;
}

const HELP = `
Marks:
  A added   D deleted   M modified   C in conflict   (L) on the left   (R) on the right   (B) on both

Examples:
  billet diff -v old.g new.g
  billet diff --merge joined.g mine.g original.g theirs.g`;

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<left>", "a database, or a mesh or CAD file")
    .argument("<second>", "the right one; or, if a third follows, the one that both came from")
    .argument("[right]", "the right one of three")
    .option("-a, --added", "list the objects that were added")
    .option("-d, --deleted", "list the objects that were deleted")
    .option("-m, --modified", "list the objects that were modified, or are in conflict")
    .option("-u, --unchanged", "list the objects that are the same (default: all but these)")
    .option(
      "-v, --verbose",
      "show the fields that differ; twice, also those added and deleted",
      (_, count: number) => count + 1,
      0,
    )
    .option("-q, --quiet", "print nothing")
    .option("-t, --tolerance <number>", "how far the numbers of a parameter may be apart (default: 1e-8)", tolerance)
    .option("-F, --filter <plan>", "compare only the objects that match a plan of billet search")
    .option("-M, --merge <file>", "write a .g or .asc file with the changes of both sides")
    .option("--exit-code", "end with status 1 if an object that is listed differs")
    .option("--json", "print the objects and their fields as JSON")
    .helpText(HELP)
    .action(async (first: string, second: string, third: string | undefined, flags: Flags) => {
      using stack = new DisposableStack();
      const open = async (file: string): Promise<Database> => stack.use(await openModel(file, flags));
      const [left, right] = [await open(first), await open(third ?? second)];
      const options = { ancestor: third === undefined ? undefined : await open(second), tolerance: flags.tolerance };
      if (flags.merge !== undefined) checkOutput(flags.merge);
      const asked = KINDS.filter((kind) => flags[kind]), kinds = asked.length > 0 ? asked : KINDS.slice(0, -1);
      const objects = diffDatabases(left, right, { ...options, filter: flags.filter })
        .filter(({ change }) => kinds.includes(change === "conflict" ? "modified" : change));
      if (flags.merge !== undefined) {
        const { db, conflicts, missing } = mergeDatabases(left, right, options);
        using _signals = exitOnSignal();
        warnAll(await stack.use(db).saveAs(flags.merge));
        for (const name of conflicts) warn(`${name} is in conflict; see CONFLICT(${name}) in ${flags.merge}`);
        for (const name of missing) warn(`one side deleted ${name}, which the other uses; ${flags.merge} lacks it`);
      }
      if (flags.exitCode && objects.some(({ change }) => change !== "unchanged")) Deno.exitCode = 1;
      if (!flags.quiet) {
        write(flags.json ? `${JSON.stringify({ objects })}\n` : formatDifferences(objects, flags.verbose));
      }
    });
}

function tolerance(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidValue("It must be a number of 0 or more.");
}
