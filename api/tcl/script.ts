/** Finds the commands and words of a Tcl script, without evaluating it. */
import { closingBrace } from "./list.ts";

/** A stretch of a script. */
export interface Span {
  start: number;
  end: number;
}

/** The commands of a script, each as its words. `complete` is false if a brace, quote or bracket is still open. */
export function scanScript(text: string): { commands: Span[][]; complete: boolean } {
  const commands: Span[][] = [];
  const end = scanCommands(text, 0, 0, commands);
  const continued = /(?<!\\)(\\\\)*\\\n?$/.test(text);
  return { commands, complete: end <= text.length && !continued };
}

/** The text of each command of a script, without comments. */
export function splitCommands(text: string): string[] {
  return scanScript(text).commands.map((words) => text.slice(words[0].start, words.at(-1)!.end));
}

// Each function below returns the index at which it stopped, which is past the end if something is left open.
// `depth` counts the brackets around it. From 1,000 on, and in a comment, a bracket is only a character.
// They are exported for the panel page, whose script is made of this module's exports.

export function scanCommands(text: string, start: number, depth: number, commands: Span[][]): number {
  let words: Span[] | undefined;
  let at = start;
  while (at < text.length && !(depth > 0 && text[at] === "]")) {
    if (text[at] === "\n" || text[at] === ";") words = undefined;
    if (/[\s;]/.test(text[at])) at++;
    else if (text.startsWith("\\\n", at)) at += 2;
    else if (text[at] === "#" && !words) at = scanUntil(text, at, /\n/, Infinity);
    else {
      if (!words) commands.push(words = []);
      const end = scanWord(text, at, depth);
      words.push({ start: at, end });
      at = end;
    }
  }
  return at;
}

export function scanWord(text: string, start: number, depth: number): number {
  let at = text.startsWith("{*}", start) ? start + 3 : start;
  if (text[at] === "{") at = closingBrace(text, at) + 1;
  else if (text[at] === '"') at = scanUntil(text, at + 1, /"/, depth) + 1;
  return scanUntil(text, at, depth > 0 ? /[\s;\]]/ : /[\s;]/, depth);
}

export function scanUntil(text: string, start: number, stop: RegExp, depth: number): number {
  const substitutes = depth < 1000;
  let at = start;
  while (at < text.length && !stop.test(text[at])) {
    if (text[at] === "\\") {
      if (text[at + 1] === "\n" && stop.test(" ")) break;
      at = Math.min(at + 2, text.length);
    } else if (substitutes && text[at] === "[") at = scanCommands(text, at + 1, depth + 1, []) + 1;
    else if (substitutes && text.startsWith("${", at)) at = text.indexOf("}", at) + 1 || text.length + 1;
    else at++;
  }
  return at;
}
