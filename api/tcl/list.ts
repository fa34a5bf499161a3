/** Tcl lists, read and written without an interpreter. */
import { BilletError } from "../../ffi/billet_error.ts";

/** A value that can be handed to Tcl. An array becomes a list, and a boolean becomes 1 or 0. */
export type TclValue = string | number | bigint | boolean | readonly TclValue[];

const SPACE = /[ \t\n\r\v\f]/;
const SPECIAL = /[ \t\n\r\v\f{}[\]$";\\]/;
const ESCAPE = /\\(?:\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-3][0-7]{2}|[0-7]{1,2}|[^])/g;
const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const CONTROL_NAMES: Record<string, string> = { "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v" };

/** The text of a value, as Tcl sees it. */
export function formatValue(value: TclValue): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "object") return formatList(value);
  return value === Infinity ? "Inf" : value === -Infinity ? "-Inf" : String(value);
}

/** Writes a Tcl list. Evaluated as a script, it is one command with exactly these words, whatever they hold. */
export function formatList(items: readonly TclValue[]): string {
  return items.map((item, index) => quote(formatValue(item), index === 0)).join(" ");
}

/** Splits a Tcl list into its elements. Throws a `BilletError` of code `format` if it is not a list. */
export function parseList(text: string): string[] {
  const items: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const first = text[at];
    if (SPACE.test(first)) continue;
    if (first !== "{" && first !== '"') {
      const end = findUnescaped(text, at, SPACE);
      items.push(unescape(text.slice(at, end)));
      at = end;
      continue;
    }
    const end = first === "{" ? closingBrace(text, at) : findUnescaped(text, at + 1, /"/);
    const kind = first === "{" ? "brace" : "quote";
    if (end >= text.length) throw new BilletError("format", `unmatched open ${kind} in list`);
    if (end + 1 < text.length && !SPACE.test(text[end + 1])) {
      const rest = text.slice(end + 1, end + 21).split(SPACE)[0];
      throw new BilletError("format", `list element in ${kind}s followed by "${rest}" instead of space`);
    }
    const inside = text.slice(at + 1, end);
    items.push(first === "{" ? inside : unescape(inside));
    at = end;
  }
  return items;
}

/** Words in twos, such as names and their values. */
export function pairsOf(words: readonly string[]): [name: string, value: string][] {
  if (words.length % 2 === 1) throw new BilletError("invalid-argument", `the value for "${words.at(-1)}" is missing`);
  return Array.from({ length: words.length / 2 }, (_, pair) => [words[2 * pair], words[2 * pair + 1]]);
}

/** The index of the brace that closes the one at `open`, or the length of the text. */
export function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return text.length;
}

function findUnescaped(text: string, start: number, wanted: RegExp): number {
  let at = start;
  while (at < text.length && !wanted.test(text[at])) {
    if (text[at++] !== "\\") continue;
    if (text[at++] === "\n") { while (text[at] === " " || text[at] === "\t") at++; }
  }
  return Math.min(at, text.length);
}

function unescape(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    const letter = escape[1];
    if (letter === "\n") return " ";
    if (/[0-7]/.test(letter)) return String.fromCharCode(parseInt(escape.slice(1), 8));
    if (escape.length > 2) return String.fromCharCode(parseInt(escape.slice(2), 16));
    return CONTROLS[letter] ?? letter;
  });
}

function quote(text: string, first: boolean): string {
  if (text !== "" && !SPECIAL.test(text) && !(first && text[0] === "#")) return text;
  const braced = `{${text}}`;
  if (!text.includes("\\\n") && closingBrace(braced, 0) === braced.length - 1) return braced;
  return text.replace(/[ \t\n\r\v\f{}[\]$";\\]|^#/g, (special) => `\\${CONTROL_NAMES[special] ?? special}`);
}
