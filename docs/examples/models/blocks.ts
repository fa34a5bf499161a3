/** A model's voxels as a model, to look at. */
import { type Database, edit } from "../../../mod.ts";
import { putRegion } from "./parts.ts";

/** Builds the group `blocks`: the 4 mm voxels of `object`, as a `vol` solid for each of its regions. */
export async function buildBlocks(db: Database, object: string): Promise<void> {
  using scene = db.scene(object);
  const grid = await scene.voxelize({ size: 4, detail: 2, field: "region" });
  const [width, length, height] = grid.shape;
  const samples = { source: "object", dataName: "blocks.data", width, length, height, cellSize: grid.size } as const;
  db.put(samples.dataName, { type: "binunif", data: Uint8Array.from(grid.data) });
  const members = scene.regions.map(({ color }, index) =>
    putRegion(db, `blocks${index + 1}_.r`, {
      add: [{ type: "vol", ...samples, low: index + 1, high: index + 1, matrix: edit.translation(grid.origin) }],
      color,
      shader: "plastic {di 0.75 sp 0.1}",
    })
  );
  db.put("blocks", { type: "comb", members });
}
