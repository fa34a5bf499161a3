import assert from "node:assert/strict";
import { Shell } from "../../api/shell/mod.ts";

/** Runs a program that must succeed, and returns what it prints. */
export async function run(program: string, args: string[], options: Deno.CommandOptions = {}): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options }).output();
  const [out, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${program} failed: ${errors}${out}`);
  return out;
}

export function near(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  const [a, b] = [Array.from(actual), Array.from(expected)];
  assert.ok(a.length === b.length && a.every((value, at) => Math.abs(value - b[at]) <= tolerance), `${a} is not ${b}`);
}

/** Seeded numbers from -1 to 1. */
export function randomSource(seed: number): () => number {
  return () => (seed = seed * 48271 % 2147483647) / 2147483647 * 2 - 1;
}

/** A script, and its result or a pattern for its error. Without either, it only has to succeed. */
export type Step = [script: string, expected?: string | RegExp];

/** Runs steps in a new shell that has loaded Tcl3D, and returns what they printed. */
export async function steps(list: Step[], variables: Record<string, string> = {}): Promise<string> {
  let printed = "";
  await using shell = await Shell.open({ onOutput: (text) => void (printed += text) });
  await shell.evaluate("package require tcl3d");
  for (const variable of Object.entries(variables)) await shell.call("set", ...variable);
  for (const [script, expected] of list) {
    if (expected instanceof RegExp) await assert.rejects(shell.evaluate(script), { message: expected }, script);
    else {
      const result = await shell.evaluate(script);
      if (expected !== undefined) assert.equal(result, expected, `${script} gave ${result}, not ${expected}`);
    }
  }
  return printed;
}
