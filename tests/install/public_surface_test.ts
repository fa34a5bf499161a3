import assert from "node:assert/strict";
import { Command } from "npm:commander@14.0.2";
import { command, method, subcommands } from "../../api/tcl/declare.ts";
import * as billet from "../../mod.ts";
import { broken, promised, publicSurface } from "../../tools/public_surface.ts";
import { exportPromises } from "../../tools/surface/exports.ts";
import { commandPromises } from "../../tools/surface/flags.ts";
import { keyPromises } from "../../tools/surface/json_keys.ts";
import { grammarPromises, tclPromises } from "../../tools/surface/tcl.ts";
import { scratch } from "../support/scratch.ts";

Deno.test("the exports, flags, Tcl commands and JSON reports keep every promise that was made", async () => {
  const kept = await publicSurface(), lost = broken(promised(), kept);
  assert.ok(lost.length === 0, `released programs rely on these:\n${lost.join("\n")}`);
  const inside = (["edit", "tcl3d"] as const).flatMap((space) =>
    Object.keys(billet[space]).map((n) => `${space}.${n}`)
  );
  const seen = kept.map((line) => line.split(" is exported")[0]);
  assert.deepEqual(broken([...Object.keys(billet), ...inside], seen), [], "the guard does not see these exports");
});

Deno.test("an export may be added to, but not removed or changed, inside a namespace too", async () => {
  using files = scratch();
  // Each row is a declaration, a change that is safe, and one that is not. @ stands for the number of the row.
  const takes = "; export function f@(a: X@): void";
  const rows = [
    ["function f@(): void", "function f@(): 1; export function g@(): void", "function g@(): void"],
    ["function f@(a: string): void", "function f@(b: string | 1, c?: 1): void", "function f@(a: string, b: 1): void"],
    ["function f@(): string", "function f@(a?: 1): string", "function f@(): string | undefined"],
    ["function f@(a: readonly 1[]): 1", "function f@(a: readonly (1 | 2)[]): 1", "function f@(a: 1[]): 1"],
    ["function f@(): Promise<{ a: 1 }[]>", "function f@(): Promise<{ a: 1; b: 2 }[]>", "function f@(): { a: 1 }[]"],
    [`type X@ = { a?: 1 }${takes}`, `interface X@ { a?: 1; b?: 2 }${takes}`, `type X@ = { a?: 1; b: 2 }${takes}`],
    ["function f@(a: { b?: 1 }): void", `type X@ = { b?: 1; c?: 2 }${takes}`, `type X@ = { c?: 2 }${takes}`],
    ["interface X@ { a: 1[] }", "interface X@ { a: 1[]; b: 2 }", "interface X@ { a?: 1[] }"],
    ["interface X@ { a: 1 }", "interface X@ extends Y@ {}; export interface Y@ { a: 1 }", "type X@ = { a: 1 | null }"],
    ["interface X@ { a: 1 }", "type X@ = Y@; export interface Y@ { a: 1 }", "interface Y@ { a: 1 }"],
    ['type X@ = "a" | "b"', 'type X@ = "c" | "b" | "a"', 'type X@ = "a" | "c"'],
    ["class X@ { a(): void }", "class X@ { a(): void; b(): void }", "class X@ { static a(): void }"],
    ["class X@ { a: 1 }", "class X@ { get a(): 1; set a(b: 1); #b: 2 }", "class X@ { readonly a: 1 }"],
    ["const a@: (b: 1) => void", "const a@: (c: 1) => void", "const a@: (b: 2) => void"],
  ];
  const [before, safe, unsafe] = await Promise.all([0, 1, 2].map((column) => {
    const source = rows.map((row, index) => `export ${row[column].replaceAll("@", `${index}`)};`).join("\n");
    Deno.writeTextFileSync(files.path(`${column}.d.ts`), source);
    Deno.writeTextFileSync(files.path(`inner${column}.ts`), `export * from "./${column}.d.ts";`);
    Deno.writeTextFileSync(files.path(`mod${column}.ts`), `export * as space from "./inner${column}.ts";`);
    return exportPromises(files.path(`mod${column}.ts`), column > 0);
  }));
  assert.deepEqual(broken(before, safe), []);
  const caught = broken(before, unsafe).map((line) => Number(/\d+/.exec(line)![0]));
  assert.deepEqual(rows.filter((_, index) => !caught.includes(index)), []);
});

Deno.test("a flag may be added, but not removed or changed", () => {
  const flags = (...options: string[]) =>
    commandPromises(options.reduce((command, flag) => command.option(flag), new Command("x")));
  assert.deepEqual(broken(flags("--a"), flags("-a, --a", "--b <n>")), []);
  assert.deepEqual(broken(flags("--a", "--b"), flags("--a <n>")), ["billet x --a", "billet x --b"]);
});

Deno.test("a Tcl command or variable may be added, but not removed", async () => {
  const released = promised().filter((line) => /^tcl (command|variable) /.test(line));
  const kept = await tclPromises("proc extra {} {}; rename killtree {}; unset M_PI");
  assert.deepEqual(broken(released, kept), ["tcl command killtree", "tcl variable M_PI"]);
});

Deno.test("a Tcl command's flag or subcommand may be added, but not removed", () => {
  const promises = (takes: string, ...names: string[]) => {
    const methods = Object.fromEntries(names.map((name) => [name, method(takes, () => {})]));
    return [
      ...grammarPromises({
        commands: [command(`x ${takes}`, { run() {} }), {
          name: "y",
          ...subcommands(() => 0, methods),
        }],
      }),
    ];
  };
  const before = promises("[-a] [-b]", "get", "set");
  assert.deepEqual(broken(before, promises("[-a|-c] [-b]", "get", "set", "put")), []);
  assert.deepEqual(broken(before, promises("[-a] [-b]", "get")), [
    "tcl y takes set",
    "tcl y takes set -a",
    "tcl y takes set -b",
  ]);
  assert.deepEqual(broken(before, promises("[-a]", "get", "set")), [
    "tcl x takes -b",
    "tcl y takes get -b",
    "tcl y takes set -b",
  ]);
});

Deno.test("a JSON key may be added, but not removed or given another type", () => {
  const keys = (value: unknown) => keyPromises("$", value);
  const before = { a: 1, rows: [{ b: "x", c: null }] };
  assert.deepEqual(broken(keys(before), keys({ a: 2, d: 1, rows: [{ b: "y", c: 1, e: 1 }] })), []);
  assert.deepEqual(broken(keys(before), keys({ a: "1", rows: [{ b: "x" }] })), [
    "$.a: number",
    "$.rows[].c is present",
  ]);
});
