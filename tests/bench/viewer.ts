/**
 * The viewer in a window of its usual size: the time from starting its process to the first picture and to the finished
 * one, and frames a second while it turns in each mode.
 *
 *     deno run -A tests/bench/viewer.ts [FILE [OBJECT…]]
 *
 * With no `DISPLAY` it starts Xvfb.
 */
import { MODELS } from "./process_timing.ts";

const SECONDS = 2;
/** The first picture is the median of this many starts. */
const STARTS = 3;

/** Runs in a process of its own, and prints its figures. `start` is when that was started. */
async function measure(start: number, whole: boolean, file: string, objects: string[]): Promise<void> {
  const { openViewer } = await import("../../api/display/mod.ts");
  using viewer = await openViewer(file, { objects, shaded: true });
  const { display } = viewer;
  const frame = async (): Promise<void> => {
    const drawn = Promise.withResolvers<void>(), stop = display.on("frame", drawn.resolve);
    await drawn.promise.finally(stop);
    await display.sync();
  };
  await frame();
  const figures = [(Date.now() - start) / 1000];
  if (whole) {
    await viewer.settled();
    figures.push((Date.now() - start) / 1000);
    const turn = () => (display.inject({ type: "keydown", key: "ArrowLeft" }), frame());
    for (const keys of ["", "y", "yw", "r"]) {
      for (const key of keys) display.inject({ type: "keydown", key });
      await turn().then(turn);
      let frames = 0;
      const begun = performance.now();
      for (; performance.now() - begun < 1000 * SECONDS; frames++) await turn();
      figures.push(1000 * frames / (performance.now() - begun));
    }
  }
  console.log(JSON.stringify({ figures, adapter: display.gpu!.adapter.info.description }));
}

if (Deno.args[0] === "--measure") {
  const [, start, whole, file, ...objects] = Deno.args;
  await measure(Number(start), whole === "true", file, objects);
  Deno.exit();
}

const { xvfb } = await import("../support/xvfb.ts");
await using screen = Deno.env.get("DISPLAY") ? undefined : await xvfb(1280, 800);
const models = Deno.args.length > 0 ? [Deno.args] : [[`${MODELS}/havoc.g`, "havoc"], [`${MODELS}/step/koch_arm.step`]];
console.log("| Model | First picture, s | All meshed, s | Shaded, frames/s | Cut | Wireframe | Traced |");
console.log("|---|--:|--:|--:|--:|--:|--:|");
let adapter = "";
for (const model of models) {
  const runs: number[][] = [];
  while (runs.length < STARTS) {
    const whole = runs.length === STARTS - 1;
    const args = ["run", "-A", "--unstable-webgpu", import.meta.filename!, "--measure", `${Date.now()}`, `${whole}`];
    const env: Record<string, string> = screen ? { DISPLAY: screen.display } : {};
    const { success, stdout } = await new Deno.Command(Deno.execPath(), {
      args: [...args, ...model],
      env,
      stderr: "inherit",
    })
      .output();
    if (!success) throw new Error(`the viewer failed on ${model[0]}`);
    const result = JSON.parse(new TextDecoder().decode(stdout));
    runs.push(result.figures);
    adapter = result.adapter;
  }
  const [first, [, all, ...rates]] = [runs.map(([first]) => first).sort((a, b) => a - b)[STARTS >> 1], runs.at(-1)!];
  const cells = [first.toFixed(2), all.toFixed(2), ...rates.map((rate) => rate.toFixed(1))];
  console.log(`| ${model[0].split(/[\\/]/).at(-1)} | ${cells.join(" | ")} |`);
}
console.log(`\nOn ${adapter}`);
