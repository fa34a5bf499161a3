/** Reading and saving the files of panels. */
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { BilletError, fileError } from "../../ffi/billet_error.ts";
import { holdInput, writeOutput } from "../files/mod.ts";
import { formatGtf, type Gtf, parseGtf } from "./gtf.ts";
import type { Glade } from "./glade/parse_glade.ts";

export { dirname, resolve };

/** The endings of Glade files. */
export const GLADE_ENDING = /\.(glade|ui|xml)$/i;

/** Reads a file and parses it. Errors name the file. */
export async function parseFile<Value>(path: string, parse: (bytes: Uint8Array) => Value): Promise<Value> {
  const bytes = await Deno.readFile(path).catch((cause) => Promise.reject(fileError(`read ${path}`, cause)));
  try {
    return parse(bytes);
  } catch (cause) {
    throw cause instanceof BilletError ? new BilletError(cause.code, `${path}: ${cause.message}`, { cause }) : cause;
  }
}

/** Reads a `.gtf` file, and makes its `gladeFilename` absolute. A Glade file gives a panel that holds only that, and no `bytes`. */
export async function readGtf(path: string): Promise<Gtf & { name: string; bytes?: Uint8Array }> {
  const name = basename(path).replace(/\.\w+$/, "");
  if (GLADE_ENDING.test(path)) {
    const nothing = { buttons: [], scripts: new Map(), inputs: new Map() };
    return { ...nothing, name, useGlade: true, gladeFilename: resolve(path) };
  }
  const gtf = await parseFile(path, (bytes) => ({ ...parseGtf(bytes), bytes }));
  const gladeFilename = gtf.gladeFilename && await findGlade(gtf.gladeFilename, dirname(path));
  return { ...gtf, name: gtf.name || name, gladeFilename };
}

/** GemTcl saves whatever path its user chose, which is often one of another machine. */
async function findGlade(written: string, folder: string): Promise<string> {
  const name = written.replaceAll("\\", "/");
  const candidates = [resolve(folder, name), resolve(name), resolve(folder, basename(name))];
  for (const candidate of candidates) if (await statOf(candidate)) return candidate;
  return candidates[0];
}

/** The widgets of a Glade file. */
export async function readGlade(path: string): Promise<Glade> {
  return parseFile(path, (await import("./glade/parse_glade.ts")).parseGlade);
}

/** Replaces the file in one step, so that it is whole, old or new, whatever happens. Gives what it wrote. */
export function writeGtf(path: string, gtf: Gtf, former: Uint8Array | undefined): Uint8Array {
  using _glade = holdInput(gtf.gladeFilename);
  const nearby = gtf.gladeFilename && relative(dirname(path), gtf.gladeFilename);
  const gladeFilename = nearby && !isAbsolute(nearby) ? nearby.replaceAll(sep, "/") : gtf.gladeFilename;
  const bytes = formatGtf({ ...gtf, gladeFilename }, former);
  writeOutput(path, bytes, { durable: true });
  return bytes;
}

/** Whether there is a file at `path` that holds something other than `bytes`. */
export async function differsFrom(path: string, bytes: Uint8Array): Promise<boolean> {
  const found = await Deno.readFile(path).catch(() => bytes);
  return found.length !== bytes.length || found.some((byte, at) => byte !== bytes[at]);
}

/** What there is at `path`, if anything. */
export function statOf(path: string): Promise<Deno.FileInfo | undefined> {
  return Deno.stat(path).catch(() => undefined);
}
