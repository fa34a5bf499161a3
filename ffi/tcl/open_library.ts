/** Finds and opens Tcl's shared library. */
import { BilletError, messageOf } from "../billet_error.ts";
import { optionalVariable } from "../cache_folder.ts";
import { openForGood } from "../open_for_good.ts";
import { dropForkHandlers } from "./fork_handlers.ts";
import { HOST_SYMBOLS } from "./symbols.ts";

/** Tcl's library, as the main thread uses it. */
export interface TclLibrary {
  path: string;
  major: 8 | 9;
  symbols: Deno.DynamicLibrary<typeof HOST_SYMBOLS>["symbols"];
}

/** 8.6 comes first, because MGED's scripts are written for it. */
const CANDIDATES: Partial<Record<typeof Deno.build.os, string[]>> = {
  darwin: [
    "/opt/homebrew/opt/tcl-tk@8/lib/libtcl8.6.dylib",
    "/usr/local/opt/tcl-tk@8/lib/libtcl8.6.dylib",
    "libtcl8.6.dylib",
    "/opt/homebrew/opt/tcl-tk/lib/libtcl9.0.dylib",
    "/usr/local/opt/tcl-tk/lib/libtcl9.0.dylib",
    "libtcl9.0.dylib",
  ],
  windows: ["tcl86t.dll", "tcl86.dll", "C:\\Program Files\\Git\\mingw64\\bin\\tcl86.dll", "tcl90.dll"],
};
const UNIX_CANDIDATES = ["libtcl8.6.so", "libtcl8.6.so.0", "libtcl9.0.so", "libtcl9.0.so.0"];
const ADVICE = "install it (Debian and Ubuntu: `apt install libtcl8.6`; Fedora: `dnf install tcl`; " +
  "macOS: `brew install tcl-tk@8`; Windows: Git for Windows has it), " +
  "or set BILLET_TCL_LIBRARY to the path of the shared library of Tcl 8.6 or 9";

let opened: TclLibrary | undefined;

/** Opens Tcl 8.6 or 9, from `BILLET_TCL_LIBRARY` if that is set. */
export function openTclLibrary(): TclLibrary {
  if (opened) return opened;
  const chosen = optionalVariable("BILLET_TCL_LIBRARY");
  let cause: unknown;
  for (const path of chosen ? [chosen] : CANDIDATES[Deno.build.os] ?? UNIX_CANDIDATES) {
    try {
      return opened = open(path);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) {
        throw new BilletError("permission", "Tcl needs Deno's --allow-ffi flag", { cause: error });
      }
      cause = error;
    }
  }
  const [from, reason] = chosen ? [` from ${chosen}`, ` (${messageOf(cause).split("\n")[0]})`] : ["", ""];
  throw new BilletError("library", `cannot load Tcl${from}; ${ADVICE}${reason}`, { cause });
}

function open(path: string): TclLibrary {
  const { symbols } = openForGood(path, HOST_SYMBOLS);
  const [majors, minors] = [new Int32Array(1), new Int32Array(1)];
  symbols.Tcl_GetVersion(majors, minors, null, null);
  const [[major], [minor]] = [majors, minors];
  if (major !== 9 && !(major === 8 && minor === 6)) throw new Error(`it is Tcl ${major}.${minor}`);
  if (major === 8 && Deno.build.os === "linux") {
    // Tcl adds its handlers when it first starts. Doing that here leaves this thread no moment at which to fork.
    symbols.Tcl_FindExecutable(null);
    dropForkHandlers(path, "Tcl_GetVersion");
    // Tcl leaves a thread in its list of notifiers, freed, unless the thread has looked at its exit handlers.
    symbols.Tcl_DeleteThreadExitHandler(null, null);
    symbols.Tcl_FinalizeThread();
  }
  return { path, major, symbols };
}
