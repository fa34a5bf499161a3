import assert from "node:assert/strict";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { billet, ROOT } from "../support/billet.ts";
import { findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { run } from "./helpers.ts";
import { COMMANDS, PAGE } from "./reference.ts";

Deno.test("the reference has one row for each command, and names real exports", async () => {
  const table = (await Deno.readTextFile(PAGE)).split("## Reference")[1];
  const rows = [...table.matchAll(/^\| `([\w:]+)/gm)].map(([, name]) => name);
  assert.deepEqual(rows.sort(), COMMANDS.map(({ name }) => name).sort(), "run tests/tcl3d/reference.ts");
  assert.deepEqual(COMMANDS.filter(({ typed }) => typed && !(typed in tcl3d)), []);
});

Deno.test("the Tcl3D example runs", async () => {
  using folder = scratch();
  const { stderr } = await billet(["run", `${ROOT}docs/examples/trackball.tcl`, "offscreen"], { cwd: folder.folder });
  assert.equal(stderr, "");
  const photo = tcl3d.colorPhoto(await tcl3d.readPhoto(folder.path("cube.png")), 4);
  assert.ok(findPixels(photo, (red, _, blue) => red > 200 && blue < 100).count > 100);
  assert.ok(findPixels(photo, (red, _, blue) => red < 100 && blue > 200).count > 100);
  assert.match(await run("pdfinfo", [folder.path("cube.pdf")]), /Title: +A cube/);
});
