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

/** A signal that Ctrl-C or a request to terminate aborts. Dispose of it to give those their usual effect again. */
export function interruption(): { signal: AbortSignal } & Disposable {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const names: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  for (const name of names) Deno.addSignalListener(name, abort);
  return {
    signal: controller.signal,
    [Symbol.dispose]: () => names.forEach((name) => Deno.removeSignalListener(name, abort)),
  };
}
