/** Puts the library of a URL import in the cache: the prebuilt file if there is one, or else one built from source. */
import { BilletError, systemError } from "../billet_error.ts";
import type { RemoteLibrary } from "../locate.ts";
import { download, sha256 } from "./download.ts";
import { fetchSources } from "./sources.ts";

/** Does nothing if a good copy is there. Processes take turns, and the file appears whole or not at all. */
export async function install(remote: RemoteLibrary): Promise<void> {
  const { name, file, path, prebuilt } = remote;
  const folder = path.slice(0, -file.length);
  try {
    await Deno.mkdir(folder, { recursive: true });
    using turn = await Deno.open(`${path}.lock`, { create: true, write: true });
    await turn.lock(true);
    const cached = await Deno.readFile(path).catch(unlessMissing);
    if (cached && (!prebuilt || await sha256(cached) === prebuilt.sha256)) return;
    await publish(path, prebuilt ? await fetchPrebuilt(prebuilt) : await build(remote, `${folder}${name}-build/`));
  } catch (cause) {
    if (cause instanceof BilletError) throw cause;
    throw systemError("io", `put the ${name} library in ${folder}`, cause);
  }
}

function unlessMissing(error: unknown): undefined {
  if (!(error instanceof Deno.errors.NotFound)) throw error;
}

async function publish(path: string, bytes: Uint8Array): Promise<void> {
  await Deno.writeFile(`${path}.part`, bytes);
  {
    using written = await Deno.open(`${path}.part`, { write: true });
    await written.sync();
  }
  await Deno.rename(`${path}.part`, path);
}

async function fetchPrebuilt({ url, sha256: expected }: NonNullable<RemoteLibrary["prebuilt"]>): Promise<Uint8Array> {
  const bytes = await download(url);
  if (!bytes) throw new BilletError("library", `the package lists ${url}, but the server does not have it`);
  const found = await sha256(bytes);
  if (found !== expected) throw new BilletError("library", `refusing ${url}: its SHA-256 is ${found}, not ${expected}`);
  return bytes;
}

async function build({ name, file, root }: RemoteLibrary, folder: string): Promise<Uint8Array> {
  const sources = await fetchSources(`${root}core-rs/`, `libs/${name}`);
  await Deno.remove(folder, { recursive: true }).catch(unlessMissing);
  try {
    for (const [path, bytes] of sources) {
      await Deno.mkdir(folder + path.replace(/[^/]*$/, ""), { recursive: true });
      await Deno.writeFile(folder + path, bytes);
    }
    await cargo(name, ["build", "--release", "--package", `billet-${name}`, "--target-dir", "target"], folder);
    return await Deno.readFile(`${folder}target/release/${file}`);
  } finally {
    await Deno.remove(folder, { recursive: true }).catch(unlessMissing);
  }
}

async function cargo(name: string, args: string[], cwd: string): Promise<void> {
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command("cargo", { args, cwd, stdin: "null", stdout: "null", stderr: "piped" }).spawn();
  } catch (cause) {
    unlessMissing(cause);
    const advice = "install Rust (https://rustup.rs), or import a package that has the library";
    throw new BilletError("library", `the ${name} library must be built, but there is no cargo; ${advice}`, { cause });
  }
  console.error(`billet: building the ${name} library from source; this takes a few minutes, once`);
  const { success, stderr } = await child.output();
  const ending = new TextDecoder().decode(stderr).trimEnd().split("\n").slice(-30).join("\n");
  if (!success) throw new BilletError("library", `cargo could not build the ${name} library:\n${ending}`);
}
