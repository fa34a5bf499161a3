import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import type { Outcome } from "../../ffi/tcl/tcl_thread.ts";
import { formatList, parseList } from "./list.ts";

/** The failure of a Tcl script. Its `code` is `tcl`. */
export class TclError extends BilletError {
  /** Tcl's stack trace. */
  readonly errorInfo: string;
  /** Tcl's `errorCode`. It is `BILLET` and the error's code when a command of Billet's failed. */
  readonly errorCode: string;
  /** The file and line of the command that failed, if it came from a file. */
  location: { file: string; line: number } | undefined;

  /** Makes an error with Tcl's stack trace and `errorCode`. */
  constructor(message: string, errorInfo: string = message, errorCode = "NONE") {
    super("tcl", message);
    this.errorInfo = errorInfo;
    this.errorCode = errorCode;
    const [, file, line] = /^ {4}\(file "(.*)" line (\d+)\)$/m.exec(errorInfo) ?? [];
    this.location = file === undefined ? undefined : { file, line: Number(line) };
  }
}

/** A `return`, `break` or `continue` on its way out through a command's handler. */
export class Jump extends TclError {
  readonly outcome: Outcome;

  constructor(outcome: Outcome) {
    super(outcome.result);
    this.outcome = outcome;
  }
}

/** Whether a script ended early for a reason other than an error. */
export function isJump({ options }: Outcome): boolean {
  if (options === undefined) return false;
  const option = optionReader(options);
  return option("-code") !== "1" || option("-level") !== "0";
}

function optionReader(options: string): (name: string) => string | undefined {
  const words = parseList(options);
  return (name) => words.find((_, index) => index % 2 === 1 && words[index - 1] === name);
}

const LOOP_COMMANDS: Record<string, string> = { 3: "break", 4: "continue" };

/** The result of a script, or its error thrown. */
export function unwrap({ result, options }: Outcome): string {
  if (options === undefined) return result;
  const option = optionReader(options);
  const code = option("-code") ?? "0";
  if (code === "0" || code === "2") return result;
  if (code === "1") throw new TclError(result, option("-errorinfo"), option("-errorcode"));
  const loop = LOOP_COMMANDS[code];
  throw new TclError(loop ? `invoked "${loop}" outside of a loop` : `command returned bad code: ${code}`);
}

/** An exception, as the outcome of a command. */
export function failure(error: unknown): Outcome {
  if (error instanceof Jump) return error.outcome;
  const details = error instanceof TclError
    ? ["-errorcode", error.errorCode, "-errorinfo", error.errorInfo]
    : ["-errorcode", error instanceof BilletError ? ["BILLET", error.code] : "NONE"];
  return {
    result: messageOf(error),
    options: formatList(["-code", 1, "-level", 0, ...details]),
  };
}
