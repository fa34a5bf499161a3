/** Reading small text tables as editors and spreadsheets save them. */
import { BilletError } from "../../../ffi/billet_error.ts";

/** Reads a file. `kind` says what it is for, in the error. */
export function readSavedFile(path: string, kind: string): Uint8Array<ArrayBuffer> {
  try {
    return Deno.readFileSync(path);
  } catch (cause) {
    if (cause instanceof Deno.errors.NotFound) {
      throw new BilletError("not-found", `there is no ${kind} ${path}`, { cause });
    }
    throw new BilletError("io", `cannot read the ${kind} ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Writes a file. With `createNew`, one that exists is left alone and is an error. */
export function writeSavedFile(path: string, content: string | Uint8Array, options?: { createNew?: boolean }): void {
  try {
    Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content, options);
  } catch (cause) {
    if (cause instanceof Deno.errors.AlreadyExists) {
      throw new BilletError("exists", `${path} already exists`, { cause });
    }
    throw new BilletError("io", `cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Decodes UTF-8, UTF-16 in either byte order, or else Windows-1252, and drops a byte order mark. */
export function decodeSavedText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A line that holds something other than a comment or empty cells. */
export interface SavedLine {
  /** Counted from 1. */
  number: number;
  text: string;
}

/** The lines with content, trimmed. */
export function savedLines(input: string | Uint8Array): SavedLine[] {
  const text = typeof input === "string" ? input : decodeSavedText(input);
  return text.replaceAll("\0", "").replaceAll("\x1a", "").replaceAll("\u00a0", " ").split(/\r*\n|\r/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => !/^[\s,;|"]*(#|$)/.test(line.text));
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
