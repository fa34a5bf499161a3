/** The user's `.mgedrc`. */
import { messageOf } from "../../ffi/billet_error.ts";
import { holdInput } from "../files/mod.ts";
import { readSavedText } from "../support/saved_text.ts";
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
    text = readSavedText(path, "start-up file").split("\x1a")[0].replace(/\r\n?/g, "\n");
  } catch (error) {
    return warn(messageOf(error));
  }
  using _held = holdInput(path);
  await shell.evaluate(formatList(["info", "script", path]));
  for (const words of scanScript(text).commands) {
    const [{ start }, { end }] = [words[0], words.at(-1)!];
    if (text.slice(start, words[0].end) === "return" || shell.exitStatus !== undefined) break;
    if (TK_COMMAND.test(text.slice(start, end))) continue;
    await shell.evaluate(text.slice(start, end)).catch((error) => {
      if (FOR_TK.test(messageOf(error))) return;
      warn(`${path}:${text.slice(0, start).split("\n").length}: ${messageOf(error)}`);
    });
  }
  if (shell.exitStatus === undefined) await shell.evaluate("info script {}");
}
