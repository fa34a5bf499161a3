import { BilletError } from "../../ffi/billet_error.ts";

/** Starts a line of the system's shell, with the user's terminal for all but a `"piped"` input. */
export function startSystemCommand(line: string, stdin: "piped" | "inherit"): Deno.ChildProcess {
  if (Deno.build.os !== "windows") return new Deno.Command("sh", { args: ["-c", line], stdin }).spawn();
  // cmd does not know the backslashes with which other programs' quotes are escaped. `/s` removes the outer pair.
  return new Deno.Command("cmd", { args: ["/s", "/c", `"${line}"`], windowsRawArguments: true, stdin }).spawn();
}

/** Runs a line of the system's shell on this process's terminal. `input` takes the place of its standard input. */
export async function runSystemCommand(line: string, input?: Uint8Array<ArrayBuffer>): Promise<void> {
  const child = startSystemCommand(line, input ? "piped" : "inherit");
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
