/** Other programs that are given the view. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { lineBatches } from "../../files/mod.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { viewScript } from "./animation_commands.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

function start(program: string, args: string[], signal: AbortSignal): Deno.ChildProcess {
  try {
    return new Deno.Command(program, { args, signal, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotFound)) throw cause;
    throw new BilletError("not-found", `there is no program ${program}`, { cause });
  }
}

async function rrt([program, ...options]: string[], context: CommandContext, viewing: ViewSession): Promise<void> {
  const { db } = viewing.session;
  if (db.path === undefined) throw new BilletError("state", "the database is in memory, where no program can read it");
  if (!db.readOnly) db.flush();
  const child = start(program, [...options, db.path, ...viewing.list.paths], context.signal);
  const relay = async (stream: AsyncIterable<Uint8Array>, to: "print" | "warn"): Promise<void> => {
    for await (const lines of lineBatches(stream)) for (const line of lines) context[to](line);
  };
  // A program need not read the view.
  const fed = new Blob([viewScript(viewing)]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ success, code }] = await Promise.all([
    child.status,
    fed,
    relay(child.stdout, "print"),
    relay(child.stderr, "warn"),
  ]);
  context.signal.throwIfAborted();
  if (!success) throw new BilletError("io", `${program} ended with status ${code}`);
}

export const programCommands: ViewCommand[] = [
  command("rrt program [option…]", {
    summary: "Runs a program with some options, the database and the paths on display, and gives it the view as input.",
    differences: "It returns when the program has ended, and fails if that does.",
    run: rrt,
  }),
  command("rtabort", {
    summary: "Stops the ray tracers that run in the background. There are none, so scripts may call it to no effect.",
    differences: "`rt`, `rrt` and the like return when they are done; Ctrl-C stops them.",
    run: () => {},
  }),
];
