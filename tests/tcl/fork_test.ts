import assert from "node:assert/strict";

// Tcl's handler of a fork ends by starting a notifier, so a notifier that exits shows whether the handler has run.
const PROGRAM = `
import { Interpreter } from "${import.meta.resolve("../../api/tcl/interpreter.ts")}";
import { openTclLibrary } from "${import.meta.resolve("../../ffi/tcl/open_library.ts")}";
await using tcl = await Interpreter.open();
await tcl.evaluate("fileevent [lindex [chan pipe] 0] readable list; update");
const { Tcl_SetNotifier } = Deno.dlopen(openTclLibrary().path, {
  Tcl_SetNotifier: { parameters: ["buffer"], result: "void" },
}).symbols;
const { _exit } = Deno.dlopen("libc.so.6", { _exit: { type: "pointer" } }).symbols;
Tcl_SetNotifier(BigUint64Array.of(0n, 0n, 0n, 0n, Deno.UnsafePointer.value(_exit), 0n, 0n, 0n));
const { stdout } = new Deno.Command("echo", { args: ["by Deno"] }).outputSync();
console.log(new TextDecoder().decode(stdout) + await tcl.evaluate("exec echo by Tcl"));`;

Deno.test("no code of Tcl's runs in a child process before its program does", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", PROGRAM], stderr: "inherit" }).output();
  assert.equal(new TextDecoder().decode(stdout), "by Deno\nby Tcl\n");
});
