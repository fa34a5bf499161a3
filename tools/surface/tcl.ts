/** The promises of the Tcl shell. */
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
