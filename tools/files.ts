/** What the build scripts share. */
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const ROOT: string = fileURLToPath(new URL("../", import.meta.url));

/** Files by their path, with `/`, in something being built. A string is the file to copy; bytes are the content. */
export type FileSet = Map<string, string | Uint8Array<ArrayBuffer>>;

export function text(content: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(content);
}

export function contentOf(source: string | Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  return typeof source === "string" ? Deno.readFileSync(source) : source;
}

/** Adds a file, or all that is in a folder, under the name `to`. */
export function addTree(files: FileSet, from: string, to: string): void {
  if (!Deno.statSync(from).isDirectory) return void files.set(to, from);
  const names = Array.from(Deno.readDirSync(from), ({ name }) => name).sort();
  for (const name of names) addTree(files, join(from, name), `${to}/${name}`);
}

/** Some files and folders of the checkout. */
export function checkoutFiles(paths: string[]): FileSet {
  const files: FileSet = new Map();
  for (const path of paths) addTree(files, join(ROOT, path), path);
  return files;
}

/** The TypeScript that runs. */
export const PROGRAM: string[] = ["mod.ts", "api", "cli", "ffi", "webgpu", "LICENSE"];

/** What the native libraries are built from. */
export const RUST: string[] = ["Cargo.toml", "Cargo.lock", "crates", "libs"].map((path) => `core-rs/${path}`);

export function writeFiles(files: FileSet, folder: string): void {
  for (const [path, source] of files) {
    Deno.mkdirSync(dirname(join(folder, path)), { recursive: true });
    Deno.writeFileSync(join(folder, path), contentOf(source));
  }
}

/** Runs a program, and returns its standard output. */
export async function run(program: string, args: string[], cwd: string = ROOT): Promise<string> {
  const { success, stdout } = await new Deno.Command(program, { args, cwd, stderr: "inherit" }).output();
  if (!success) throw new Error(`${program} ${args[0]} failed`);
  return new TextDecoder().decode(stdout);
}

/** The path of something that `deno task build` makes. */
export function built(file: string): string {
  const path = join(ROOT, "core-rs/target/release", file);
  try {
    Deno.statSync(path);
  } catch (cause) {
    throw new Error(`there is no ${path}; run \`deno task build\``, { cause });
  }
  return path;
}
