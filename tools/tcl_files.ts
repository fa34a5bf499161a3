import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Shell } from "../api/shell/mod.ts";
import { parseList } from "../api/tcl/list.ts";
import { openTclLibrary } from "../ffi/tcl/symbols.ts";
import { addTree, type FileSet } from "./files.ts";

/** Where Tcl's parts are. `clock` needs the module msgcat, which is outside the script library on most systems. */
const WHERE = `
package require msgcat
set modules [file dirname [lindex [package ifneeded msgcat [package present msgcat]] end]]
list [info library] $modules [::tcl::pkgconfig get libdir,runtime] [::tcl::pkgconfig get bindir,runtime]`;

/** Adds the Tcl that Billet uses here under `folder`, laid out as Tcl expects, and gives its shared library's path. */
export async function addTcl(files: FileSet, folder: string): Promise<string> {
  await using shell = await Shell.open();
  const [scripts, modules, ...folders] = parseList(await shell.evaluate(WHERE));
  const { path } = openTclLibrary();
  const library = folders.map((each) => resolve(each, path)).find(existsSync);
  if (!library) throw new Error(`cannot find the file of ${path}; set BILLET_TCL_LIBRARY to its full path`);
  addTree(files, library, `${folder}/${basename(library)}`);
  addTree(files, scripts, `${folder}/tcl8.6`);
  // Debian has all modules in one folder; Tcl's own layout has a folder for each version.
  if (basename(modules) === "tcl8") addTree(files, modules, `${folder}/tcl8/8.6`);
  else addTree(files, dirname(modules), `${folder}/tcl8`);
  // Tcl's licence asks to go with every copy, and on Windows Tcl needs the zlib beside it.
  const companions = [
    join(scripts, "license.terms"),
    "/usr/share/doc/libtcl8.6/copyright",
    join(dirname(library), "zlib1.dll"),
  ];
  for (const companion of companions.filter(existsSync)) addTree(files, companion, `${folder}/${basename(companion)}`);
  return library;
}
