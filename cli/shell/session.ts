/** The life of a shell in the `billet` program: signals, errors, the loop over typed or piped lines, the exit status. */
import { heedStopRequests } from "../../api/host/mod.ts";
import { BilletError } from "../../api/mod.ts";
import { Shell, type ShellOptions, TclError } from "../../api/shell/mod.ts";
import { GRACE_MS, STOP_SIGNALS } from "../support/exit.ts";
import { CancelledLine, type LineReader, PipeReader } from "./line_reader.ts";

/** Something to do in a new shell, such as to open a database. */
export type Task = (shell: Shell) => Promise<unknown>;

/** Does `work` in a new shell, and ends the process. Ctrl-C ends it early. */
export function runBatch(work: Task): Promise<never> {
  return runShell({}, false, work);
}

/** Takes lines from the terminal, or else from piped input, and ends the process when they end. */
export async function runLines(prompt: string, prepare: Task): Promise<never> {
  if (Deno.stdin.isTerminal()) return await runPrompt(prompt, prepare);
  return await runShell({}, false, async (shell) => {
    await prepare(shell);
    const reader = new PipeReader();
    for (let line = 1; shell.exitStatus === undefined; line = reader.lineNumber + 1) {
      try {
        if (!await enterNext(shell, reader, prompt)) break;
      } catch (error) {
        if (isInterruption(error)) throw error;
        console.error(describe(error, `stdin:${line}: `));
        Deno.exitCode = 1;
      }
    }
  });
}

async function runPrompt(prompt: string, prepare: Task): Promise<never> {
  const [{ Terminal }, { appendHistory, readHistory }] = await Promise.all([
    import("./terminal.ts"),
    import("./history_file.ts"),
  ]);
  const [terminal, history] = [new Terminal(), readHistory()];
  const options: ShellOptions = {
    history,
    onOutput: (text, stream) => terminal.show(text, stream),
    onTerminalLine: (line) => terminal.show(`${line}\n`, "stdout"),
  };
  addEventListener("unload", () => {
    terminal.release();
    appendHistory(terminal.shell?.history.slice(history.length) ?? []);
  });
  return await runShell(options, true, async (shell) => {
    await prepare(shell);
    terminal.shell = shell;
    while (shell.exitStatus === undefined) {
      try {
        if (!await enterNext(shell, terminal, prompt)) break;
      } catch (error) {
        // At the prompt Ctrl-C is a key and no signal, but must still stop a runaway `after` handler.
        if (error instanceof CancelledLine) shell.interrupt();
        else console.error(describe(error, ""));
      }
    }
  });
}

/** Reads lines until they make whole commands, and runs those. False at the end of input. */
async function enterNext(shell: Shell, reader: LineReader, prompt: string): Promise<boolean> {
  let text = await reader.read(prompt);
  if (text === undefined) return false;
  while (!/^\s*!/.test(text) && !Shell.isComplete(text)) {
    const more = await reader.read("? ");
    if (more === undefined) throw new BilletError("format", "the input ended inside a brace, quote or bracket");
    text += `\n${more}`;
  }
  await shell.enter(text, { ask: (question, fallback) => reader.read(withDefault(question, fallback)) });
  return true;
}

function withDefault(question: string, fallback: string | undefined): string {
  const shown = fallback === undefined || question.includes(`[${fallback}]`) ? "" : ` [${fallback}]`;
  return question.replace(/([:?]?)\s*$/, (_, mark) => `${shown}${mark || ":"} `);
}

async function runShell(
  options: ShellOptions,
  interactive: boolean,
  work: Task,
): Promise<never> {
  const shell = await Shell.open({ ...options, keepUnsavedWork: true });
  const stopped = Promise.withResolvers<number>();
  const stop = (status: number): void => {
    if (interactive && status === STOP_SIGNALS.get("SIGINT")) return shell.interrupt();
    stopped.resolve(status);
    setTimeout(() => Deno.exit(status), GRACE_MS);
  };
  for (const [signal, status] of STOP_SIGNALS) Deno.addSignalListener(signal, () => (heard(), stop(status)));
  const heard = heedStopRequests({ interruptEnds: !interactive, graceMs: GRACE_MS }, stop);
  const status = await Promise.race([shell.exited, stopped.promise, work(shell).then(() => 0)]).catch((error) => {
    console.error(describe(error, "billet: "));
    return 1;
  });
  await shell.close();
  // A read of standard input may still be waiting.
  Deno.exit(status || Deno.exitCode);
}

function isInterruption(error: unknown): boolean {
  return error instanceof BilletError && (error.code === "aborted" || error.code === "closed");
}

/** An error's message after its file and line, then Tcl's stack trace if the command was inside another. */
function describe(error: unknown, otherwise: string): string {
  if (!(error instanceof TclError && error.location)) {
    return otherwise + (error instanceof Error ? error.message : error);
  }
  const { location: { file, line }, message, errorInfo } = error;
  const trace = errorInfo.slice(message.length, errorInfo.indexOf("\n", errorInfo.lastIndexOf('\n    (file "') + 1))
    .replace(/\n +invoked from within\n"::billet::source .*/g, "");
  return `${file}:${line}: ${message}${trace.includes("invoked from within") ? trace : ""}`;
}
