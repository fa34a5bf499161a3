/** The one way in which TypeScript writes a file; the crate `billet-files` is its twin in Rust. */
import { beside, checkOutput, destination, writeError } from "./check_output.ts";
import { attempt } from "./inputs.ts";

/** How {@linkcode writeOutput} writes. */
export interface OutputOptions {
  /** Adds to the end of the file, all or nothing, in place of replacing it. */
  append?: boolean;
  /** A file that exists is left alone, and is an error of code `exists`. */
  createNew?: boolean;
  /** The mode of a file that is not there yet. */
  mode?: number;
  /** Waits for the disk. */
  durable?: boolean;
  /** Makes the folders that are missing. */
  makeFolders?: boolean;
}

/** Such a name stands for a file that is open, which must not be swapped for another. */
const OPEN_FILE = /^\/(dev\/(std|fd\/)|proc\/)/;

/**
 * Writes a whole file, or leaves what was there. It refuses what {@linkcode checkOutput} does. The file keeps its mode,
 * its owner and the symbolic links to it; a device or a pipe is written in place.
 */
export function writeOutput(path: string, content: string | Uint8Array, options: OutputOptions = {}): void {
  const data = typeof content === "string" ? new TextEncoder().encode(content) : content;
  try {
    if (options.makeFolders) Deno.mkdirSync(beside(path, "") || ".", { recursive: true });
    const old = attempt(() => Deno.statSync(path));
    if (old && options.createNew) throw new Deno.errors.AlreadyExists();
    checkOutput(path, "io");
    if (old?.isFile === false || OPEN_FILE.test(path)) Deno.writeFileSync(path, data, { append: true });
    else if (options.append && (old || exists(path))) extend(path, data);
    else replace(destination(path), data, old, options);
  } catch (cause) {
    throw writeError(path, cause);
  }
}

/** Runs `work` on a private temporary file that starts with `content`, and then removes the file. */
export async function withScratchFile<Value>(
  suffix: string,
  content: string | Uint8Array,
  work: (path: string) => Promise<Value>,
): Promise<Value> {
  const path = await Deno.makeTempFile({ prefix: "billet-", suffix });
  try {
    writeOutput(path, content);
    return await work(path);
  } finally {
    attempt(() => Deno.removeSync(path));
  }
}

/** For a program that may write but not read. */
function exists(path: string): boolean {
  return attempt(() => (Deno.openSync(path, { write: true }).close(), true)) ?? false;
}

function extend(path: string, data: Uint8Array): void {
  using file = Deno.openSync(path, { write: true, append: true });
  const length = file.seekSync(0, Deno.SeekMode.End);
  try {
    writeAll(file, data);
  } catch (error) {
    attempt(() => file.truncateSync(length));
    throw error;
  }
}

function replace(target: string, data: Uint8Array, old: Deno.FileInfo | undefined, options: OutputOptions): void {
  const draft = beside(target, `.billet-${crypto.getRandomValues(new Uint8Array(8)).toHex()}.part`);
  try {
    Deno.writeFileSync(draft, new Uint8Array(), { createNew: true, mode: old?.mode ?? options.mode });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotCapable || error instanceof Deno.errors.PermissionDenied)) throw error;
    return overwrite(target, data, options);
  }
  try {
    {
      using file = Deno.openSync(draft, { write: true });
      if (old) inherit(draft, old);
      writeAll(file, data);
      if (options.durable) file.syncSync();
    }
    if (options.createNew) nameIfFree(draft, target);
    else Deno.renameSync(draft, target);
  } finally {
    attempt(() => Deno.removeSync(draft));
  }
}

/** Where the file may be written but its folder may not. The part that needs more room goes first. */
function overwrite(target: string, data: Uint8Array, { createNew, mode }: OutputOptions): void {
  using file = Deno.openSync(target, { write: true, create: true, createNew, mode });
  const length = file.seekSync(0, Deno.SeekMode.End);
  extend(target, data.subarray(length));
  file.seekSync(0, Deno.SeekMode.Start);
  writeAll(file, data.subarray(0, length));
  file.truncateSync(data.length);
}

/** A link, unlike a rename, fails if the name is taken; but not every file system has links. */
function nameIfFree(draft: string, target: string): void {
  try {
    Deno.linkSync(draft, target);
  } catch {
    Deno.openSync(target, { write: true, createNew: true }).close();
    Deno.renameSync(draft, target);
  }
}

/** Keeps what the system lets this user keep: only an administrator can give a file away, and some disks have no modes. */
function inherit(path: string, { uid, gid, mode }: Deno.FileInfo): void {
  for (const owner of [null, uid]) attempt(() => Deno.chownSync(path, owner, gid));
  if (mode !== null) attempt(() => Deno.chmodSync(path, mode & 0o7777));
}

/** Writes all of `data`, however little each call takes. */
export function writeAll(file: { writeSync(data: Uint8Array): number }, data: Uint8Array): void {
  for (let sent = 0; sent < data.length;) sent += file.writeSync(data.subarray(sent));
}
