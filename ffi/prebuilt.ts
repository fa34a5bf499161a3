/**
 * The SHA-256 of each file under `lib/`, by its path there. A checkout has none; `deno task package` fills this in.
 * Being a module, the list is cached and locked by Deno along with the code that it belongs to.
 */
export const PREBUILT: Readonly<Record<string, string>> = {};
