import assert from "node:assert/strict";
import { Command } from "npm:commander@14.0.2";
import { apiPromises, commandPromises, publicSurface, SNAPSHOT } from "../../tools/public_surface.ts";
import { scratch } from "../support/scratch.ts";

function broken(before: Iterable<string>, after: Iterable<string>): string[] {
  return [...new Set(before).difference(new Set(after))];
}

Deno.test("the public API and the flags keep every promise in the snapshot", async () => {
  const lost = broken(Deno.readTextFileSync(SNAPSHOT).trim().split(/\r?\n/), await publicSurface());
  assert.deepEqual(lost, [], `these no longer hold; if that is meant, run \`deno task snapshot\`:\n${lost.join("\n")}`);
});

Deno.test("the snapshot allows additions and catches breaks", async () => {
  using files = scratch();
  // Each row is a declaration, a change that is safe, and one that is not.
  const rows = [
    [
      "function f(a: string): void {}",
      "function f(b: string | number, c = 1): void {}",
      "function f(a: string, b: number): void {}",
    ],
    ["function f(): string {}", "function f(a?: 1): string {}", "function f(): string | undefined {}"],
    ["interface XOptions { a?: 1 }", "interface XOptions { a?: 1; b?: 2 }", "interface XOptions { a?: 1; b: 2 }"],
    ["interface X { a: 1[] }", "interface X { a: 1[]; b: 2 }", "interface X { a?: 1[] }"],
    ['type X = "a" | "b"', 'type X = "c" | "b" | "a"', 'type X = "a" | "c"'],
    ["class X { a(): void {} }", "class X { a(): void {} b(): void {} }", "class X { static a(): void {} }"],
    ["class X { a: 1 }", "class X { a: 1; #b: 2 }", "class X { readonly a: 1 }"],
    ["const a: (b: 1) => void", "const a: (c: 1) => void", "const a: (b: 2) => void"],
  ];
  const [before, safe, unsafe] = await Promise.all([0, 1, 2].map((column) => {
    const source = rows.map((row, index) =>
      `export declare namespace N${index} { export ${row[column].replaceAll(" {}", ";")} }`
    );
    Deno.writeTextFileSync(files.path(`${column}.ts`), source.join("\n"));
    return apiPromises(files.path(`${column}.ts`));
  }));
  assert.deepEqual(broken(before, safe), []);
  assert.equal(new Set(broken(before, unsafe).map((line) => /N\d+/.exec(line)![0])).size, rows.length);

  const flags = (...options: string[]) =>
    commandPromises(options.reduce((command, flag) => command.option(flag), new Command("x")));
  assert.deepEqual(broken(flags("--a"), flags("-a, --a", "--b <n>")), []);
  assert.deepEqual(broken(flags("--a", "--b"), flags("--a <n>")), ["billet x --a", "billet x --b"]);
});
