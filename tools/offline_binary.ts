/** Appends Deno, the npm packages and Billet to the launcher. `core-rs/crates/launcher` describes the format. */
import { createHash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LOADED_LATER } from "../cli/subcommands.ts";
import { addTree, built, contentOf, type FileSet, ROOT, run, text } from "./files.ts";

const EXE = Deno.build.os === "windows" ? ".exe" : "";

/** Adds the npm packages as a `node_modules` folder, which Deno can use with no registry and no cache. */
async function addPackages(files: FileSet): Promise<void> {
  const imports = ["cli/main.ts", ...LOADED_LATER]
    .map((path) => `import ${JSON.stringify(import.meta.resolve(`../${path}`))};`);
  const everything = `data:text/javascript,${encodeURIComponent(imports.join(""))}`;
  const graph = JSON.parse(await run(Deno.execPath(), ["info", "--json", everything]));
  const dependencies: Record<string, string> = {};
  for (const { name, version, localPath } of Object.values<Record<string, string>>(graph.npmPackages)) {
    if (dependencies[name]) throw new Error(`two versions of the npm package ${name} are in use`);
    dependencies[name] = version;
    addTree(files, localPath, `node_modules/${name}`);
  }
  const { unstable } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
  files.set("package.json", text(JSON.stringify({ type: "module", dependencies })));
  files.set("deno.json", text(JSON.stringify({ unstable, nodeModulesDir: "manual", lock: false })));
}

export async function writeOfflineBinary(program: FileSet, output: string): Promise<void> {
  const files = new Map(program).set(`deno${EXE}`, Deno.execPath());
  await addPackages(files);
  const launcher = contentOf(built(`billet-launcher${EXE}`));
  const hash = createHash("sha256");
  const draft = openSync(`${output}.part`, "w", 0o755);
  try {
    writeFileSync(draft, launcher);
    for (const [path, source] of files) {
      const bytes = contentOf(source);
      for (const part of [text(`${bytes.length} ${path === `deno${EXE}` ? 755 : 644} ${path}\n`), bytes]) {
        hash.update(part);
        writeFileSync(draft, part);
      }
    }
    writeFileSync(draft, `billet ${`${launcher.length}`.padStart(16, "0")} ${hash.digest("hex").slice(0, 32)}\n`);
  } finally {
    closeSync(draft);
  }
  await Deno.rename(`${output}.part`, output);
}
