/** The options of the readers of other programs' files, in the API and in every subcommand. */
import assert from "node:assert/strict";
import { Database } from "../../mod.ts";
import { box, modelFile } from "../scene/support.ts";
import { billet } from "../support/billet.ts";

const TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

async function files() {
  const model = await modelFile({ cube: box([0, 0, 0], [1, 1, 1]) });
  Deno.writeTextFileSync(model.path("part.obj"), TETRAHEDRON);
  return model;
}

Deno.test("reading can be stopped, and a unit is refused by a format that has none to give", async () => {
  using model = await files();
  await assert.rejects(Database.open(model.path("part.obj"), { signal: AbortSignal.abort() }), { code: "aborted" });
  await assert.rejects(Database.open(model.file, { units: 10 }), { code: "invalid-argument", message: /take units/ });
  await assert.rejects(Database.open(model.path("new.g"), { units: 10, create: true }), { code: "not-found" });
  using editable = await Database.open(model.file, { skipUnsupported: true });
  assert.equal(editable.readOnly, false);
});

Deno.test("every subcommand that opens a model takes --units and --skip-unsupported", async () => {
  using model = await files();
  const runs: [string, string[], RegExp][] = [
    ["info", [], /0 0 0 to 10 10 10 mm/],
    ["search", ["-type", "bot"], /^part\.s$/m],
    ["mged", ["units"], /\bcm\b/],
    ["mass", [], /^volume +166\.\d* mm³/m],
    ["area", [], /\b(49\.9|50)/],
    ["overlaps", [], /no overlaps/],
    ["voxelize", ["--size=1"], /10 × 10 × 10/],
    ["convert", ["copy.g"], /^$/],
  ];
  await Promise.all(runs.map(async ([name, rest, expected]) => {
    const words = [name, "--units=cm", "--skip-unsupported", "part.obj", ...rest];
    const { code, stdout, stderr } = await billet(words, { cwd: model.folder });
    assert.equal(code, 0, `${name}: ${stderr}`);
    assert.match(stdout, expected, name);
  }));
});
