/**
 * Builds a valve, voxelizes it, weighs it and draws it.
 *
 *     ./dev demo [FOLDER]
 */
import { Database } from "../../mod.ts";
import { buildValve } from "./models/valve.ts";

const folder = Deno.args[0] ?? "demo";
const [model, grid, slices, picture] = ["valve.g", "valve.npy", "slices.png", "valve.png"].map((name) =>
  `${folder}/${name}`
);
await Deno.mkdir(folder, { recursive: true });

using db = await Database.create(model, { title: "Flanged ball valve", overwrite: true });
buildValve(db);
using scene = db.scene("valve");
const { massG } = await scene.mass();
console.log(`${model}: a ball valve of ${scene.regions.length} regions, weighing ${(massG! / 1000).toFixed(1)} kg`);

const { shape, filled } = await scene.voxelizeTo([grid, slices], { size: 2, detail: 2, field: "material" });
console.log(`${grid}: its materials in ${shape.join(" × ")} voxels of 2 mm, ${filled} of them solid`);
console.log(`${slices}: slices of that grid`);

const cut = { normal: [0, -1, 0], distance: 0 } as const;
const drawn = await scene.render({ width: 800, azimuth: -60, cut, ambient: 0.7, background: [255, 255, 255] });
await drawn.save(picture);
console.log(`${picture}: a picture of it, cut in half`);
