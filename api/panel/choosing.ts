/** The server's half of the page's file chooser. */
import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { BilletError, fileError } from "../../ffi/billet_error.ts";
import { statOf } from "./files.ts";
import type { ChooserMode, FolderListing } from "./protocol.ts";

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

/** The path that the user means by a text, typed while `folder` is shown. A panel's file gets the ending `.gtf`. */
export async function interpretPath(
  typed: string,
  folder: string,
  mode: ChooserMode,
): Promise<{ path: string; isFolder: boolean }> {
  const text = typed.trim();
  // The chooser starts with the folder in its field, so a home path may have been typed after that.
  const atHome = /^~(?:$|[\\/](.*))/s.exec(text.startsWith(folder) ? text.slice(folder.length) : text);
  const path = atHome ? join(homedir(), atHome[1] ?? "") : resolve(folder, text);
  if ((await statOf(path))?.isDirectory) return { path, isFolder: true };
  const holder = /[\\/]$/.test(text) ? path : dirname(path);
  if (!(await statOf(holder))?.isDirectory) throw new BilletError("not-found", `there is no folder ${holder}`);
  const ending = /(\.(glade|ui|xml|))?$/i;
  return { path: mode !== "save" || /\.gtf$/i.test(path) ? path : path.replace(ending, ".gtf"), isFolder: false };
}

/** The name for a panel that has none but that of its file. */
export function nameAfter(path: string): string {
  return basename(path).replace(/\.gtf$/i, "");
}
