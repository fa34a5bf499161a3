/** Reading small files, and text tables as editors and spreadsheets save them. */
import { BilletError, fileError } from "../../ffi/billet_error.ts";
import { decodeText, LINE_END } from "./decode_text.ts";

/** The most MiB in a table or a script, and in a text that may have a line for each of millions of things. */
export const SMALL_MIB = 16, LARGE_MIB = 256;

/** Reads a file of at most `mebibytes`. `kind` says what it is for, in the error. */
export function readSavedFile(path: string, kind: string, mebibytes = Infinity): Uint8Array<ArrayBuffer> {
  const most = mebibytes * 2 ** 20;
  try {
    // A pipe's size is known only once it has been read.
    const bytes = Deno.statSync(path).size > most ? undefined : Deno.readFileSync(path);
    if (bytes && bytes.length <= most) return bytes;
  } catch (cause) {
    if (cause instanceof Deno.errors.NotFound) {
      throw new BilletError("not-found", `there is no ${kind} ${path}`, { cause });
    }
    throw fileError(`read the ${kind} ${path}`, cause);
  }
  throw new BilletError("limit", `${path}: a ${kind} has at most ${mebibytes} MiB`);
}

/** Reads a text file, in any encoding that {@linkcode decodeText} knows. */
export function readSavedText(path: string, kind: string, mebibytes?: number): string {
  return decodeText(readSavedFile(path, kind, mebibytes));
}

/** A line that holds something other than empty cells. */
export interface SavedLine {
  /** Counted from 1. */
  number: number;
  text: string;
}

/** The lines with content, trimmed; with `comments`, those too. */
export function savedLines(input: string | Uint8Array, { comments = false }: { comments?: boolean } = {}): SavedLine[] {
  const text = typeof input === "string" ? input : decodeText(input);
  return text.replaceAll("\0", "").replaceAll("\x1a", "").replaceAll("\u00a0", " ").split(LINE_END)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => !/^[\s,;|"]*$/.test(line.text) && (comments || !isComment(line)));
}

/** The most characters in a line of a table whose form is guessed, which takes time as the square of the length. */
const LONGEST_LINE = 10_000;

/** Why a line is not worth guessing at, if it is not. */
export function lengthFault({ text }: Pick<SavedLine, "text">): string | undefined {
  if (text.length > LONGEST_LINE) return `it has ${text.length} characters; the limit is ${LONGEST_LINE}`;
}

/** Whether a line is a comment. A spreadsheet's error, such as `#N/A`, is none: its row must not go missing. */
export function isComment({ text }: SavedLine): boolean {
  return /^[\s,;|"]*#(?!N\/A|[A-Z/0]+[!?]"?[\t,;|])|^```\w*$/.test(text);
}

/** Splits at `separator`, except inside double quotes. Cells keep their blanks; quoted ones lose their quotes. */
export function splitCells(line: string, separator: string): string[] {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}]*))([${separator}]|$)`, "y");
  const cells: string[] = [];
  for (let match = cell.exec(line); match; match = match[3] ? cell.exec(line) : null) {
    cells.push(match[1]?.replaceAll('""', '"') ?? match[2]);
  }
  return cells;
}
