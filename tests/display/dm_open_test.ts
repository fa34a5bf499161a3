import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { Shell } from "../../api/shell/mod.ts";
import { billet } from "../support/billet.ts";
import { connectFramebuffer } from "../support/framebuffer_client.ts";
import { decodePng, findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { until } from "../support/xvfb.ts";

/** Runs a script that draws on `.d`, and returns its pixels. */
async function pixelsAfter(shell: Shell, script: string) {
  using folder = scratch();
  await shell.evaluate(script);
  await shell.call(".d", "png", folder.path("frame.png"));
  return decodePng(Deno.readFileSync(folder.path("frame.png")));
}

Deno.test("options set the size and run the init proc; displays are listed until they close", async () => {
  await using shell = await Shell.open();
  await shell.evaluate("proc init {name} { $name bg {1 2 3} }");
  assert.equal(await shell.evaluate("dm_open {.a b} null -W 300 -N 200 -i init"), ".a b");
  assert.equal(await shell.evaluate("list [{.a b} size] [{.a b} get_aspect] [{.a b} bg]"), "{300 200} 1.5 {1 2 3}");
  assert.equal(await shell.evaluate("dm_open .b ogl -t 0 -S 40; dm_open .c nu; .b size"), "40 40");
  assert.equal(await shell.evaluate("dm_open"), "{.a b} .b .c");
  assert.equal(
    await shell.evaluate(".b close; rename .c {}; destroy {.a b} .gone; list [dm_open] [info commands .*]"),
    "{} {}",
  );
});

Deno.test("every setting reads back", async () => {
  const printed: string[] = [];
  await using shell = await Shell.open({ onOutput: (text) => printed.push(text) });
  await shell.evaluate("dm_open .d null");
  const modes = ["light", "linestyle", "perspective", "zbuffer", "zclip"].map((name) => [name, "0", "1"]);
  const settings = [
    ["bg", "0 0 0", "{1 2 3}"],
    ["fg", "255 0 0", "4 5 6"],
    ["bounds", "-2048 2047 -2048 2047 -2048 2047", "-1 1 -2 2 -3 3.5"],
    ["linewidth", "1", "3"],
    ["size", "512 512", "30 20"],
    ...modes,
    ["debug", "0", "1"],
  ];
  for (const [method, first, changed] of settings) {
    assert.equal(await shell.evaluate(`.d ${method}`), first);
    assert.equal(await shell.evaluate(`.d ${method} ${changed}; .d ${method}`), changed.replace(/[{}]/g, ""));
  }
  assert.equal(printed.join(""), ".d debug\n");
});

Deno.test("vector lists are drawn through loadmat, with depth and light", async () => {
  await using shell = await Shell.open();
  await shell.evaluate(`
    dm_open .d offscreen -s 100
    proc square {z} { list {2 0 0 1} "3 -1 -1 $z" "4 1 -1 $z" "4 1 1 $z" "4 -1 1 $z" "5 -1 -1 $z" }`);
  const image = await pixelsAfter(
    shell,
    `.d drawBegin; .d zbuffer 1; .d light 1
    .d loadmat {1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 2}
    .d drawVList [square 1]
    .d fg 0 255 0; .d drawVList [square 0]
    .d normal; .d fg 0 0 255; .d drawVList {{0 -1 0.01 0} {1 1 0.01 0} {12 0.91 0.91 0}}
    .d fg 9 9 9; .d drawPoint -0.91 0.91
    .d fg 255 255 255; .d drawString Text -1 -0.9 0 0
    .d drawEnd; .d flush; .d sync; .d configure`,
  );
  assert.equal(findPixels(image, (red, green) => red > 200 && red < 255 && green === 0).count, 2500);
  assert.equal(findPixels(image, [0, 0, 255]).count, 51);
  assert.deepEqual(pixelAt(image, 4, 4), [9, 9, 9]);
  assert.ok(findPixels(image, (red, green) => red > 100 && green === red).top > 80);
  assert.equal(findPixels(await pixelsAfter(shell, ".d bg {5 5 5}; .d clear"), [5, 5, 5]).count, 10_000);
});

Deno.test("drawGeom and drawSList draw objects and paths of the open database", async () => {
  using database = Database.inMemory();
  database.put("ball", { type: "ell", center: [0, 0, 0], a: [0.5, 0, 0], b: [0, 0.5, 0], c: [0, 0, 0.5] });
  database.put("ball.r", { type: "comb", region: true, color: [0, 255, 0], members: [{ name: "ball" }] });
  await using shell = await Shell.open({ database });
  await shell.evaluate("dm_open .d offscreen -s 100; .d fg 0 0 255");
  for (const [call, color] of [["drawGeom ball", [0, 0, 255]], ["drawSList {/ball.r/ball}", [0, 255, 0]]] as const) {
    const { left, right } = findPixels(await pixelsAfter(shell, `.d drawBegin; .d ${call}; .d drawEnd`), color);
    assert.ok(Math.abs(left - 25) <= 1 && Math.abs(right - 75) <= 1, `${call}: ${left} to ${right}`);
  }
  await assert.rejects(shell.evaluate(".d drawGeom nothing"), /nothing/);
});

Deno.test("observers hear of a client's pixels, and refreshfb shows them", async () => {
  await using shell = await Shell.open();
  const taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  await shell.evaluate(`
    dm_open .d offscreen -s 4
    proc watcher {args} { set ::heard $args }
    .d observer attach watcher
    .d observer attach painter {.d refreshfb; set painted 1}
    .d observer attach quitter {set wrong 1}
    .d observer detach quitter`);
  assert.equal(await shell.evaluate("list [.d listen] [.d observer show]"), "-1 {watcher painter}");
  const port = Number(await shell.call(".d", "listen", taken.addr.port));
  taken.close();
  assert.ok(port > taken.addr.port);
  const client = await connectFramebuffer(port);
  await client.ask(3, [], [0, 80, 0]);
  client.close();
  await until("the observers", async () => await shell.evaluate("update; info exists painted") === "1");
  assert.equal(await shell.evaluate("list $heard [info exists wrong] [.d listen -1]"), "{update .d} 0 -1");
  assert.equal(findPixels(await pixelsAfter(shell, ""), [0, 80, 0]).count, 16);
});

Deno.test("mistakes name their cause and leave nothing open", async () => {
  await using shell = await Shell.open();
  await shell.evaluate("dm_open .d null");
  const mistakes: [string, RegExp][] = [
    ["dm_open .d null", /already/],
    ["dm_open set null", /already/],
    ["dm_open .e vr", /unknown display type "vr"/],
    ["dm_open .e null -S 0", /1 to 8192/],
    ["dm_open .e null -q", /unknown option -q/],
    ["dm_open .e null -i {error oops}", /oops/],
    ["dm_open .e plot", /output file/],
    [".d toString", /bad subcommand "toString"/],
    [".d drawLine 1 2 3", /x1 y1 x2 y2 takes 4 numbers, not 3/],
    [".d drawLine", /Usage: .d drawLine x1 y1 x2 y2/],
    [".d fg {300 0 0}", /0 to 255/],
    [".d drawVList 140737488355328", /\{command x y z\}/],
    [".d observer detach nobody", /no observer "nobody"/],
    ["pack .e", /no display is named ".e"/],
    ["pack .d", /null display has no window/],
  ];
  for (const [script, message] of mistakes) await assert.rejects(shell.evaluate(script), message);
  assert.equal(await shell.evaluate("dm_open"), ".d");
});

Deno.test("with no screen or no adapter, the error says what to use", async () => {
  using folder = scratch();
  const run = async (script: string, env: Record<string, string>) => {
    Deno.writeTextFileSync(folder.path("script.tcl"), script);
    return await billet(["run", folder.path("script.tcl")], { env: { DISPLAY: "", ...env } });
  };
  const headless = await run("dm_open .d X", {});
  assert.equal(headless.code, 1);
  assert.match(headless.stderr, /set DISPLAY .* or draw off screen/);
  const driverless = await run("puts [dm_open .n null]; dm_open .d offscreen", {
    DENO_WEBGPU_BACKEND: "vulkan",
    VK_ICD_FILENAMES: folder.path("none.json"),
    VK_DRIVER_FILES: folder.path("none.json"),
  });
  assert.deepEqual([driverless.code, driverless.stdout], [1, ".n\n"]);
  assert.match(driverless.stderr, /no WebGPU adapter: install .*mesa-vulkan-drivers/);
});
