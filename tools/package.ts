/**
 * `deno task package [--output=FOLDER] [--libraries=FOLDER]`: makes a folder that runs with no Rust installed, from a
 * disk or a web server, and a `.tar.gz` of it.
 *
 * It holds this platform's libraries, or with `--libraries` those of every platform, as `FOLDER/TARGET/FILE`.
 */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { LIBRARY_NAMES, libraryFile } from "../ffi/locate.ts";
import { sha256 } from "../ffi/remote/download.ts";
import {
  addTree,
  built,
  checkoutFiles,
  contentOf,
  type FileSet,
  PROGRAM,
  ROOT,
  run,
  RUST,
  text,
  writeFiles,
} from "./files.ts";

/** The tasks that the package has the files for. */
const TASKS = ["billet", "build", "install"];

const { values: options } = parseArgs({
  args: Deno.args,
  options: { output: { type: "string", default: join(ROOT, "dist") }, libraries: { type: "string" } },
});

function libraries(): FileSet {
  const files: FileSet = new Map();
  if (options.libraries) addTree(files, options.libraries, "lib");
  else for (const file of LIBRARY_NAMES.map(libraryFile)) files.set(`lib/${Deno.build.target}/${file}`, built(file));
  // Read once, so that the checksum is that of the bytes that are written.
  return new Map(files.entries().map(([path, source]) => [path, contentOf(source)]));
}

async function checksumModule(libraries: FileSet): Promise<Uint8Array<ArrayBuffer>> {
  const sums: Record<string, string> = {};
  for (const [path, source] of libraries) sums[path.slice("lib/".length)] = await sha256(contentOf(source));
  const empty = await Deno.readTextFile(join(ROOT, "ffi/prebuilt.ts"));
  return text(empty.replace("= {};", `= ${JSON.stringify(sums, null, 2)};`));
}

async function configuration(): Promise<Uint8Array<ArrayBuffer>> {
  const { tasks, unstable, nodeModulesDir, lock } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
  const kept = Object.fromEntries(TASKS.map((name) => [name, tasks[name]]));
  return text(`${JSON.stringify({ tasks: kept, unstable, nodeModulesDir, lock }, null, 2)}\n`);
}

const [, version] = /^version = "(.*)"/m.exec(await Deno.readTextFile(join(ROOT, "core-rs/Cargo.toml")))!;
const [output, name] = [resolve(options.output), `billet-${version}`];
const native = libraries();
const pages = Array.from(Deno.readDirSync(ROOT), (entry) => entry.name).filter((file) => file.endsWith(".md"));
const files = new Map([...checkoutFiles([...PROGRAM, ...RUST, "tools/build.ts", "docs", ...pages]), ...native]);
files.set("ffi/prebuilt.ts", await checksumModule(native));
files.set("deno.json", await configuration());

if (existsSync(join(output, name))) await Deno.remove(join(output, name), { recursive: true });
writeFiles(files, join(output, name));
await run("tar", ["-czf", `${name}.tar.gz`, name], output);
console.log(join(output, `${name}.tar.gz`));
