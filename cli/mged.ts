import { runStartupFile } from "../api/host/mod.ts";
import { formatList, type Shell } from "../api/shell/mod.ts";
import { runBatch, runLines } from "./shell/session.ts";
import type { Command } from "./support/command.ts";
import { type ReadFlags, reading, withReadFlags } from "./support/reading.ts";

interface Flags extends ReadFlags {
  r?: boolean;
  a?: string;
}

/** `billet mged`: MGED's command line. */
export function define(command: Command): void {
  withReadFlags(command)
    .argument("[file]", "the database, which is created if it is missing")
    .argument("[command...]", "a command to run; else lines come from standard input or a prompt")
    .option("-c", "classic mode, which is the only one")
    .option("-a <display>", "attach a display: nu for none, or X for a window")
    .option("-r", "open the database read-only")
    .passThrough()
    .action(
      async (file: string | undefined, words: string[], { r: readOnly, a: display, ...flags }: Flags) => {
        const open = async (shell: Shell): Promise<void> => {
          if (file !== undefined) {
            await reading(flags, (options) => shell.openDatabase(file, { ...options, readOnly, create: !readOnly }));
          }
          if (display !== undefined && display !== "nu") await shell.call("attach", display);
        };
        if (words.length === 0) {
          await runLines("mged> ", async (shell) => {
            await open(shell);
            if (Deno.stdin.isTerminal()) await runStartupFile(shell, console.error);
          });
        }
        await runBatch(async (shell) => {
          await open(shell);
          await shell.enter(words.map(keepFileWhole).join(" "));
        });
      },
    );
}

/** MGED joins its arguments with spaces, which would split the name of a script. */
function keepFileWhole(word: string, index: number): string {
  try {
    return index > 0 && Deno.statSync(word).isFile ? formatList([word]) : word;
  } catch {
    return word;
  }
}
