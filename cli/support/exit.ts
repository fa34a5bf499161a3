import { BilletError } from "../../api/mod.ts";

/** Prints an error as one line, and returns the exit status for it: 2 for wrong usage, else 1. */
export function report(error: unknown): number {
  // A reader such as `head` has seen enough.
  if (error instanceof Deno.errors.BrokenPipe) return 0;
  console.error(`billet: ${error instanceof Error ? error.message : error}`);
  const allowed = Deno.permissions.querySync({ name: "env", variable: "BILLET_DEBUG" }).state === "granted";
  if (allowed && Deno.env.get("BILLET_DEBUG")) console.error(error);
  return error instanceof BilletError && error.code === "invalid-argument" ? 2 : 1;
}

/** The requests to stop, each with the exit status of a process that it ends. */
export const STOP_SIGNALS: ReadonlyMap<Deno.Signal, number> = new Map(
  Deno.build.os === "windows" ? [["SIGINT", 130]] : [["SIGHUP", 129], ["SIGINT", 130], ["SIGTERM", 143]],
);

/** How long a signal waits for work that cannot be stopped, such as a read from a pipe. */
export const GRACE_MS = 3000;

/** Has `listener` take every request to stop. Dispose of the result to give those their usual effect again. */
function onStop(listener: (status: number) => void): Disposable {
  const listeners = [...STOP_SIGNALS].map(([name, status]) => [name, () => listener(status)] as const);
  for (const [name, each] of listeners) Deno.addSignalListener(name, each);
  return { [Symbol.dispose]: () => listeners.forEach(([name, each]) => Deno.removeSignalListener(name, each)) };
}

/** Makes a request to stop an exit, which removes unfinished files; being killed by it would leave them. */
export function exitOnSignal(): Disposable {
  return onStop(Deno.exit);
}

/** A signal that a request to stop aborts. The process exits if the work has not ended soon after. */
export function interruption(): { signal: AbortSignal } & Disposable {
  const controller = new AbortController();
  const listening = onStop((status) => {
    controller.abort();
    Deno.unrefTimer(setTimeout(() => Deno.exit(status), GRACE_MS));
  });
  return { signal: controller.signal, ...listening };
}
