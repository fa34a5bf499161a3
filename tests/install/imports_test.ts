/** Imports point one way: cli → the public API → api → webgpu → ffi. */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { checkoutFiles, PROGRAM } from "../../tools/files.ts";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { deno, outputOf } from "./outside.ts";

const LAYERS = ["cli", "mod.ts", "api", "webgpu", "ffi"];
const PUBLIC = /^(api\/(.+\/)?)?mod\.ts$/;
const BASE = pathToFileURL(ROOT).href;
const SOURCES = [...checkoutFiles(PROGRAM).keys()].filter((path) => path.endsWith(".ts"));

/** What is wrong with an import, if anything. */
function fault(from: string, specifier: string): string | undefined {
  if (specifier.startsWith("npm:commander@") && !from.startsWith("cli/")) return "Commander belongs in cli/";
  if (/^(node:|npm:@?[^@]+@\d+\.\d+\.\d+(\/|$))/.test(specifier)) return undefined;
  if (!specifier.startsWith(".")) return "a URL import has no import map: use a relative path or a pinned npm: version";
  const to = new URL(specifier, BASE + from).href.replace(BASE, "");
  const [own, theirs] = [from, to].map((path) => LAYERS.indexOf(path.split("/")[0]));
  if (theirs < own) return "it points the wrong way";
  if (own <= 1 && theirs !== own && !PUBLIC.test(to)) return "it goes round the public API";
}

Deno.test("the rule tells good imports from bad", () => {
  const good = [["cli/a.ts", "../api/media/mod.ts"], ["api/a/b.ts", "../../ffi/c.ts"], ["api/a.ts", "npm:@b/c@1.2.3"]];
  const bad = [
    ["cli/a.ts", "../api/media/slots.ts"],
    ["cli/a.ts", "../ffi/library.ts"],
    ["webgpu/a.ts", "../api/mod.ts"],
    ["api/a.ts", "../mod.ts"],
    ["ffi/a.ts", "../tests/b.ts"],
    ["api/a.ts", "npm:b@^1"],
    ["api/a.ts", "npm:commander@14.0.2"],
  ];
  assert.deepEqual([...good, ...bad].filter(([from, specifier]) => fault(from, specifier)), bad);
});

Deno.test("every import, of code or of types, follows the rule", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("all.ts"), SOURCES.map((path) => `import "${BASE}${path}";`).join("\n"));
  const graph = await outputOf(deno(["info", "--json", files.path("all.ts")], { cwd: ROOT }));
  const modules: { specifier: string; dependencies?: { specifier: string }[] }[] = JSON.parse(graph).modules;
  const imports = modules.flatMap(({ specifier, dependencies = [] }) =>
    specifier.startsWith(BASE) ? dependencies.map((to) => [specifier.slice(BASE.length), to.specifier]) : []
  );
  assert.ok(imports.length > SOURCES.length);
  assert.deepEqual(
    imports.flatMap(([from, to]) => fault(from, to) ? [`${from} imports ${to}: ${fault(from, to)}`] : []),
    [],
  );
});

Deno.test("only ffi/ has pointers", () => {
  const pointers = /Deno\.(dlopen|Unsafe(Pointer|FnPointer|Callback))/;
  const found = SOURCES.filter((path) => pointers.test(Deno.readTextFileSync(ROOT + path)));
  assert.ok(found.includes("ffi/library.ts"));
  assert.deepEqual(found.filter((path) => !path.startsWith("ffi/")), []);
});
