/** Finds the native libraries: in a checkout, in a package, or for a URL import in the cache. */
import { BilletError } from "./billet_error.ts";
import { cacheFolder, optionalVariable } from "./cache_folder.ts";
import { PREBUILT } from "./prebuilt.ts";

/** Billet's native libraries, each opened on first use. */
export const LIBRARY_NAMES = ["geometry", "audio", "window"] as const;

export type LibraryName = typeof LIBRARY_NAMES[number];

/** How to get a library that belongs to modules on a server. */
export interface RemoteLibrary {
  name: LibraryName;
  file: string;
  /** Where it goes in the cache. */
  path: string;
  /** The URL of the folder that holds `mod.ts`. */
  root: string;
  /** The prebuilt file. Without one, the library is built from its sources. */
  prebuilt?: { url: string; sha256: string };
}

/** Where a library is, or will be once `remote` has been installed. */
export interface LibraryLocation {
  path: string;
  /** What to do if it does not load. */
  advice: string;
  remote?: RemoteLibrary;
}

/** The name of a library's file on this platform. */
export function libraryFile(name: LibraryName): string {
  const { os } = Deno.build;
  return os === "windows" ? `billet_${name}.dll` : `libbillet_${name}.${os === "darwin" ? "dylib" : "so"}`;
}

/** Works out where a library belongs, without touching the disk or the network. */
export function locateLibrary(name: LibraryName): LibraryLocation {
  const file = libraryFile(name);
  const chosen = optionalVariable("BILLET_LIBRARY_DIR");
  if (chosen) return { path: `${chosen}/${file}`, advice: "check the folder that BILLET_LIBRARY_DIR names" };
  const { target } = Deno.build;
  const [packaged, sha256] = [`lib/${target}/${file}`, PREBUILT[`${target}/${file}`]];
  const home = import.meta.dirname?.slice(0, -"/ffi".length);
  if (home !== undefined) {
    return sha256
      ? { path: `${home}/${packaged}`, advice: "unpack the package again" }
      : { path: `${home}/core-rs/target/release/${file}`, advice: "run `deno task build`" };
  }
  const root = new URL("../", import.meta.url).href;
  const folder = `${cacheFolder()}/${sha256 ? `lib/${sha256}` : `built/${target}/${folderFor(root)}`}`;
  const prebuilt = sha256 ? { url: root + packaged, sha256 } : undefined;
  const path = `${folder}/${file}`;
  return { path, advice: `delete ${folder} and try again`, remote: { name, file, path, root, prebuilt } };
}

/** Puts a library in the cache. */
export async function installLibrary(remote: RemoteLibrary): Promise<void> {
  await (await import("./remote/install.ts")).install(remote);
}

/** Runs in a worker: installs, and leaves `{}` or the error as JSON in shared memory, after its length. */
const INSTALLER = `onmessage = async ({ data: { module, remote, memory } }) => {
  const outcome = await import(module).then(({ install }) => install(remote)).then(() => ({}), ({ code, message }) => {
    return { code: code?.match(/^[a-z]+$/) ? code : "library", message: String(message).slice(0, 8000) };
  });
  const text = new TextEncoder().encode(JSON.stringify(outcome));
  new Uint8Array(memory, 4).set(text);
  Atomics.store(new Int32Array(memory), 0, text.length);
  Atomics.notify(new Int32Array(memory), 0);
}`;

/** The same for a caller that cannot wait: `fetch` has no blocking form, so a worker does it. */
export function installLibrarySync(remote: RemoteLibrary): void {
  const memory = new SharedArrayBuffer(65536);
  const length = new Int32Array(memory);
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(INSTALLER)}`, { type: "module" });
  worker.postMessage({ module: import.meta.resolve("./remote/install.ts"), remote, memory });
  Atomics.wait(length, 0, 0);
  worker.terminate();
  const { code, message } = JSON.parse(new TextDecoder().decode(new Uint8Array(memory, 4, length[0]).slice()));
  if (code) throw new BilletError(code, message);
}

/** A short name that shows the host, and differs for each URL (64-bit FNV-1a). */
function folderFor(url: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of url) hash = BigInt.asUintN(64, (hash ^ BigInt(character.charCodeAt(0))) * 0x100000001b3n);
  return `${new URL(url).hostname.replace(/[^\w.-]/g, "_")}-${hash.toString(16)}`;
}
