/**
 * `deno task compile [--offline] [--output=FILE]`: makes one binary that carries Billet, its libraries and Tcl.
 *
 * `deno compile` does it unless `--offline`, which needs no download of `denort`.
 */
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { LOADED_LATER } from "../cli/subcommands.ts";
import { LIBRARY_NAMES, libraryFile } from "../ffi/locate.ts";
import { sha256 } from "../ffi/remote/download.ts";
import type { CarriedTcl } from "./carried_files.ts";
import { built, checkoutFiles, contentOf, type FileSet, PROGRAM, ROOT, run, text, writeFiles } from "./files.ts";
import { writeOfflineBinary } from "./offline_binary.ts";
import { addTcl } from "./tcl_files.ts";

const DEFAULT_OUTPUT = join(ROOT, "dist", Deno.build.os === "windows" ? "billet.exe" : "billet");

const { values: options } = parseArgs({
  args: Deno.args,
  options: { offline: { type: "boolean", default: false }, output: { type: "string", default: DEFAULT_OUTPUT } },
});

/** The files of `native/`, which the operating system and Tcl must find on a real disk. */
async function nativeFiles(): Promise<{ files: FileSet; tcl: CarriedTcl; id: string }> {
  const files: FileSet = new Map(LIBRARY_NAMES.map(libraryFile).map((file) => [`native/${file}`, built(file)]));
  const tcl = await addTcl(files, "native");
  const sums = await Promise.all(files.entries().map(async ([path, source]) => path + await sha256(contentOf(source))));
  return { files, tcl, id: (await sha256(text(sums.join()))).slice(0, 32) };
}

async function denoCompile(files: FileSet, output: string): Promise<void> {
  const stage = await Deno.makeTempDir({ prefix: "billet-compile-" });
  try {
    writeFiles(new Map(files).set("deno.json", join(ROOT, "deno.json")), stage);
    const includes = ["--include=native", "--include=ffi/tcl/worker.ts"];
    includes.push(...LOADED_LATER.map((path) => `--include=${path}`));
    await run(
      Deno.execPath(),
      ["compile", "--allow-all", "--no-check", ...includes, `--output=${output}`, "main.ts"],
      stage,
    );
  } catch (cause) {
    throw new Error("`deno compile` failed; where it cannot download denort, use `deno task compile --offline`", {
      cause,
    });
  } finally {
    await Deno.remove(stage, { recursive: true });
  }
}

const output = resolve(options.output);
const native = await nativeFiles();
const files = new Map([...checkoutFiles([...PROGRAM, "tools/carried_files.ts"]), ...native.files]);
const carried = { ...native.tcl, copyAs: options.offline ? undefined : native.id };
files.set(
  "main.ts",
  text(`import { useCarriedFiles } from "./tools/carried_files.ts";
useCarriedFiles(${JSON.stringify(carried)});
await import("./cli/main.ts");
`),
);
await Deno.mkdir(dirname(output), { recursive: true });
await (options.offline ? writeOfflineBinary : denoCompile)(files, output);
console.log(output);
