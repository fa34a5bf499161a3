import { writeAll } from "../../api/files/mod.ts";

const encoder = new TextEncoder();

/** Writes all of `data` to standard output, adding nothing. */
export function write(data: string | Uint8Array): void {
  writeAll(Deno.stdout, typeof data === "string" ? encoder.encode(data) : data);
}

/** Prints a warning on standard error. */
export function warn(message: string): void {
  console.error(`billet: warning: ${message}`);
}
