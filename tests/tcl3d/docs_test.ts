import assert from "node:assert/strict";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { billet, ROOT } from "../support/billet.ts";
import { findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { run } from "./helpers.ts";

Deno.test("the reference names real exports", async () => {
  const named = [...(await Deno.readTextFile(`${ROOT}docs/commands.md`)).matchAll(/`tcl3d\.(\w+)`/g)].map(([, name]) =>
    name
  );
  assert.ok(named.includes("degreesToRadians"));
  assert.deepEqual(named.filter((name) => !(name in tcl3d)), []);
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
