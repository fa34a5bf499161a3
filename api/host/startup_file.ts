/** The user's `.mgedrc`. */
import { messageOf } from "../../ffi/billet_error.ts";
import { holdInput } from "../files/mod.ts";
import { readSavedText, SMALL_MIB } from "../support/saved_text.ts";
import { formatList } from "../tcl/list.ts";
import { scanScript } from "../tcl/script.ts";

/** Commands that are only for MGED's Tk windows. Billet's `bind` is another one, and Tk itself would open a window. */
const TK_COMMAND = /^(bind|package\s+require\s+(Tk|Itk|Iwidgets))(\s|$)/;

/** What fails for want of MGED's Tk windows: Tk's and Itcl's commands, widgets, packages, and the GUI's own settings. */
const FOR_TK = new RegExp(
  [
    /^invalid command name "(::)?(\.|tk|ttk::|i(tcl|tk|widgets)::|cad_|font"|wm"|winfo"|option"|menu"|image"|event"|focus"|toplevel")/,
    /^can't find package (Tk|Itcl|Itk|Iwidgets|cadwidgets)/,
    /^can't read "(::)?(mged_(default|gui|players|color_scheme|browser)|tk_|tk::)/,
    /^there is no setting /,
    /^Billet does not offer MGED's loadtk/,
  ].map(({ source }) => source).join("|"),
);

/** The commands to run, each with the line that it starts on: those before any `return`, less Tk's. */
export function startupCommands(saved: string): { script: string; line: number }[] {
  const text = saved.split("\x1a")[0].replace(/\r\n?/g, "\n"), commands = [];
  let [line, counted] = [1, 0];
  for (const words of scanScript(text).commands) {
    const [{ start, end }] = words, script = text.slice(start, words.at(-1)!.end);
    if (text.slice(start, end) === "return") break;
    for (; counted < start; counted++) if (text[counted] === "\n") line++;
    if (!TK_COMMAND.test(script)) commands.push({ script, line });
  }
  return commands;
}

/**
 * Runs the file that `MGED_RCFILE` names, or else `.mgedrc` in the home folder, if there is one. Unlike MGED it never
 * looks in the current folder, which may hold anybody's files. A command that fails is reported, unless it is for Tk, and
 * the rest still run.
 */
export async function runStartupFile(
  shell: { evaluate(script: string): Promise<string>; readonly exitStatus: number | undefined },
  warn: (message: string) => void,
): Promise<void> {
  const [named, home] = [Deno.env.get("MGED_RCFILE"), Deno.env.get("HOME") || Deno.env.get("USERPROFILE")];
  const path = named ?? (home && `${home}/.mgedrc`);
  if (!path || (named === undefined && !await Deno.stat(path).catch(() => undefined))) return;
  let text: string;
  try {
    text = readSavedText(path, "start-up file", SMALL_MIB);
  } catch (error) {
    return warn(messageOf(error));
  }
  using _held = holdInput(path);
  await shell.evaluate(formatList(["info", "script", path]));
  for (const { script, line } of startupCommands(text)) {
    if (shell.exitStatus !== undefined) break;
    await shell.evaluate(script).catch((error) => {
      if (!FOR_TK.test(messageOf(error))) warn(`${path}:${line}: ${messageOf(error)}`);
    });
  }
  if (shell.exitStatus === undefined) await shell.evaluate("info script {}");
}
