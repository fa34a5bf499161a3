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

/** The folders of `api` that import themselves by way of others. The entry `api/mged/mod.ts` is only for programs. */
function inCycles(imports: string[][]): string[] {
  const edges = imports.filter(([from, to]) => to.startsWith(".") && from !== "api/mged/mod.ts")
    .map(([from, to]) =>
      [from, new URL(to, BASE + from).href.replace(BASE, "")].map((at) => /^api\/(\w+)\//.exec(at)?.[1])
    )
    .filter(([from, to]) => from && to && from !== to) as string[][];
  return [...new Set(edges.map(([from]) => from))].filter((folder) => {
    const reached = new Set(edges.filter(([from]) => from === folder).map(([, to]) => to));
    for (const each of reached) for (const [from, to] of edges) if (from === each) reached.add(to);
    return reached.has(folder);
  });
}

Deno.test("a cycle between folders is found, however long", () => {
  const chain = [["api/a/x.ts", "../b/x.ts"], ["api/b/y/z.ts", "../../c/x.ts"], ["api/d/x.ts", "../a/x.ts"]];
  assert.deepEqual(inCycles([...chain, ["api/c/x.ts", "./y.ts"]]), []);
  assert.deepEqual(inCycles([...chain, ["api/c/x.ts", "../a/y.ts"]]), ["a", "b", "c"]);
});

Deno.test("every import, of code or of types, follows the rule, and no folders of api import each other", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("all.ts"), SOURCES.map((path) => `import "${BASE}${path}";`).join("\n"));
  const graph = await outputOf(deno(["info", "--json", files.path("all.ts")], { cwd: ROOT }));
  const modules: { specifier: string; dependencies?: { specifier: string }[] }[] = JSON.parse(graph).modules;
  const imports = modules.flatMap(({ specifier, dependencies = [] }) =>
    specifier.startsWith(BASE) ? dependencies.map((to) => [specifier.slice(BASE.length), to.specifier]) : []
  );
  assert.ok(imports.length > SOURCES.length);
  assert.deepEqual(inCycles(imports), []);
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
