/** Directories, temporary folders, and real copies of files that live inside a packaged program. */
import { fileError } from "../../ffi/billet_error.ts";
import { writeOutput } from "../files/mod.ts";

/** Which entries {@linkcode listDirectory} returns. By default, all. */
export interface DirectoryFilter {
  /** Whether to list directories. */
  directories?: boolean;
  /** Whether to list files. */
  files?: boolean;
  /** Whether to list directories whose names start with a dot. */
  hiddenDirectories?: boolean;
  /** Whether to list files whose names start with a dot. */
  hiddenFiles?: boolean;
  /** Only the directories whose names match one of these patterns, as for Tcl's `glob`. */
  directoryPatterns?: readonly string[];
  /** Only the files whose names match one of these patterns. */
  filePatterns?: readonly string[];
}

const WINDOWS = Deno.build.os === "windows";
const SEPARATOR = WINDOWS ? /[\\/]/ : /\//;
/** Where `deno compile` mounts the files that it has included. */
const EMBEDDED_ROOT = /^.*?[\\/]deno-compile-[^\\/]+[\\/]/;

let copies: { folder: string; paths: Map<string, string> } | undefined;

/** Lists a directory in name order: its directories as absolute paths, and its files as bare names. */
export async function listDirectory(
  path: string,
  filter: DirectoryFilter = {},
): Promise<{ directories: string[]; files: string[] }> {
  const { matchingFiles } = await import("./glob.ts");
  const { directories = true, files = true, hiddenDirectories = true, hiddenFiles = true } = filter;
  const folder = await explained(`list ${path}`, () => Deno.realPath(path));
  const entries = await explained(`list ${path}`, () => Array.fromAsync(Deno.readDir(folder)));
  const kinds = await Promise.all(entries.map(async ({ name, isDirectory, isSymlink }) => ({
    name,
    isDirectory: isDirectory || (isSymlink && await isFolder(join(folder, name))),
  })));
  const pick = (isDirectory: boolean, hidden: boolean, patterns: readonly string[] = ["*"]): string[] => {
    const names = kinds.filter((entry) => entry.isDirectory === isDirectory).map(({ name }) => name);
    return [...matchingFiles(patterns, names.filter((name) => hidden || !name.startsWith(".")))].sort();
  };
  return {
    directories: directories ? pick(true, hiddenDirectories, filter.directoryPatterns).map((n) => join(folder, n)) : [],
    files: files ? pick(false, hiddenFiles, filter.filePatterns) : [],
  };
}

/** The first of `TMP`, `TEMP` and `TMPDIR` that names a directory, or else the system's usual one. */
export async function temporaryDirectory(): Promise<string> {
  for (const name of ["TMP", "TEMP", "TMPDIR"]) {
    const folder = Deno.env.get(name);
    if (folder && await isFolder(folder)) return folder;
  }
  return WINDOWS ? "C:/Windows/Temp" : "/tmp";
}

/** Makes a new private directory in {@linkcode temporaryDirectory}, and returns its full path. You remove it. */
export async function createTemporaryDirectory(): Promise<string> {
  const dir = await Deno.realPath(await temporaryDirectory());
  return await explained(`make a directory in ${dir}`, () => Deno.makeTempDir({ dir, prefix: "tcl3d-" }));
}

/**
 * A path that other programs can read. A file inside a compiled binary is copied to a temporary folder, once unless
 * `overwrite` is set, and the copy is removed at exit. Any other path is returned as it is.
 */
export async function externalFile(path: string, { overwrite = false }: { overwrite?: boolean } = {}): Promise<string> {
  if (!isEmbedded(path)) return path;
  return await copyOut(path, overwrite, async (target) => await writeFile(target, await readFile(path)));
}

/** A path that can be written: one inside a compiled binary moves beside the binary. Any other stays as it is. */
export function externalName(path: string): string {
  if (!isEmbedded(path)) return path;
  return join(Deno.execPath().slice(0, -baseName(Deno.execPath()).length), path.replace(EMBEDDED_ROOT, ""));
}

/** Has `copy` write a real file for `path`. Each gets a private folder, so that equal names never collide. */
export async function copyOut(
  path: string,
  overwrite: boolean,
  copy: (target: string) => Promise<unknown>,
): Promise<string> {
  if (!copies) {
    const folder = await createTemporaryDirectory();
    globalThis.addEventListener("unload", () => {
      try {
        Deno.removeSync(folder, { recursive: true });
      } catch {
        // The script may have cleaned up by itself.
      }
    });
    copies = { folder, paths: new Map() };
  }
  const known = copies.paths.get(path);
  const target = known ?? join(await Deno.makeTempDir({ dir: copies.folder }), baseName(path));
  if (!known || overwrite) await copy(target);
  copies.paths.set(path, target);
  return target;
}

export function baseName(path: string): string {
  return path.split(SEPARATOR).at(-1)!;
}

/** What follows the last dot of the file's name, or nothing. */
export function extensionOf(path: string): string {
  return /.\.([^.]*)$/.exec(baseName(path))?.[1] ?? "";
}

export function readFile(path: string): Promise<Uint8Array> {
  return explained(`read ${path}`, () => Deno.readFile(path));
}

/** A failure leaves the old file whole. */
export function writeFile(path: string, data: Uint8Array): Promise<void> {
  return Promise.try(() => writeOutput(path, data));
}

function isEmbedded(path: string): boolean {
  return Boolean(Deno.build.standalone) && EMBEDDED_ROOT.test(path);
}

function isFolder(path: string): Promise<boolean> {
  return Deno.stat(path).then(({ isDirectory }) => isDirectory, () => false);
}

function join(folder: string, name: string): string {
  return baseName(folder) === "" ? `${folder}${name}` : `${folder}/${name}`;
}

async function explained<Value>(action: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (cause) {
    throw fileError(action, cause);
  }
}
