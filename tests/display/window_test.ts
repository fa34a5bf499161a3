import assert from "node:assert/strict";
import { findPixels, pixelAt } from "../support/pixels.ts";
import { BILLET, billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { onScreen, until, xvfb } from "../support/xvfb.ts";

const YELLOW = [255, 255, 0], BLUE = [0, 0, 90];

Deno.test("the manual's example shows two yellow diagonals in a window", async () => {
  await using x = await xvfb();
  await using mged = onScreen(x.display, [...BILLET, "mged"]);
  await mged.type(`dm_open .d X -t 0 -s 400
    pack .d -expand yes -fill both
    .d drawBegin
    .d fg "255 255 0"
    .d drawLine -1 1 1 -1
    .d drawLine -1 -1 1 1
    .d drawEnd`);
  await until("the diagonals", () => findPixels(x.screen(), YELLOW).count === 800);
  assert.deepEqual([pixelAt(x.screen(), 100, 100), pixelAt(x.screen(), 299, 100)], [YELLOW, YELLOW]);
  assert.equal(mged.output(), ".d\n");

  await mged.type("pack forget .d");
  await until("the window to go", () => findPixels(x.screen(), YELLOW).count === 0);
  await mged.type(".d size 200 200; pack .d");
  await until("a smaller window", () => findPixels(x.screen(), YELLOW).count === 400);
});

Deno.test("a window reports the mouse, the keys and its size, and closes", async () => {
  await using x = await xvfb();
  using folder = scratch();
  Deno.writeTextFileSync(
    folder.path("window.ts"),
    `import { DisplayManager } from ${JSON.stringify(new URL("../../api/display/mod.ts", import.meta.url))};
    const display = await DisplayManager.open({ type: "window", width: 200, height: 100, display: "${x.display}" });
    display.on("input", ({ type, button, key, steps, x, y, shift }) => {
      console.log([type, button ?? key ?? steps, x, y, shift].join(" "));
      if (type === "keydown" && (key === "F11" || key === "Escape")) display.setFullScreen(key === "F11");
      if (type === "keyup" && key === "q") display.close();
    });
    display.background = [${BLUE}];
    display.clear();`,
  );
  await using program = onScreen("", ["run", "-A", "-c", `${ROOT}deno.json`, folder.path("window.ts")]);
  const covers = (pixels: number) => until(`${pixels} pixels`, () => findPixels(x.screen(), BLUE).count === pixels);
  await covers(200 * 100);
  const window = await x.xdotool("search --name Billet");
  await x.xdotool(`windowfocus --sync ${window} mousemove 20 30 click 3 click 5 key Left key shift+a`);
  const expected = ["press right", "release right", "wheel -1", "keydown ArrowLeft"].map((event) =>
    `${event} 20 30 false`
  );
  for (const line of [...expected, "keydown A 20 30 true"]) await until(line, () => program.output().includes(line));

  await x.xdotool(`windowsize ${window} 300 250`);
  await covers(300 * 250);
  await x.xdotool("key F11");
  await covers(800 * 600);
  await x.xdotool("key Escape");
  await covers(300 * 250);
  await x.xdotool("key q");
  assert.equal((await program.status).code, 0);
});

Deno.test("a display that cannot be reached is an error, and the next try may succeed", async () => {
  await using x = await xvfb();
  using folder = scratch();
  Deno.writeTextFileSync(
    folder.path("script.tcl"),
    `catch {dm_open .d X -d nonsense} why; puts $why
    puts [dm_open .d X -S 50 -d ${x.display}]`,
  );
  const { code, stdout } = await billet(["run", folder.path("script.tcl")], { env: { DISPLAY: "" } });
  assert.match(stdout, /cannot connect to the display "nonsense".*\n\.d\n$/);
  assert.equal(code, 0);
});
