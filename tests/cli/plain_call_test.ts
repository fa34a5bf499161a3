import assert from "node:assert/strict";
import { loadSubcommand, SUBCOMMANDS } from "../../cli/subcommands.ts";
import type { Command } from "../../cli/support/command.ts";
import { declare } from "../../cli/support/commander.ts";
import { plainCall } from "../../cli/support/plain_call.ts";
import { seeded } from "../database/support.ts";

const VALUES = ["2", "-3", "0.5in", "1,2,3", "1/2", "a.g", "x y", "", "-", "--", "-h", "--json", "=", "a=b"];

/** What Commander gives the action, or nothing if it refuses. */
async function commandersCall(command: Command, words: string[]) {
  let given;
  command.action((...values) => given = values);
  const silent = { writeOut() {}, writeErr() {} };
  await declare(command).exitOverride().configureOutput(silent).parseAsync(words, { from: "user" }).catch(() => {});
  return given;
}

Deno.test("a command line that is read without Commander means what it does to Commander", async () => {
  const below = seeded(7);
  const any = <T>(items: readonly T[]) => items[below(items.length)];
  let answered = 0;
  for (const { name } of SUBCOMMANDS) {
    const command = (await loadSubcommand(name))!;
    const flags = ["--nonsense", ...command.flags.flatMap(({ usage }) => usage.match(/(?<![\w<])-[\w-]+/g) ?? [])];
    const forms = [() => [any(VALUES)], () => ["a.g"], () => [any(flags)], () => [any(flags), any(VALUES)]];
    forms.push(() => [`${any(flags)}=${any(VALUES)}`], () => [any(flags) + any(VALUES)]);
    for (let round = 0; round < 600; round++) {
      const words = Array.from({ length: below(5) }, () => any(forms)()).flat();
      const plain = plainCall(command, words);
      if (!plain) continue;
      assert.deepEqual(plain, await commandersCall(command, words), JSON.stringify([name, ...words]));
      answered++;
    }
  }
  assert.ok(answered > 1000, `only ${answered} were answered`);
});

Deno.test("everyday command lines need no Commander", async () => {
  const lines = [
    "voxelize m.g all --cells=1024 --detail 2 -o a.npy -o b.png",
    "rt -B -s2048 -P2 -a -35 -o a.pix m.g all",
    "search m.g / -name s* -type ell",
    "mged -c m.g source steps.tcl",
    "mass m.g --json",
    "info m.g",
  ];
  for (const [name, ...words] of lines.map((line) => line.split(" "))) {
    assert.ok(plainCall((await loadSubcommand(name))!, words), name);
  }
});
