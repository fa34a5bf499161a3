/** What may be written. */
import { BilletError, type BilletErrorCode, fileError } from "../billet_error.ts";
import { filesCalls } from "../files_calls.ts";
import { attempt, heldInputs, isInput } from "./inputs.ts";

/** A child process holds its parent's locks for an instant as it starts. */
const LOCK_PATIENCE_MS = 250;
/** As many links as Linux follows. */
const MOST_LINKS = 40;
const LAST_PART = Deno.build.os === "windows" ? /[^\\/]*$/ : /[^/]*$/;

/**
 * Throws if `path` is an input, an open or locked database, write-protected, a folder, or in a folder that is missing.
 * Every write does this; call it first where work comes before the write. A missing folder has the code `missing`,
 * which programs know as `not-found` from the native writers and as `io` from the others.
 */
export function checkOutput(path: string, missing: BilletErrorCode = "not-found"): void {
  const refuse = (code: BilletErrorCode, why: string): never => {
    throw new BilletError(code, `cannot write ${path}: ${why}`);
  };
  if (path === "") throw new BilletError("invalid-argument", "the name of the file to write is empty");
  const old = attempt(() => Deno.statSync(path));
  if (old?.isDirectory) refuse("io", "it is a directory");
  if (!old && isMissing(beside(destination(path), "."))) {
    refuse(missing, "No such file or directory: its folder is missing");
  }
  if (old && !old.isFile) return;
  if (isInput(path)) refuse("invalid-argument", "it is an open database or an input of this job");
  if (!old) return;
  if (old.mode !== null && (old.mode & 0o222) === 0) refuse("read-only", "it is write-protected");
  if (isLocked(path)) refuse("locked", "it is locked: it is already open for writing");
}

/** Has the geometry library's writer respect the inputs that are held here, until the result is disposed of. */
export function shareInputs(): Disposable {
  const paths = heldInputs();
  const handle = paths.length > 0 ? filesCalls.call("files.hold", paths) : undefined;
  return { [Symbol.dispose]: () => void (handle !== undefined && filesCalls.call("files.release", handle)) };
}

/** Where a write to `path` lands. Following a link keeps the link, even one that leads to nothing yet. */
export function destination(path: string): string {
  for (let place = path, links = 0; links < MOST_LINKS; links++) {
    const next = attempt(() => Deno.readLinkSync(place));
    if (next === undefined) return place;
    place = /^([a-z]:)?[\\/]/i.test(next) ? next : beside(place, next);
  }
  throw new BilletError("io", `cannot write ${path}: its symbolic links form a loop`);
}

/** The path of `name` in the folder that `path` is in. */
export function beside(path: string, name: string): string {
  return path.replace(LAST_PART, () => name);
}

/** An error of Deno's as one of Billet's. */
export function writeError(path: string, cause: unknown): BilletError {
  if (cause instanceof BilletError) return cause;
  if (cause instanceof Deno.errors.AlreadyExists) return new BilletError("exists", `${path} already exists`, { cause });
  return fileError(`write ${path}`, cause);
}

function isMissing(folder: string): boolean {
  try {
    return !Deno.statSync(folder).isDirectory;
  } catch (error) {
    return error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
  }
}

function isLocked(path: string): boolean {
  try {
    using file = Deno.openSync(path, { write: true });
    // A file system without locks passes.
    for (const end = performance.now() + LOCK_PATIENCE_MS; attempt(() => file.tryLockSync(true)) === false;) {
      if (performance.now() > end) return true;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
    return false;
  } catch (cause) {
    throw writeError(path, cause);
  }
}
