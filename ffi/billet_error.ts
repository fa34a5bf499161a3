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
