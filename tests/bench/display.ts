/**
 * Frames a second while a wireframe turns off screen.
 *
 *     deno run -A tests/bench/display.ts [FILE OBJECT]
 */
import { Database, DisplayManager, Drawable, View } from "../../mod.ts";
import { wireframeLines } from "../../api/display/wireframe_lines.ts";
import { MODELS } from "./process_timing.ts";

const SIZE = { width: 1024, height: 768 };
const SECONDS = 3;
const [path = `${MODELS}/havoc.g`, object = "havoc"] = Deno.args;

/** The rate of `frame`, after one call that is not timed. */
async function rateOf(frame: (index: number) => Promise<unknown>): Promise<string> {
  await frame(0);
  const start = performance.now();
  let frames = 0;
  while (performance.now() - start < 1000 * SECONDS) await frame(++frames);
  return (1000 * frames / (performance.now() - start)).toFixed(1);
}

using db = await Database.open(path, { readOnly: true });
using wires = new Drawable(wireframeLines(db.wireframe([object]), ({ color }) => color ?? [255, 0, 0]));
using scene = db.scene([object]);
using display = await DisplayManager.open(SIZE);
const view = new View();
const { min, max } = scene.bounds;
view.center = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2];
view.size = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]);

function turn(index: number): void {
  view.aet = [3 * index, 25, 0];
  display.drawBegin();
  display.zbuffer = true;
  display.loadMatrix(view.modelToView);
  display.draw(wires);
  display.drawEnd();
}

const adapter = display.gpu!.adapter.info.description;
console.log(`${object}: ${wires.vertexCount / 2} lines at ${SIZE.width} × ${SIZE.height} on ${adapter}\n`);
console.log("| Case | Frames a second |\n|---|--:|");
console.log(`| Wireframe, off screen | ${await rateOf((index) => (turn(index), display.sync()))} |`);
console.log(`| The same, read back | ${await rateOf((index) => (turn(index), display.readPixels()))} |`);
display.antialias = true;
console.log(`| Antialiased wireframe | ${await rateOf((index) => (turn(index), display.sync()))} |`);
