/** The Tcl shell, with the commands of every area. */
export type { CommandContext, CommandResult, OutputHandler, TclCommand, TclHost } from "../tcl/command.ts";
export type { EvaluateOptions } from "../tcl/interpreter.ts";
export { formatList, parseList, type TclValue } from "../tcl/list.ts";
export { TclError } from "../tcl/tcl_error.ts";
export { Shell, type ShellOptions } from "./shell.ts";
export type { Completion } from "../host/completion.ts";
