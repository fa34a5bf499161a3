/**
 * Draws the pictures of the manual.
 *
 *     deno run -A docs/examples/gallery.ts docs/images
 *
 * A second argument scales them.
 */
import { Database, type RenderOptions } from "../../mod.ts";
import { buildBlocks } from "./models/blocks.ts";
import { placed } from "./models/parts.ts";
import { buildShaders } from "./models/shaders.ts";
import { buildSolids } from "./models/solids.ts";
import { buildStudio } from "./models/studio.ts";
import { buildCutaway, buildValve } from "./models/valve.ts";

const [folder = ".", scale = "1"] = Deno.args;
const WHITE = [255, 255, 255] as const;
const ROWS: RenderOptions = {
  width: 1000,
  height: 420,
  camera: { eye: [0, -1000, 865], direction: [0, 1000, -830], size: 1090 },
};

async function draw(db: Database, name: string, objects: string[], options: RenderOptions): Promise<void> {
  using scene = db.scene(objects, { strict: true });
  const [width, height] = [options.width ?? 360, options.height ?? 360].map((side) => Math.ceil(side * Number(scale)));
  const picture = await scene.render({ ...options, width, height });
  [...scene.warnings, ...picture.warnings].forEach((warning) => console.warn(warning));
  await picture.save(`${folder}/${name}`);
}

await Deno.mkdir(folder, { recursive: true });
{
  using db = Database.inMemory();
  buildValve(db);
  buildCutaway(db);
  await buildBlocks(db, "cutaway");
  db.put("pair", { type: "comb", members: [placed("cutaway", [-140, 0, 0], -28), placed("blocks", [140, 0, 0], -32)] });
  buildStudio(db, { floor: -76, size: 400 });
  const camera = { eye: [0, -1500, 690], direction: [0, 1500, -650], size: 700 } as const;
  await draw(db, "hero.png", ["pair", "studio"], { width: 760, height: 370, camera, perspective: 23.5, ambient: 0.5 });
  const view = { azimuth: -60, elevation: 22, background: WHITE };
  await draw(db, "cut.png", ["valve"], {
    ...view,
    cut: { normal: [0, -1, 0], distance: 0 },
    edges: "over",
    ambient: 0.7,
  });
  await draw(db, "edges.png", ["valve"], { ...view, edges: "only" });
}
{
  using db = Database.inMemory();
  buildSolids(db);
  buildStudio(db, { floor: 0, size: 800 });
  await draw(db, "solids.jpg", ["solids", "studio"], ROWS);
}
{
  using db = Database.inMemory();
  buildShaders(db);
  buildStudio(db, { floor: 0, size: 800 });
  await draw(db, "shaders.jpg", ["shaders", "studio", "sky.r"], ROWS);
}
