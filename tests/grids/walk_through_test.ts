import assert from "node:assert/strict";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { near, peerTest, readBack } from "./support.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/model-to-simulation.md`);

/** Runs the page's `billet` commands in a folder, and gives what each wrote to stderr. */
async function walkThrough(folder: string): Promise<string[]> {
  for (const name of ["cask.tcl", "cask.txt", "leakage.py"]) {
    Deno.copyFileSync(`${ROOT}docs/examples/${name}`, `${folder}/${name}`);
  }
  const warnings = [];
  for (const [, command] of PAGE.matchAll(/^billet (.*)$/gm)) {
    const { code, stderr } = await billet(command.split(" "), { cwd: folder });
    assert.equal(code, 0, stderr);
    warnings.push(stderr);
  }
  return warnings;
}

Deno.test("the walk-through gives a grid and a deck that have the model's mass, and its cadmium", async () => {
  using files = scratch();
  const warnings = await walkThrough(files.folder);
  assert.match(warnings[2], /Cadmium/);
  assert.equal(warnings[3], "");

  const can = (radius: number, height: number) => Math.PI * radius ** 2 * height;
  const cadmium = 8.65 * (can(8.05, 26.1) - can(8, 26));
  const mass = 7.85 * (can(15, 40) - can(13, 36)) + 11.34 * (can(13, 36) - can(8.05, 26.1)) + cadmium +
    4 / 3 * Math.PI * 7 ** 3;
  const [grid, deck] = await readBack([files.path("cask.vti"), files.path("model.xml")]);
  near(grid.fields.density.reduce((sum, value) => sum + value) / mass, 1, 0.003);
  assert.deepEqual(new Set(grid.fields.material), new Set([0, 1, 2, 3]));
  const grams = (names: RegExp) => {
    const share = (number: number) =>
      Object.entries(deck.nuclides[number]).reduce((sum, [name, part]) => sum + (names.test(name) ? part : 0), 0);
    const byNumber = Map.groupBy(deck.values, (number) => number);
    return [...byNumber].reduce(
      (sum, [number, { length }]) => sum + length * 0.5 ** 3 * deck.densities[number] * share(number),
      0,
    );
  };
  near([grams(/./) / mass, grams(/^Cd/) / cadmium], [1, 1], 0.005);
});

peerTest("OPENMC", "the voxelized cask leaks as the exact one does, and as the page says", async (python) => {
  using files = scratch();
  await walkThrough(files.folder);
  const leakage = (text: string) => Number(/^leakage (\S+)/m.exec(text)![1]);
  const exact = leakage(await python([`${ROOT}tests/grids/exact_cask.py`], files.folder));
  const voxelized = leakage(await python(["leakage.py", "model.xml"], files.folder));
  near(voxelized / exact, 1, 0.03);
  near(voxelized, leakage(PAGE), 0.005);

  const majority = "voxelize cask.g cask --size=5 --compositions cask.txt --empty=gas -o model.xml --majority";
  await billet(majority.split(" "), { cwd: files.folder });
  assert(leakage(await python(["leakage.py", "model.xml"], files.folder)) > 2 * exact);
});
