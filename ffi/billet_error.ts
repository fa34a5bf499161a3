/** The kind of a {@linkcode BilletError}. Programs may rely on these; messages are for people and may change. */
export type BilletErrorCode =
  /** An argument or option is out of range or of the wrong kind. */
  | "invalid-argument"
  /** A file, object, device or command does not exist. */
  | "not-found"
  /** The name is taken. */
  | "exists"
  /** A file or text is damaged, or is not in the expected format. */
  | "format"
  /** A solid breaks the rules of its type. */
  | "invalid-geometry"
  /** A combination holds itself. */
  | "cycle"
  /** The input is valid, but Billet cannot do this with it. */
  | "unsupported"
  /** The job is past a documented limit. */
  | "limit"
  /** The file or database cannot be written. */
  | "read-only"
  /** Another process is writing the database. */
  | "locked"
  /** The operating system refused a read or a write. */
  | "io"
  /** The object has been closed. */
  | "closed"
  /** The object is in the wrong state for this operation. */
  | "state"
  /** The job was cancelled. */
  | "aborted"
  /** A Tcl script failed. */
  | "tcl"
  /** A sound device, graphics adapter or display is missing or failed. */
  | "device"
  /** A remote call failed. */
  | "network"
  /** Deno was started without a permission that the job needs. */
  | "permission"
  /** A native library is missing, or belongs to another release. */
  | "library"
  /** A fault in Billet. */
  | "internal";

/** Every error that Billet raises. */
export class BilletError extends Error {
  /** The name of the error class. */
  override name = "BilletError";
  /** The kind of error. */
  readonly code: BilletErrorCode;

  /** Makes an error of the kind `code`. */
  constructor(code: BilletErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The error for a bad argument. */
export function invalid(message: string): BilletError {
  return new BilletError("invalid-argument", message);
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An error of Deno's as "cannot `action`: why". Its code is `code`, unless Deno lacked a permission. */
export function systemError(code: BilletErrorCode, action: string, cause: unknown): BilletError {
  // What follows the error's number repeats the call and its path.
  const reason = cause instanceof Deno.errors.AddrInUse
    ? "it is in use"
    : messageOf(cause).replace(/ \(os error.*/s, "");
  const denied = cause instanceof Deno.errors.NotCapable;
  return new BilletError(denied ? "permission" : code, `cannot ${action}: ${reason}`, { cause });
}

/** As {@linkcode systemError}, for work on a file or folder that may not exist. */
export function fileError(action: string, cause: unknown): BilletError {
  return systemError(cause instanceof Deno.errors.NotFound ? "not-found" : "io", action, cause);
}
