import type { Shell } from "../api/shell/mod.ts";
import { holdInput } from "../api/files/mod.ts";
import { runBatch, runLines } from "./shell/session.ts";
import type { Command } from "./support/command.ts";
import { encodingOf } from "./support/lines.ts";

/** `billet run`: a Tcl script with every Billet command. */
export function define(command: Command): void {
  command
    .argument("[script]", "a Tcl script; else lines come from standard input or a prompt")
    .argument("[args...]", "the script's $argv")
    .option("--wait", "handle events after the script has ended, until `exit` or Ctrl-C, as wish does")
    .passThrough()
    .action(async (script: string | undefined, args: string[], { wait }: { wait?: boolean }) => {
      if (script === undefined) return await runLines("billet> ", (shell) => setArguments(shell, "billet", []));
      using _script = holdInput(script);
      await runBatch(async (shell) => {
        await setArguments(shell, script, args);
        await shell.call("source", "-encoding", isUtf16(script) ? "unicode" : "utf-8", script);
        if (wait) await shell.exited;
      });
    });
}

async function setArguments(shell: Shell, script: string, args: string[]): Promise<void> {
  await shell.call("lassign", [script, args, args.length], "argv0", "argv", "argc");
}

function isUtf16(path: string): boolean {
  try {
    // Looking into a pipe would use up the script.
    return Deno.statSync(path).isFile && encodingOf(Deno.readFileSync(path)) === "utf-16le";
  } catch {
    return false;
  }
}
