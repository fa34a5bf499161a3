/** The promises of the Tcl shell. */
import { namesOf } from "../../api/host/help.ts";
import type { CommandGroup, Session, SessionCommand } from "../../api/host/session.ts";
import type { Form } from "../../api/tcl/declare.ts";
import { parseList, Shell } from "../../mod.ts";

/** Tcl's own names are among these, except for the variables that depend on the machine. */
const NAMES = `list [info commands] [lsearch -all -inline -not -regexp [info globals] {^(tcl_|auto_|error|env$)}]
  [lsearch -all -inline [package names] tcl3d*]`.replace("\n", "");

/** The commands, global variables and packages that a new shell has, after `script`. */
export async function tclPromises(script = ""): Promise<string[]> {
  await using shell = await Shell.open();
  await shell.evaluate(script);
  const lists = parseList(await shell.evaluate(NAMES));
  return ["command", "variable", "package"].flatMap((kind, at) =>
    parseList(lists[at]).map((name) => `tcl ${kind} ${name}`)
  );
}

/** The flags, subcommands and choices that commands declare for their first words. */
export function* grammarPromises({ commands }: CommandGroup): Generator<string> {
  for (const command of commands as (SessionCommand & Partial<Form<Session>>)[]) {
    const offered = (...before: string[]): string[] =>
      ["", "-"].map((start) => command.expects?.(before, start) ?? []).flatMap((words) =>
        Array.isArray(words) ? words : []
      );
    for (const first of offered()) {
      const forms = [first, ...first.startsWith("-") ? [] : offered(first).map((second) => `${first} ${second}`)];
      for (const name of namesOf(command)) yield* forms.map((form) => `tcl ${name} takes ${form}`);
    }
  }
}
