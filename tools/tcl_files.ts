import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Shell } from "../api/shell/mod.ts";
import { parseList } from "../api/tcl/list.ts";
import { openTclLibrary } from "../ffi/tcl/open_library.ts";
import type { CarriedTcl } from "./carried_files.ts";
import { addTree, type FileSet } from "./files.ts";

/** Where Tcl's parts are. `clock` needs the module msgcat, which is outside the script library on most systems. */
const WHERE = `
package require msgcat
set modules [file dirname [lindex [package ifneeded msgcat [package present msgcat]] end]]
list [info tclversion] [info library] $modules \\
  [::tcl::pkgconfig get libdir,runtime] [::tcl::pkgconfig get bindir,runtime]`;

/** Every Windows has these, though some distributions of Tcl bring their own. */
const SYSTEM_DLL = /^(api-ms-|ucrtbase)/;

/** Adds the Tcl that Billet uses here under `folder`, laid out as Tcl expects. */
export async function addTcl(files: FileSet, folder: string): Promise<CarriedTcl> {
  await using shell = await Shell.open();
  const [version, scripts, modules, ...folders] = parseList(await shell.evaluate(WHERE));
  const { path, major } = openTclLibrary();
  if (Deno.build.os === "windows") folders.unshift(...(Deno.env.get("PATH") ?? "").split(";"));
  const library = folders.map((each) => resolve(each, path)).find(existsSync);
  if (!library) throw new Error(`cannot find the file of ${path}; set BILLET_TCL_LIBRARY to its full path`);
  // Tcl's licence asks to go with every copy.
  const licences = [join(scripts, "license.terms"), `/usr/share/doc/libtcl${version}/copyright`].filter(existsSync);
  for (const file of [...withNeededDlls(library), ...licences]) addTree(files, file, `${folder}/${basename(file)}`);
  if (scripts.startsWith("//zipfs:")) return { tcl: basename(library), scripts: "" };
  addTree(files, scripts, `${folder}/tcl${version}`);
  // Debian has all modules in one folder; Tcl's own layout has a folder for each version.
  if (basename(modules) === `tcl${major}`) addTree(files, modules, `${folder}/tcl${major}/${version}`);
  else if (!modules.startsWith(scripts)) addTree(files, dirname(modules), `${folder}/tcl${major}`);
  return { tcl: basename(library), scripts: `tcl${version}` };
}

/** A library, and the DLLs beside it that it or they name, such as zlib's and the Visual C++ runtime. */
export function withNeededDlls(library: string): Set<string> {
  const beside = Array.from(Deno.readDirSync(dirname(library)), ({ name }) => name);
  const found = new Set([library]);
  for (const file of found) {
    const text = new TextDecoder("latin1").decode(Deno.readFileSync(file)).toLowerCase();
    const named = new Set(text.match(/[\w+.-]{1,80}\.dll(?=\0)/g)?.filter((name) => !SYSTEM_DLL.test(name)));
    for (const name of beside) if (named.has(name.toLowerCase())) found.add(join(dirname(library), name));
  }
  return found;
}
