/**
 * The part of Tcl's C API that Billet calls. One table serves 8.6 and 9: a size is an `int` in one and 64 bits in the
 * other, so sizes are passed as 64 bits, and received in 8 bytes of which 8.6 writes the low half.
 */

const P = "pointer";

/** The part of Tcl's C API that any thread may call. */
export const HOST_SYMBOLS = {
  Tcl_Alloc: { parameters: ["usize"], result: P },
  Tcl_CancelEval: { parameters: [P, P, P, "i32"], result: "i32" },
  Tcl_DeleteThreadExitHandler: { parameters: [P, P], result: "void" },
  Tcl_FinalizeThread: { parameters: [], result: "void" },
  Tcl_FindExecutable: { parameters: [P], result: "void" },
  Tcl_GetVersion: { parameters: ["buffer", "buffer", P, P], result: "void" },
  Tcl_ThreadAlert: { parameters: [P], result: "void" },
  Tcl_ThreadQueueEvent: { parameters: [P, P, "i32"], result: "void" },
} as const;

/** The part that only the interpreter's own thread may call. */
const THREAD_SYMBOLS = {
  Tcl_AllowExceptions: { parameters: [P], result: "void" },
  Tcl_CreateInterp: { parameters: [], result: P },
  Tcl_FinalizeThread: HOST_SYMBOLS.Tcl_FinalizeThread,
  Tcl_FindExecutable: HOST_SYMBOLS.Tcl_FindExecutable,
  Tcl_GetCurrentThread: { parameters: [], result: P },
  Tcl_GetObjResult: { parameters: [P], result: P },
  Tcl_GetReturnOptions: { parameters: [P, "i32"], result: P },
  Tcl_GetStdChannel: { parameters: ["i32"], result: P },
  Tcl_GetStringFromObj: { parameters: [P, "buffer"], result: P },
  Tcl_Init: { parameters: [P], result: "i32" },
  Tcl_NewStringObj: { parameters: ["buffer", "isize"], result: P },
  Tcl_OutputBuffered: { parameters: [P], result: "i32" },
  Tcl_ResetResult: { parameters: [P], result: "void" },
  Tcl_SetObjResult: { parameters: [P, P], result: "void" },
  Tcl_SetReturnOptions: { parameters: [P, P], result: "i32" },
  Tcl_SetVar2Ex: { parameters: [P, "buffer", "buffer", P, "i32"], result: P },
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
