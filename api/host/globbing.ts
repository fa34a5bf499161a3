/** MGED's expansion of object names on a typed line. */
import type { Database } from "../geometry/database.ts";
import { formatList } from "../tcl/list.ts";
import { scanScript } from "../tcl/script.ts";
import { inDirectoryOrder } from "./directory_order.ts";

/** A word with a wildcard in it, and nothing else that Tcl would act on. */
const PATTERN = /^(?=.*[*?[])(?:[^\s[\]{}"$\\]|\[[^\s[\]{}"$\\]+\])+$/;
/** These take `*` and `?` for purposes of their own. */
const UNEXPANDED = /^\s*(search|expr|expand|db_glob|mater\s+-d|glob|exec|string|regexp|regsub|info|array|lsearch)\s/;

/** Whether {@linkcode expandCommand} could change the text. */
export function mayExpand(text: string): boolean {
  return /[*?[\\]/.test(text);
}

/**
 * Replaces each pattern among a command's arguments by the names that match it. As in MGED, a backslash keeps a
 * character from this step and is then gone, so that `\[ls\]` reaches Tcl as `[ls]`.
 */
export async function expandCommand(
  text: string,
  db: Database,
  isCommand: (name: string) => Promise<boolean>,
): Promise<string> {
  const [, ...args] = scanScript(text).commands[0] ?? [];
  let [expanded, copied] = ["", 0];
  for (const { start, end } of UNEXPANDED.test(text) ? [] : args) {
    const word = text.slice(start, end);
    if (!PATTERN.test(word)) continue;
    const bracketed = /\[(.*?)\]/.exec(word)?.[1];
    if (bracketed !== undefined && await isCommand(bracketed)) continue;
    const names = inDirectoryOrder(db.list({ pattern: word }));
    expanded += unprotect(text.slice(copied, start)) + formatList(names.length > 0 ? names : [word]);
    copied = end;
  }
  return expanded + unprotect(text.slice(copied));
}

function unprotect(text: string): string {
  return text.replace(/\\([[\]*?"\\])/g, "$1");
}
