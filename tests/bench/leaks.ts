/**
 * Opens, uses and closes each kind of native object many times, and prints the process's resident memory on the way.
 *
 *     deno run -A tests/bench/leaks.ts [ROUNDS]
 */
import { buildValve } from "../../docs/examples/models/valve.ts";
import { Database, DisplayManager, Drawable } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";

const ROUNDS = Number(Deno.args[0] ?? 10_000);
const MARKS = [0.1, 0.25, 0.5, 0.75, 1].map((share) => Math.ceil(share * ROUNDS));
/** V8 would otherwise enlarge its space for new objects in steps, which look like a leak. */
const V8_FLAGS = "--v8-flags=--expose-gc,--max-semi-space-size=1";

/** Each makes what its rounds share, in a folder, and returns one round. */
const SUBJECTS: Record<string, (model: string) => Promise<() => Promise<unknown> | unknown>> = {
  "Database: open, search": (model) =>
    Promise.resolve(async () => {
      using db = await Database.open(model);
      db.search("-type region");
    }),
  "Scene: prepare, shoot, voxelize": async (model) => {
    const db = await Database.open(model, { readOnly: true });
    return async () => {
      using scene = db.scene("valve");
      scene.shoot([0, 0, 1000], [0, 0, -1]);
      await scene.voxelize({ cells: 8, conservative: true });
    };
  },
  "Display manager: draw, read back": () =>
    Promise.resolve(async () => {
      using display = await DisplayManager.open({ width: 64, height: 64 });
      using face = new Drawable({ kind: "triangles", positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0] });
      display.drawBegin();
      display.draw(face);
      display.drawString("text", 0, 0);
      display.drawEnd();
      await display.readPixels();
    }),
};

/** Prints one subject's row. It has a process to itself, so that no other's garbage hides its growth. */
async function measure(name: string): Promise<void> {
  using files = scratch();
  const model = files.path("valve.g");
  {
    using db = await Database.create(model);
    buildValve(db);
  }
  const round = await SUBJECTS[name](model);
  const resident: number[] = [];
  for (let done = 1; done <= ROUNDS; done++) {
    await round();
    if (!MARKS.includes(done)) continue;
    (globalThis as { gc?: () => void }).gc?.();
    resident.push(Deno.memoryUsage().rss / 1e6);
  }
  console.log(`| ${name} | ${resident.map((megabytes) => megabytes.toFixed(0)).join(" | ")} |`);
}

if (Deno.args[1]) {
  await measure(Deno.args[1]);
} else {
  console.log(`| Resident MB after round | ${MARKS.join(" | ")} |\n| --- |${" ---: |".repeat(MARKS.length)}`);
  for (const name of Object.keys(SUBJECTS)) {
    const args = ["run", "-A", V8_FLAGS, import.meta.url, `${ROUNDS}`, name];
    if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exitCode = 1;
  }
}
