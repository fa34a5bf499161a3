import assert from "node:assert/strict";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { near, readBack } from "./support.ts";

Deno.test("the commands of the walk-through give a grid that weighs what the model does, and a deck", async () => {
  using files = scratch();
  Deno.copyFileSync(`${ROOT}docs/examples/cask.tcl`, files.path("cask.tcl"));
  const page = Deno.readTextFileSync(`${ROOT}docs/model-to-simulation.md`);
  let warnings = "";
  for (const [, command] of page.matchAll(/^billet (.*)$/gm)) {
    const { code, stderr } = await billet(command.split(" "), { cwd: files.folder });
    assert.equal(code, 0, stderr);
    warnings += stderr;
  }
  assert(warnings.includes(page.match(/^billet: .*$/m)![0]), warnings);

  const [grid, deck] = await readBack([files.path("density.vti"), files.path("cask.mcnp")]);
  const { massG } = JSON.parse((await billet(["mass", "cask.g", "cask", "--json"], { cwd: files.folder })).stdout);
  near(grid.values.reduce((sum, value) => sum + value) * 0.5 ** 3 / massG, 1, 0.003);
  assert.deepEqual(deck.densities, { 1: 7.85, 2: 11.34, 3: 1 });
  const alongTheAxis = deck.values.filter((_, index) => index % (30 * 30) === 15 * 30 + 15).join("");
  assert.equal(alongTheAxis, `11${"2".repeat(5)}${"3".repeat(14)}${"0".repeat(12)}${"2".repeat(5)}110`);
});
