/** Reading, saving and choosing the files of panels. */
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { BilletError, fileError } from "../../ffi/billet_error.ts";
import { writeOutput } from "../files/mod.ts";
import { formatGtf, type Gtf, parseGtf } from "./gtf.ts";
import type { FolderListing } from "./protocol.ts";
import type { Widget } from "./widget.ts";

export { dirname, resolve };

/** Reads a file and parses it. Errors name the file. */
export async function parseFile<Value>(path: string, parse: (bytes: Uint8Array) => Value): Promise<Value> {
  const bytes = await Deno.readFile(path).catch((cause) => Promise.reject(fileError(`read ${path}`, cause)));
  try {
    return parse(bytes);
  } catch (cause) {
    throw cause instanceof BilletError ? new BilletError(cause.code, `${path}: ${cause.message}`, { cause }) : cause;
  }
}

/** Reads a `.gtf` file, and makes its `gladeFilename` absolute. A Glade file gives a panel that holds only that. */
export async function readGtf(path: string): Promise<Gtf & { name: string; isGlade: boolean }> {
  const name = basename(path).replace(/\.\w+$/, "");
  if (/\.(glade|ui|xml)$/i.test(path)) {
    const nothing = { buttons: [], scripts: new Map(), inputs: new Map(), others: new Map() };
    return { ...nothing, name, useGlade: true, gladeFilename: resolve(path), isGlade: true };
  }
  const gtf = await parseFile(path, parseGtf);
  const gladeFilename = gtf.gladeFilename && await findGlade(gtf.gladeFilename, dirname(path));
  return { ...gtf, name: gtf.name || name, gladeFilename, isGlade: false };
}

/** GemTcl saves whatever path its user chose, which is often one of another machine. */
async function findGlade(written: string, folder: string): Promise<string> {
  const name = written.replaceAll("\\", "/");
  const candidates = [resolve(folder, name), resolve(name), resolve(folder, basename(name))];
  for (const candidate of candidates) if (await statOf(candidate)) return candidate;
  return candidates[0];
}

/** The widgets of a Glade file. */
export async function readGlade(path: string): Promise<Widget[]> {
  return parseFile(path, (await import("./glade/parse_glade.ts")).parseGlade);
}

/** Replaces the file in one step, so that it is whole, old or new, whatever happens. */
export function writeGtf(path: string, gtf: Gtf): void {
  const nearby = gtf.gladeFilename && relative(dirname(path), gtf.gladeFilename);
  const gladeFilename = nearby && !isAbsolute(nearby) ? nearby.replaceAll(sep, "/") : gtf.gladeFilename;
  writeOutput(path, formatGtf({ ...gtf, gladeFilename }), { durable: true });
}

/** What a file chooser shows of `path`, or of the nearest folder above it. */
export async function listFolder(path: string): Promise<FolderListing> {
  let folder = resolve(path);
  while (!(await statOf(folder))?.isDirectory && dirname(folder) !== folder) folder = dirname(folder);
  const found = await Array.fromAsync(Deno.readDir(folder))
    .catch((cause) => Promise.reject(fileError(`list ${folder}`, cause)));
  const entries = await Promise.all(
    found.filter(({ name }) => !name.startsWith(".")).map(async ({ name, isDirectory, isSymlink }) => ({
      name,
      isFolder: isSymlink ? (await statOf(join(folder, name)))?.isDirectory === true : isDirectory,
    })),
  );
  entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
  return { folder: join(folder, sep), entries };
}

function statOf(path: string): Promise<Deno.FileInfo | undefined> {
  return Deno.stat(path).catch(() => undefined);
}
