import assert from "node:assert/strict";
import { Database, Shell } from "../../mod.ts";

/** A shell on a database in memory, which has run `setup`. */
export async function session(setup = "") {
  const db = Database.inMemory();
  let output = "";
  const shell = await Shell.open({ database: db, onOutput: (text) => output += text });
  await shell.evaluate(setup);
  return {
    db,
    shell,
    run: (script: string) => shell.evaluate(script),
    /** Types a line, and the answers to its questions. Returns what it prints. */
    async type(line: string, ...answers: string[]) {
      output = "";
      await shell.enter(line, { ask: () => Promise.resolve(answers.shift()) });
      return output;
    },
    /** Checks the numbers in a script's result. */
    async near(script: string, expected: string, tolerance = 1e-6) {
      const result = await shell.evaluate(script);
      const [got, wanted] = [result, expected].map((text) => text.split(/[\s{}(),]+/).filter(Boolean).map(Number));
      const [a, b] = [got, wanted].map((numbers) => numbers.filter((number) => !Number.isNaN(number)));
      const close = a.length === b.length && a.every((number, index) => Math.abs(number - b[index]) <= tolerance);
      assert(close, `${script}\n  gave ${result}\n  not  ${expected}`);
    },
    fails: (script: string, message: RegExp) => assert.rejects(shell.evaluate(script), { message }, script),
    async [Symbol.asyncDispose]() {
      await shell.close();
      db.close();
    },
  };
}
