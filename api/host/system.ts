import { BilletError } from "../../ffi/billet_error.ts";

/** The program and arguments that run a line of the system's shell. */
export function shellCommand(line: string): [program: string, ...args: string[]] {
  return Deno.build.os === "windows" ? ["cmd", "/c", line] : ["sh", "-c", line];
}

/** Runs a line of the system's shell on this process's terminal. `input` takes the place of its standard input. */
export async function runSystemCommand(line: string, input?: Uint8Array<ArrayBuffer>): Promise<void> {
  const [program, ...args] = shellCommand(line);
  const child = new Deno.Command(program, { args, stdin: input ? "piped" : "inherit" }).spawn();
  // A command need not read all of its input; its status says whether it did well.
  if (input) await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, code } = await child.status;
  if (!success) throw new BilletError("io", `${line} ended with status ${code}`);
}

/** Runs the user's own shell until they leave it. */
export async function runUserShell(): Promise<void> {
  const program = Deno.build.os === "windows" ? Deno.env.get("COMSPEC") ?? "cmd" : Deno.env.get("SHELL") || "sh";
  await new Deno.Command(program).spawn().status;
}
