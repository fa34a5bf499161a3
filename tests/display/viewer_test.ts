import assert from "node:assert/strict";
import { Database, Drawable } from "../../mod.ts";
import { CoarseLines } from "../../api/view/coarse_lines.ts";
import { BILLET, billet, ROOT } from "../support/billet.ts";
import { decodePng, findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { onScreen, until, xvfb } from "../support/xvfb.ts";
import { click, greenish, model, near, open, picture, press, reddish, sphere } from "./viewer_support.ts";

Deno.test("the wireframe has every solid, and a subtracted one is dashed", async () => {
  using files = await model();
  using viewer = await open(files.file);
  near(viewer.status.size, 260);
  const image = await picture(viewer);
  near(findPixels(image, reddish).left, 30, 2);
  near(findPixels(image, greenish).left, 100, 2);
  const lines = viewer.display.record().shapes.filter((shape) => shape.type === "line" && shape.dashed);
  const reach = Math.max(...lines.flatMap((line) => "vertices" in line ? line.vertices.map(([x]) => x) : []));
  near(reach, 190, 0.5);
});

for (const [mode, key] of [["shaded", "s"], ["traced", "r"]]) {
  Deno.test(`the ${mode} picture is the evaluated model, and a cut opens it to the eye and to picks`, async () => {
    using files = await model();
    using viewer = await open(files.file, { [mode]: true });
    assert.deepEqual([viewer.status.shaded, viewer.status.traced], [true, mode === "traced"]);
    const whole = await picture(viewer);
    near(findPixels(whole, reddish).count, Math.PI * 100 ** 2, 2500);
    assert.equal(findPixels(whole, greenish).count, 0);
    click(viewer, 130, 130);
    assert.equal(viewer.status.selection, "/all/shell.r");
    press(viewer, "Escape", "x");
    near(findPixels(await picture(viewer), greenish).count, Math.PI * 30 ** 2, 250);
    click(viewer, 140, 130);
    assert.equal(viewer.status.selection, "/all/core.r");
    click(viewer, 5, 5);
    assert.equal(viewer.status.selection, undefined);
    press(viewer, "c");
    assert.equal(findPixels(await picture(viewer), greenish).count, 0);
  });

  Deno.test(`the ${mode} picture and the wireframe line up, in parallel and in perspective`, async () => {
    using files = await model();
    for (const perspective of [false, true]) {
      using viewer = await open(files.file, { perspective, objects: ["core.r"], width: 400, height: 200 });
      press(viewer, "-", "-");
      viewer.display.inject({ type: "wheel", steps: -1, x: 0, y: 0 });
      const wires = findPixels(await picture(viewer), greenish);
      press(viewer, key);
      const shaded = findPixels(await picture(viewer), greenish);
      assert.ok(wires.right + wires.left < 380 && shaded.count > 3 * wires.count);
      for (const side of ["left", "right", "top", "bottom"] as const) near(shaded[side], wires[side], 2);
    }
  });
}

Deno.test("keys, the wheel and drags move the view", async () => {
  using files = await model();
  using viewer = await open(files.file);
  const { display } = viewer;
  display.inject({ type: "press", button: "right", x: 100, y: 100 });
  display.inject({ type: "move", x: 120, y: 90 });
  display.inject({ type: "release", button: "right", x: 120, y: 90 });
  viewer.status.center.forEach((value, axis) => near(value, [0, -20, -10][axis]));
  press(viewer, "f");
  display.inject({ type: "wheel", steps: 3, x: 30, y: 130 });
  assert.ok(viewer.status.size < 200);
  near(findPixels(await picture(viewer), reddish).left, 30, 2);
  press(viewer, "ArrowLeft", "ArrowDown");
  near(viewer.status.azimuth, 15);
  near(viewer.status.elevation, 15);
  press(viewer, "3");
  assert.deepEqual([viewer.status.azimuth, viewer.status.elevation].map(Math.round), [270, 90]);
});

Deno.test("a thrown model spins until it is caught", async () => {
  using files = await model();
  using viewer = await open(files.file);
  const { display } = viewer;
  // A throw that a busy machine delays is no throw, so it is tried until one takes.
  await until("a spin", async () => {
    display.inject({ type: "press", button: "left", x: 130, y: 130 });
    display.inject({ type: "move", x: 140, y: 130 });
    display.inject({ type: "release", button: "left", x: 140, y: 130 });
    const { azimuth } = viewer.status;
    await new Promise<void>((resolve) => display.on("frame", resolve));
    return viewer.status.azimuth !== azimuth;
  });
  click(viewer, 130, 130);
  const caught = viewer.status.azimuth;
  await viewer.settled();
  assert.deepEqual([viewer.status.azimuth, viewer.status.selection], [caught, undefined]);
});

Deno.test("the toolbar, the help, the grid and the axes come and go", async () => {
  using files = await model();
  using viewer = await open(files.file, { bare: false, width: 900, height: 500 });
  const shapes = async () => (await viewer.settled(), viewer.display.record().shapes);
  const label = async (text: string) =>
    (await shapes()).filter((shape) => shape.type === "text").find((shape) => shape.text === text);
  assert.equal(await label("quit"), undefined);
  const button = (await label("Help"))!;
  click(viewer, button.x, button.y);
  assert.ok(await label("quit") && await label("Z"));
  const before = (await shapes()).length;
  press(viewer, "g");
  assert.ok((await shapes()).length < before - 100);
  press(viewer, "Escape", "a");
  assert.ok(!await label("quit") && !await label("Z"));
});

Deno.test("a changed file is reloaded under the same view, and a broken one is only reported", async () => {
  using files = await model();
  const warnings: string[] = [];
  using viewer = await open(files.file, { watch: true, onWarning: (text) => warnings.push(text) });
  {
    using db = await Database.open(files.file);
    db.put("ball30", sphere(50));
  }
  await until("the reload", () => viewer.status.message.startsWith("Reloaded"));
  near(findPixels(await picture(viewer), greenish).left, 80, 2);
  Deno.writeTextFileSync(files.path("new"), "not a model");
  Deno.renameSync(files.path("new"), files.file);
  await until("the warning", () => warnings.length > 0);
  assert.match(warnings[0], /cannot reload/);
  near(findPixels(await picture(viewer), greenish).left, 80, 2);
});

Deno.test("the slider slices a voxel grid, whose voxels can be picked", async () => {
  using files = await model();
  using db = await Database.open(files.file, { readOnly: true });
  using scene = db.scene(["all"]);
  await (await scene.voxelize({ size: 10, field: "region" })).save(files.path("balls.npy"));
  using viewer = await open(files.path("balls.npy"), { bare: false, view: "top", width: 600, height: 400 });
  const colors = async () => {
    const image = await picture(viewer);
    return [305, 375, 430].map((x) => pixelAt(image, x, 195).join());
  };
  assert.deepEqual(viewer.status.cut, { axis: "z", position: 100 });
  click(viewer, 302, 350);
  assert.deepEqual(viewer.status.cut, { axis: "z", position: 0 });
  assert.equal(new Set(await colors()).size, 3, "the core, the floor of the hollow and the shell");
  click(viewer, 305, 195);
  assert.equal(viewer.status.selection, "voxel 10 10 9");
  await viewer.settled();
  assert.ok(
    viewer.display.record().shapes.some((shape) => shape.type === "text" && shape.text.endsWith("/all/core.r")),
  );
  press(viewer, "]");
  click(viewer, 320, 195);
  assert.equal(viewer.status.selection, "voxel 11 10 10");
});

Deno.test("coarse lines are fewer, and stay within a cell of the full ones", () => {
  const count = 30_000, at = (step: number) => [100 * Math.cos(step / 1000), 100 * Math.sin(step / 1000), 0];
  const positions = Array.from({ length: count }, (_, step) => [...at(step), ...at(step + 1)]).flat();
  const full = new Drawable({
    kind: "lines",
    positions,
    colors: new Uint8Array(3 * count),
    dashed: new Uint8Array(count),
  });
  const { data, vertexCount } = new CoarseLines(full).at(2);
  const [x, y] = [0, 1].map((axis) => Array.from(data.positions).filter((_, index) => index % 3 === axis));
  const length = x.reduce(
    (sum, _, end) => end % 2 ? sum + Math.hypot(x[end] - x[end - 1], y[end] - y[end - 1]) : sum,
    0,
  );
  assert.ok(vertexCount < 1000);
  near(length, 200 * Math.PI, 30);
});

Deno.test("billet view --screenshot needs no screen, and refuses what it cannot do", async () => {
  using folder = scratch();
  const [file, png] = [folder.path("bearing.g"), folder.path("shot.png")];
  const args = ["run", "-A", `${ROOT}docs/examples/pillow_block.ts`, file];
  assert.ok((await new Deno.Command(Deno.execPath(), { args }).output()).success);
  const view = (...words: string[]) => billet(["view", file, ...words], { env: { DISPLAY: "" } });
  const shot = await view("--shaded", "--cut", "y=0in", "--view", "60,20", "--size", "200x150", "--screenshot", png);
  assert.deepEqual(shot, { code: 0, stdout: "", stderr: "" });
  const image = decodePng(Deno.readFileSync(png));
  assert.deepEqual([image.width, image.height], [200, 150]);
  assert.ok(findPixels(image, (red, _, blue) => blue > 2 * red && blue > 80).count > 200);
  assert.match((await view()).stderr, /no display .*--screenshot/);
  assert.equal((await view("--screenshot", file)).code, 2);
  assert.match((await view("--view", "sideways")).stderr, /one of iso, front/);
});

Deno.test("billet view answers a real mouse and keyboard", async () => {
  await using x = await xvfb();
  using files = await model();
  await using viewer = onScreen(x.display, [...BILLET, "view", files.file, "--size=520", "--view=front"], files.folder);
  const sees = (what: string, test: (red: ReturnType<typeof findPixels>, green: typeof red) => boolean) =>
    until(what, () => test(findPixels(x.screen(), reddish), findPixels(x.screen(), greenish)));
  await sees("the wireframe", (red) => Math.abs(red.right - 460) < 3);
  await x.xdotool(`windowfocus --sync ${await x.xdotool("search --name balls.g")} key a key s`);
  await sees("the shaded shell", (red, green) => red.count > 100_000 && green.count === 0);
  await x.xdotool("key x mousemove 260 260 click 1");
  await until("the pick", () => viewer.output() === "/all/core.r\n");
  await x.xdotool("key Escape mousemove 260 150 mousedown 3 mousemove 300 150 mouseup 3");
  await sees("the panned core", (_, green) => Math.abs(green.left - 240) < 4 && green.count > 9000);
  await x.xdotool("mousemove 300 260 click 4 click 4");
  await sees("the magnified core", (_, green) => green.count > 16_000);
  await x.xdotool("key f mousemove 20 260 mousedown 1 mousemove 260 260 mousemove 500 260");
  await sees("the back of the shell", (red, green) => green.count === 0 && red.count > 50_000);
  await x.xdotool("mouseup 1 key F2");
  await until(
    "the screenshot",
    () => [...Deno.readDirSync(files.folder)].some(({ name }) => name === "billet-view-1.png"),
  );
  await x.xdotool("key q");
  assert.equal((await viewer.status).code, 0);
});
