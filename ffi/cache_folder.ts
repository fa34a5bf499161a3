import { BilletError } from "./billet_error.ts";

/** Where Billet keeps what it has fetched, built or unpacked. `core-rs/crates/launcher` follows the same rule. */
export function cacheFolder(): string {
  const chosen = optionalVariable("BILLET_CACHE");
  if (chosen) return chosen;
  const { os } = Deno.build;
  const base = os === "windows" ? undefined : optionalVariable("XDG_CACHE_HOME");
  if (base) return `${base}/billet`;
  const variable = os === "windows" ? "LOCALAPPDATA" : "HOME";
  const home = Deno.env.get(variable);
  if (!home) {
    throw new BilletError("library", `${variable} is not set; set BILLET_CACHE to a folder for Billet's cache`);
  }
  return `${home}${os === "windows" ? "" : os === "darwin" ? "/Library/Caches" : "/.cache"}/billet`;
}

/** An environment variable that is not worth a permission prompt or an error. */
export function optionalVariable(variable: string): string | undefined {
  const allowed = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  return (allowed && Deno.env.get(variable)) || undefined;
}
