/** The first thing that a single binary runs: it points Billet at the libraries and the Tcl in its `native/` folder. */
import { cacheFolder } from "../ffi/cache_folder.ts";

/** The names of Tcl's parts in `native/`. */
export interface CarriedTcl {
  /** Its shared library. */
  tcl: string;
  /** Its folder of scripts, or empty if they are inside the library. */
  scripts: string;
}

/** `copyAs` names a folder in the cache for a binary of `deno compile`, whose files only Deno itself can read. */
export function useCarriedFiles({ tcl, scripts, copyAs }: CarriedTcl & { copyAs?: string }): void {
  const carried = `${import.meta.dirname}/../native`;
  const folder = copyAs ? copyOnce(carried, `${cacheFolder()}/native`, copyAs) : Deno.realPathSync(carried);
  Deno.env.set("BILLET_LIBRARY_DIR", folder);
  if (Deno.env.get("BILLET_TCL_LIBRARY")) return;
  Deno.env.set("BILLET_TCL_LIBRARY", `${folder}/${tcl}`);
  if (scripts) Deno.env.set("TCL_LIBRARY", `${folder}/${scripts}`);
  else Deno.env.delete("TCL_LIBRARY");
}

/** Processes take turns, and the folder appears whole or not at all. */
function copyOnce(from: string, parent: string, name: string): string {
  const folder = `${parent}/${name}`;
  Deno.mkdirSync(parent, { recursive: true });
  using turn = Deno.openSync(`${folder}.lock`, { create: true, write: true });
  turn.lockSync(true);
  if (!Array.from(Deno.readDirSync(parent)).some((entry) => entry.name === name)) {
    copyTree(from, `${folder}.part`);
    Deno.renameSync(`${folder}.part`, folder);
  }
  return Deno.realPathSync(folder);
}

function copyTree(from: string, to: string): void {
  Deno.mkdirSync(to, { recursive: true });
  for (const { name, isDirectory } of Deno.readDirSync(from)) {
    if (isDirectory) copyTree(`${from}/${name}`, `${to}/${name}`);
    else Deno.writeFileSync(`${to}/${name}`, Deno.readFileSync(`${from}/${name}`));
  }
}
