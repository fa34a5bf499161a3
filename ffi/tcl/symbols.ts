import { BilletError } from "../billet_error.ts";

const P = "pointer";

/** The part of Tcl's C API that any thread may call. */
export const HOST_SYMBOLS = {
  Tcl_Alloc: { parameters: ["u32"], result: P },
  Tcl_CancelEval: { parameters: [P, P, P, "i32"], result: "i32" },
  Tcl_GetVersion: { parameters: ["buffer", "buffer", P, P], result: "void" },
  Tcl_ThreadAlert: { parameters: [P], result: "void" },
  Tcl_ThreadQueueEvent: { parameters: [P, P, "i32"], result: "void" },
} as const;

/** The part that only the interpreter's own thread may call. */
const THREAD_SYMBOLS = {
  Tcl_AllowExceptions: { parameters: [P], result: "void" },
  Tcl_CreateInterp: { parameters: [], result: P },
  Tcl_FinalizeThread: { parameters: [], result: "void" },
  Tcl_FindExecutable: { parameters: [P], result: "void" },
  Tcl_GetCurrentThread: { parameters: [], result: P },
  Tcl_GetObjResult: { parameters: [P], result: P },
  Tcl_GetReturnOptions: { parameters: [P, "i32"], result: P },
  Tcl_GetStdChannel: { parameters: ["i32"], result: P },
  Tcl_GetStringFromObj: { parameters: [P, "buffer"], result: P },
  Tcl_Init: { parameters: [P], result: "i32" },
  Tcl_NewStringObj: { parameters: ["buffer", "i32"], result: P },
  Tcl_OutputBuffered: { parameters: [P], result: "i32" },
  Tcl_ResetResult: { parameters: [P], result: "void" },
  Tcl_SetObjResult: { parameters: [P, P], result: "void" },
  Tcl_SetReturnOptions: { parameters: [P, P], result: "i32" },
  TclResetCancellation: { parameters: [P, "i32"], result: "i32" },
} as const;

/** The calls of that thread which can come back into JavaScript. */
const REENTRANT_SYMBOLS = {
  Tcl_AsyncInvoke: { parameters: [P, "i32"], result: "i32" },
  Tcl_CreateObjCommand: { parameters: [P, "buffer", P, "usize", P], result: P },
  Tcl_DeleteCommandFromToken: { parameters: [P, P], result: "i32" },
  Tcl_DeleteInterp: { parameters: [P], result: "void" },
  Tcl_DoOneEvent: { parameters: ["i32"], result: "i32" },
  Tcl_EvalObjEx: { parameters: [P, P, "i32"], result: "i32" },
  Tcl_Flush: { parameters: [P], result: "i32" },
} as const;

/** Tcl's library, as its own thread uses it. */
export type ThreadSymbols = Deno.DynamicLibrary<typeof THREAD_SYMBOLS & typeof REENTRANT_SYMBOLS>["symbols"];

/**
 * V8 turns a hot call of a library's symbol into a fast API call, and aborts the process if JavaScript that runs inside
 * one invalidates its caller. It never does that to a call through a function pointer, so reentrant calls are those.
 */
export function openThreadSymbols(path: string): ThreadSymbols {
  const reentrant = Object.entries(REENTRANT_SYMBOLS).map(([name, definition]: [string, Deno.ForeignFunction]) => {
    const address = Deno.dlopen(path, { [name]: { type: P } }).symbols[name] as Deno.PointerObject<
      Deno.ForeignFunction
    >;
    const pointer = new Deno.UnsafeFnPointer(address, definition);
    return [name, pointer.call.bind(pointer)];
  });
  return { ...Deno.dlopen(path, THREAD_SYMBOLS).symbols, ...Object.fromEntries(reentrant) };
}

/** Tcl's library, as the main thread uses it. */
export interface TclLibrary {
  path: string;
  symbols: Deno.DynamicLibrary<typeof HOST_SYMBOLS>["symbols"];
}

const CANDIDATES: Partial<Record<typeof Deno.build.os, string[]>> = {
  darwin: [
    "/opt/homebrew/opt/tcl-tk@8/lib/libtcl8.6.dylib",
    "/usr/local/opt/tcl-tk@8/lib/libtcl8.6.dylib",
    "libtcl8.6.dylib",
  ],
  windows: ["tcl86t.dll", "tcl86.dll"],
};
const ADVICE = "install it (Debian and Ubuntu: `apt install libtcl8.6`; Fedora: `dnf install tcl8`; " +
  "macOS: `brew install tcl-tk@8`), or set BILLET_TCL_LIBRARY to the path of its shared library";

let opened: TclLibrary | undefined;

/** Opens Tcl 8.6, from `BILLET_TCL_LIBRARY` if that is set. */
export function openTclLibrary(): TclLibrary {
  if (opened) return opened;
  const chosen = chosenPath();
  let cause: unknown;
  for (const path of chosen ? [chosen] : CANDIDATES[Deno.build.os] ?? ["libtcl8.6.so", "libtcl8.6.so.0"]) {
    try {
      const { symbols } = Deno.dlopen(path, HOST_SYMBOLS);
      const [major, minor] = [new Int32Array(1), new Int32Array(1)];
      symbols.Tcl_GetVersion(major, minor, null, null);
      if (major[0] === 8 && minor[0] === 6) return opened = { path, symbols };
      cause = new Error(`${path} is Tcl ${major[0]}.${minor[0]}`);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) {
        throw new BilletError("permission", "Tcl needs Deno's --allow-ffi flag", { cause: error });
      }
      cause = error;
    }
  }
  throw new BilletError("library", `cannot load Tcl 8.6${chosen ? ` from ${chosen}` : ""}; ${ADVICE}`, { cause });
}

function chosenPath(): string | undefined {
  const variable = "BILLET_TCL_LIBRARY";
  const allowed = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  return allowed ? Deno.env.get(variable) : undefined;
}
