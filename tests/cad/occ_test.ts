import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { peerTest } from "../grids/support.ts";
import { assertClose } from "../scene/support.ts";
import { scratch } from "../support/scratch.ts";
import { assertStoredShapes, script } from "./support.ts";

peerTest("OCC", "Open CASCADE's IGES solids and trimmed surfaces have its volumes", async (python) => {
  using files = scratch();
  const volumes: Record<string, number> = JSON.parse(
    (await python([script("occ_files.py")], files.folder)).trim().split("\n").at(-1)!,
  );
  assert.equal(Object.keys(volumes).length, 12);
  for (const [name, volume] of Object.entries(volumes)) {
    using db = await Database.open(files.path(name));
    using scene = db.scene();
    assert.deepEqual([...db.warnings, ...scene.warnings], [], name);
    assertClose((await scene.mass({ spacing: 0.3 })).volumeMm3 / volume, 1, 0.005, name);
    await assertStoredShapes(db, {});
  }
});
