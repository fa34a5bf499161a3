import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { formatList, parseList, Shell } from "../../api/shell/mod.ts";
import { seededFractions } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";

/** A shell on an empty database, after `script`. `$dir` is a scratch folder. */
export async function mged(script = "") {
  const db = Database.inMemory(), files = scratch(), warnings: string[] = [];
  const shell = await Shell.open({ database: db, onOutput: (text) => void warnings.push(text) });
  await shell.evaluate(`${formatList(["set", "dir", files.folder])}\n${script}`);
  const run = (text: string) => shell.evaluate(text);
  return {
    db,
    shell,
    warnings,
    path: files.path,
    run,
    /** The words of the result, whatever its spacing and braces. */
    words: async (text: string) => (await run(text)).split(/[\s{}]+/).filter(Boolean).join(" "),
    list: async (text: string) => parseList(await run(text)),
    /** Runs a command, answering its questions in turn, and returns the questions. */
    async answering(text: string, answers: string[]) {
      const questions: string[] = [];
      await shell.evaluate(text, { ask: (question) => Promise.resolve(answers[questions.push(question) - 1]) });
      return questions;
    },
    /** Asserts that a command fails with this message, and changes nothing. */
    async refuses(text: string, message: RegExp) {
      const before = snapshot(db);
      await assert.rejects(run(text), message);
      assert.deepEqual(snapshot(db), before);
    },
    async [Symbol.asyncDispose]() {
      await shell.close();
      db.close();
      files[Symbol.dispose]();
    },
  };
}

export function snapshot(db: Database) {
  return db.list({ hidden: true }).map((name) => [name, db.getRaw(name)]);
}

/** Compares numbers, or nested arrays of them. */
export function assertClose(actual: unknown, expected: unknown, tolerance = 1e-9) {
  const [a, b] = [actual, expected].map((value) => [value].flat(5) as number[]);
  const close = a.length === b.length &&
    b.every((want, at) => Math.abs(a[at] - want) <= tolerance * Math.max(1, Math.abs(want)));
  assert.ok(close, `${JSON.stringify(actual)} is not close to ${JSON.stringify(expected)}`);
}

/** Where some seeded rays enter and leave an object. They must not all miss. */
export function rayStretches(db: Database, name: string, reach = 40) {
  using scene = db.scene([name], { strict: true });
  const next = seededFractions(7),
    point = () => [0, 0, 0].map(() => (2 * next() - 1) * reach) as [number, number, number];
  const stretches = Array.from({ length: 400 }, () => {
    const [from, to] = [point(), point()];
    return scene.shoot(from, [to[0] / 4 - from[0], to[1] / 4 - from[1], to[2] / 4 - from[2]]).flatMap((
      hit,
    ) => [hit.in, hit.out]);
  }).flat();
  assert.ok(stretches.length > 20, `few rays hit ${name}`);
  return stretches;
}
