import type { Shell } from "../api/shell/mod.ts";
import { runBatch, runLines } from "./shell/session.ts";
import type { Command } from "./support/command.ts";

/** `billet run`: a Tcl script with every Billet command. */
export function define(command: Command): void {
  command
    .argument("[script]", "a Tcl script; else lines come from standard input or a prompt")
    .argument("[args...]", "the script's $argv")
    .option("--wait", "handle events after the script has ended, until `exit` or Ctrl-C, as wish does")
    .passThrough()
    .action(async (script: string | undefined, args: string[], { wait }: { wait?: boolean }) => {
      if (script === undefined) return await runLines("billet> ", (shell) => setArguments(shell, "billet", []));
      await runBatch(async (shell) => {
        await setArguments(shell, script, args);
        await shell.call("source", script);
        if (wait) await shell.exited;
      });
    });
}

async function setArguments(shell: Shell, script: string, args: string[]): Promise<void> {
  await shell.call("lassign", [script, args, args.length], "argv0", "argv", "argc");
}
