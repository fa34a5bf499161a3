/** Directories and files. A Starpack is a virtual file system to Tcl; a compiled binary is one to Deno. */
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import * as files from "../files.ts";
import { declare } from "./declare.ts";

/** Moves a path out of every virtual file system that it is in, by leaving out the name of each mount. */
const BESIDE_MOUNT = `path {
  set outside {}
  set inside {}
  foreach part [file split [file normalize $path]] {
    set wasNative [expr {$inside eq "" || [lindex [file system $inside] 0] eq "native"}]
    set inside [file join $inside $part]
    if {!$wasNative || [lindex [file system $inside] 0] eq "native"} { set outside [file join $outside $part] }
  }
  return $outside
}`;

export const fileCommands: SessionCommand[] = [
  declare(
    "tcl3dGetDirList dirName:file [showDirs:boolean] [showFiles:boolean] [showHiddenDirs:boolean] [showHiddenFiles:boolean] [dirPattern] [filePattern] = listDirectory",
    "Two sorted lists: directories as absolute paths, files as names. A pattern may be a list of patterns.",
    async ([path, directories, plain, hiddenDirectories, hiddenFiles, ...patterns], context) => {
      // As a pattern of its own too, since `{a,b}*` is no list and `my file*` may be meant whole.
      const [directoryPatterns, filePatterns] = patterns.map((text) => [text!, ...text!.split(/\s+/)]);
      const filter = { directories, files: plain, hiddenDirectories, hiddenFiles, directoryPatterns, filePatterns };
      const listing = await files.listDirectory(await nativePath(path, context), filter);
      return [listing.directories, listing.files];
    },
  ),
  declare("tcl3dGetTmpDir = temporaryDirectory", "`TMP`, `TEMP`, `TMPDIR` or the system's own.", () => {
    return files.temporaryDirectory();
  }),
  declare("tcl3dCreateTmpDir = createTemporaryDirectory", "Makes a private temporary directory.", () => {
    return files.createTemporaryDirectory();
  }),
  declare(
    "tcl3dGetExtFile fileName:file [forceOverwrite:boolean] = externalFile",
    "Copies a file out of a Tcl VFS or a compiled binary, for as long as Billet runs. Other names are unchanged.",
    ([path, force = false], context) => externalFile(path, force, context),
  ),
  declare(
    "tcl3dGenExtName fileName = externalName",
    "Moves a name inside a Tcl VFS or a compiled binary to beside it. Other names are unchanged.",
    async ([path], context) => {
      if (!await isVirtual(path, context)) return files.externalName(path);
      return await context.evaluate(formatList(["::apply", BESIDE_MOUNT, path]));
    },
  ),
];

/** A path as Tcl means it, with `~` and Tcl's working directory resolved. */
export function nativePath(path: string, context: CommandContext): Promise<string> {
  return context.evaluate(formatList(["::file", "normalize", path]));
}

/** A path at which Deno can read what Tcl sees at `path`. */
export async function readablePath(path: string, context: CommandContext): Promise<string> {
  return await externalFile(await nativePath(path, context), true, context);
}

async function externalFile(path: string, overwrite: boolean, context: CommandContext): Promise<string> {
  if (!await isVirtual(path, context)) return await files.externalFile(path, { overwrite });
  return await files.copyOut(await nativePath(path, context), overwrite, (target) => {
    return context.evaluate(formatList(["::file", "copy", "-force", "--", path, target]));
  });
}

async function isVirtual(path: string, context: CommandContext): Promise<boolean> {
  return path !== "" && parseList(await context.evaluate(formatList(["::file", "system", path])))[0] !== "native";
}
