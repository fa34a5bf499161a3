import { BilletError } from "../../ffi/billet_error.ts";

/** Decodes a file's text: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252, as older editors save. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The kind of UTF-16 that a byte-order mark announces. */
export function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Reads a truth value as Tcl, Glade and xnm spell one. Gives `undefined` for any other text. */
export function parseFlag(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (["true", "yes", "on", "t", "y"].includes(word)) return true;
  if (["false", "no", "off", "f", "n"].includes(word)) return false;
  return word === "" || Number.isNaN(Number(word)) ? undefined : Number(word) !== 0;
}

/** A failure of the file system, in words that name the file once. */
export function fileError(action: string, path: string, cause: unknown): BilletError {
  const code = cause instanceof Deno.errors.NotFound
    ? "not-found"
    : cause instanceof Deno.errors.NotCapable
    ? "permission"
    : "io";
  return new BilletError(code, `cannot ${action} ${path}: ${messageOf(cause).replace(/ \(os error.*/s, "")}`, {
    cause,
  });
}
