import assert from "node:assert/strict";
import { fuzz } from "./fuzzer.ts";
import { TARGETS } from "./targets.ts";

const ROUNDS = 300;
const some = (done: number) => done < ROUNDS;

Deno.test("the fuzzer reports a crash with its input, in a command too", async () => {
  const seeds = ["[1]"];
  await assert.rejects(fuzz({ seeds, read: ({ text }) => JSON.parse(text) }, 1, some), /SyntaxError.*for the input '/s);
  const inCommand = fuzz(
    {
      seeds,
      read({ text }, { shell }) {
        shell.register({ name: "crash", run: () => JSON.parse(text) });
        return shell.call("crash");
      },
    },
    1,
    some,
  );
  await assert.rejects(inCommand, /JSON.*for the input '/s);
});

for (const [name, target] of Object.entries(TARGETS)) {
  Deno.test(`damaged input is read, or refused with a reason: ${name}`, async () => {
    const { accepted, refused } = await fuzz(target, 1, some);
    assert.ok(accepted > 0 && (refused > 0 || target.takesAll), `${accepted} accepted, ${refused} refused`);
  });
}
