/** The files that this process is using, and so must not write over. */
import { filesCalls } from "../files_calls.ts";

const holds = new Set<{ path: string }>();

/** Keeps every writer of this process off a file, under any of its names, until the result is disposed of. */
export function holdInput(path: string | undefined): Disposable {
  if (path === undefined) return { [Symbol.dispose]() {} };
  const hold = { path: attempt(() => Deno.realPathSync(path)) ?? path };
  holds.add(hold);
  return { [Symbol.dispose]: () => void holds.delete(hold) };
}

/** The files that {@linkcode holdInput} protects. */
export function heldInputs(): string[] {
  return [...holds].map(({ path }) => path);
}

/** Whether the file at `path` is held, is standard input, or is an open database or one of its data files. */
export function isInput(path: string): boolean {
  if (filesCalls.isOpen && filesCalls.call("files.isInput", path)) return true;
  const identity = identityOf(path);
  return identity !== undefined && [...heldInputs(), "/dev/stdin"].some((input) => identityOf(input) === identity);
}

function identityOf(path: string): string | undefined {
  return attempt(() => {
    const { isFile, dev, ino } = Deno.statSync(path);
    // Windows numbers its files with more bits than a number keeps.
    if (isFile) return Number.isSafeInteger(ino) && ino !== 0 ? `${dev}:${ino}` : Deno.realPathSync(path);
  });
}

/** The result of `work`, or nothing if it fails. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
