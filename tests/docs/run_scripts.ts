/**
 * Runs the manual's TypeScript and Tcl examples, each in its own folder, and prints a line for each that fails.
 * `examples_test.ts` starts it, because a working folder and a screen belong to a whole process.
 */
import assert from "node:assert/strict";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { Database, Shell } from "../../mod.ts";

/** Names such as `buffer1` count up through a process. */
const unnumbered = (text: string): string => text.replace(/(?<=[a-z])\d+/g, "");

/** Runs Tcl on `truck.g`. A script that starts with a `%` prompt is a command and the result that it must give. */
async function runTcl(script: string): Promise<void> {
  using database = await Database.open("truck.g");
  const warnings: string[] = [];
  await using shell = await Shell.open({ database, onOutput: (text, to) => to === "stderr" && warnings.push(text) });
  const [, command = script, expected] = /^% (.*)\n(.*)\n$/.exec(script) ?? [];
  const result = await shell.evaluate(command);
  if (expected !== undefined) assert.equal(unnumbered(result), unnumbered(expected));
  assert.deepEqual(warnings.filter((text) => !text.startsWith("Panels are at ")), []);
}

console.log = () => {};
for (const script of Deno.args) {
  Deno.chdir(dirname(script));
  try {
    await (script.endsWith(".tcl") ? runTcl(Deno.readTextFileSync(script)) : import(pathToFileURL(script).href));
  } catch (error) {
    console.error(`${script}: ${error}`);
    Deno.exitCode = 1;
  }
}
// Some examples leave a server running.
Deno.exit();
