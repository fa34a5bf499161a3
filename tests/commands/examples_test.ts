import assert from "node:assert/strict";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

Deno.test("the bracket script runs, and its work is in the file", async () => {
  using files = scratch();
  const mged = (...command: string[]) => billet(["mged", "-c", files.path("bracket.g"), ...command]);
  const { code, stdout, stderr } = await mged("source", `${ROOT}docs/examples/bracket.tcl`);
  assert.deepEqual([code, stderr], [0, ""]);
  assert.match(stdout, /\tu other\.r\/R\nX Length: 4 in\nY Length: 4 in\n/);
  assert.equal((await mged("get", "other.r", "GIFTmater")).stdout, "2\n");
});

Deno.test("the hollow can weighs what its dimensions say", async () => {
  const args = ["run", "-A", "-c", `${ROOT}deno.json`, `${ROOT}docs/examples/hollow_can.ts`];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
  const grams = 2.7e-3 * Math.PI * (33 ** 2 * 120 - 32.9 ** 2 * 119.5);
  assert.equal(new TextDecoder().decode(stdout), `${grams.toFixed(1)} g of Aluminium\n`);
});
