import assert from "node:assert/strict";
import {
  DisplayManager,
  type DisplayOptions,
  DRAW_WGSL,
  Drawable,
  type FramePrimitive,
} from "../../api/display/mod.ts";
import { ROOT } from "../support/billet.ts";
import { decodePng, findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";

const RED = [255, 0, 0], GREEN = [0, 255, 0], BLACK = [0, 0, 0];
/** The screen coordinate of the middle of row 49 of 100. */
const ROW = 0.01;

/** Draws one frame on a real adapter. */
async function draw(paint: (display: DisplayManager) => void, options: DisplayOptions = {}) {
  using display = await DisplayManager.open({ width: 100, height: 100, ...options });
  display.drawBegin();
  paint(display);
  display.drawEnd();
  return { ...await display.readPixels(), shapes: display.record().shapes as FramePrimitive[] };
}

/** A square about the z axis, whose z goes from `left` to `right`. */
function square(left: number, right = left, half = 0.5): Drawable {
  const corners = [[-half, -half, left], [half, -half, right], [half, half, right], [-half, half, left]];
  return new Drawable({ kind: "triangles", positions: [0, 1, 2, 0, 2, 3].flatMap((corner) => corners[corner]) });
}

Deno.test("lines and points have their width, colour and place", async () => {
  const image = await draw((display) => {
    display.background = [0, 0, 40];
    display.drawLine(-1, ROW, 1, ROW);
    display.foreground = [0, 255, 0];
    display.lineWidth = 6;
    display.drawLine(0.5, 0.2, 0.5, 0.8);
    display.foreground = [9, 9, 9];
    display.drawPoint(-0.5, -0.5);
  });
  assert.deepEqual(findPixels(image, RED), { count: 100, left: 0, right: 99, top: 49, bottom: 49 });
  assert.deepEqual(findPixels(image, GREEN), { count: 6 * 36, left: 72, right: 77, top: 7, bottom: 42 });
  assert.deepEqual(findPixels(image, [9, 9, 9]), { count: 36, left: 22, right: 27, top: 72, bottom: 77 });
  assert.deepEqual(pixelAt(image, 0, 0), [0, 0, 40]);
});

Deno.test("dashes cover half of a line: thin, wide, or made of tiny segments", async () => {
  const steps = Array.from({ length: 50 }, (_, at) => [at / 25 - 1, ROW, 0, (at + 1) / 25 - 1, ROW, 0]);
  const curve = new Drawable({ kind: "lines", positions: steps.flat(), dashed: steps.map(() => 1) });
  const straight = new Drawable({ kind: "lines", positions: [-1, ROW, 0, 1, ROW, 0] });
  for (const lineWidth of [1, 5]) {
    for (const [drawable, dashed] of [[curve, false], [straight, true]] as const) {
      const { count } = findPixels(await draw((display) => display.draw(drawable, { lineWidth, dashed })), RED);
      assert.ok(Math.abs(count / lineWidth - 50) <= 4, `${count} pixels at width ${lineWidth}`);
    }
  }
});

Deno.test("text stands on its baseline, and is as wide as textWidth says", async () => {
  let width = 0;
  const image = await draw((display) => {
    display.drawString("HHH", 0, 0.25, { useAspect: true });
    width = display.textWidth("HHH");
  }, { width: 200 });
  const { left, right, top, bottom } = findPixels(image, (red) => red > 100);
  assert.ok(left >= 100 && left <= 102 && right < 100 + width && right >= 97 + width, `${left} to ${right}`);
  assert.ok(Math.abs(bottom - 24) <= 1 && bottom - top >= 7, `${top} to ${bottom}`);
});

Deno.test("the z-buffer keeps the nearer face at any depth; without it the last one wins", async () => {
  for (const [zbuffer, far, expected] of [[true, 0.5, RED], [true, 5000, RED], [false, 0.5, GREEN]] as const) {
    const image = await draw((display) => {
      display.zbuffer = zbuffer;
      display.draw(square(far));
      display.draw(square(-far), { color: [0, 255, 0] });
    });
    assert.equal(findPixels(image, expected).count, 2500);
  }
});

Deno.test("light darkens a face as it turns away, and the record agrees with the pixels", async () => {
  const shade = async (light: boolean, slope: number) => {
    const image = await draw((display) => {
      display.light = light;
      display.draw(square(slope, -slope));
    });
    assert.ok(Math.abs(image.shapes[0].color[0] - pixelAt(image, 50, 50)[0]) <= 1);
    return pixelAt(image, 50, 50)[0];
  };
  assert.equal(await shade(false, 1), 255);
  assert.ok(await shade(true, 0) > await shade(true, 1) + 80);
});

Deno.test("zclip, bounds and the clip plane cut pixels and the record alike", async () => {
  const cases: [(display: DisplayManager) => unknown, number, number][] = [
    [() => {}, 25, 75],
    [(display) => display.zclip = true, 45, 55],
    [(display) => Object.assign(display, { zclip: true, bounds: [0, 2047, -2047, 2047, -2e4, 2e4] }), 50, 75],
    [(display) => display.clipPlane = [-1, 0, 0, 0.2], 25, 60],
  ];
  for (const [prepare, left, right] of cases) {
    const image = await draw((display) => (prepare(display), display.draw(square(-5, 5))));
    assert.deepEqual(findPixels(image, RED), {
      count: 50 * (right - left),
      left,
      right: right - 1,
      top: 25,
      bottom: 74,
    });
    const across = image.shapes.flatMap(({ vertices }) => vertices.map(([x]) => Math.round(x)));
    assert.deepEqual([Math.min(...across), Math.max(...across)], [left, right]);
  }
});

Deno.test("a matrix is read as BRL-CAD's, keeps squares square, and stays exact far from the origin", async () => {
  const far = 1e9;
  const positions = Array.from(square(0).data.positions, (value, at) => at % 3 === 0 ? value + far : value);
  const image = await draw((display) => {
    display.loadMatrix([1, 0, 0, 1 - far, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 2]);
    display.draw(new Drawable({ kind: "triangles", positions }));
  }, { width: 200 });
  assert.deepEqual(findPixels(image, RED), { count: 2500, left: 125, right: 174, top: 25, bottom: 74 });
});

Deno.test("perspective enlarges what is near, and drops what is behind the eye", async () => {
  const side = async (z: number) => {
    const image = await draw((display) => (display.perspective = true, display.draw(square(z, z, 0.2))));
    return Math.sqrt(findPixels(image, RED).count);
  };
  assert.deepEqual([await side(-3), await side(0), await side(1.5), await side(4)], [10, 20, 40, 0]);
  for (const lineWidth of [1, 3]) {
    const throughTheEye = new Drawable({ kind: "lines", positions: [0.2, 0.001, 0, 0.2, 0.001, 9] });
    const image = await draw((display) => (display.perspective = true, display.draw(throughTheEye, { lineWidth })));
    const { left, right } = findPixels(image, RED);
    assert.ok(left >= 58 && right === 99, `${left} to ${right}`);
  }
});

Deno.test("pictures, fills and antialiasing blend", async () => {
  const image = await draw((display) => {
    display.antialias = true;
    display.drawImage({ width: 1, height: 2, pixels: Uint8Array.of(0, 255, 0, 255, 9, 9, 9, 0) });
    display.fillRectangle({ x: 0, y: 90, width: 10, height: 10 }, 0.2);
    display.drawLine(0, -0.2, 1, -0.9);
  });
  assert.deepEqual([pixelAt(image, 5, 5), pixelAt(image, 5, 60), pixelAt(image, 5, 95)], [GREEN, BLACK, [51, 0, 0]]);
  assert.ok(findPixels(image, (red) => red > 60 && red < 200).count > 20);
});

Deno.test("a user's shaders draw, and a mismatched pair is explained", async () => {
  using display = await DisplayManager.open({ width: 100, height: 100 });
  const programOf = (input: string) => {
    const code = `${DRAW_WGSL}
      @vertex fn place(vertex: Vertex) -> @builtin(position) vec4f { return draw.matrix * vec4f(vertex.position, 1); }
      @fragment fn paint(${input}) -> @location(0) vec4f { return vec4f(draw.color.grb, 1); }`;
    const module = display.gpu!.device.createShaderModule({ code });
    return { vertex: { module }, fragment: { module } };
  };
  assert.match(await DisplayManager.checkProgram(programOf("@location(3) lost: f32")) ?? "", /location/i);
  assert.equal(await DisplayManager.checkProgram(display.program = programOf("")), undefined);
  display.draw(square(0));
  assert.equal(findPixels(await display.readPixels(), GREEN).count, 2500);
  display.program = programOf("@location(3) lost: f32");
  display.draw(square(0));
  await assert.rejects(display.readPixels(), { code: "device" });
});

Deno.test("a frame stays until drawEnd, survives a resize, and saves as PNG", async () => {
  using display = await DisplayManager.open({ width: 10, height: 10 });
  const events: unknown[] = [];
  display.on("resize", (size) => events.push(size));
  const stop = display.on("frame", () => events.push("frame"));
  using face = square(0, 0, 2);
  display.drawBegin();
  display.draw(face);
  assert.deepEqual(pixelAt(await display.readPixels(), 5, 5), BLACK);
  display.drawEnd();
  display.resize(70, 3);
  stop();
  assert.equal(findPixels(decodePng(await display.png()), RED).count, 210);
  display.clear();
  assert.equal(findPixels(await display.readPixels(), BLACK).count, 210);
  assert.deepEqual(events, ["frame", { width: 70, height: 3 }, "frame"]);
});

Deno.test("a drawable is uploaded once, whatever the view", async () => {
  using display = await DisplayManager.open({ width: 20, height: 20 });
  using lines = new Drawable({ kind: "lines", positions: new Float32Array(60_000) });
  const { queue } = display.gpu!.device, write = queue.writeBuffer;
  let sent = 0;
  queue.writeBuffer = (buffer, offset, data) => (sent += data.byteLength, write.call(queue, buffer, offset, data));
  const bytesOfFrame = (scale: number): number => {
    sent = 0;
    display.drawBegin();
    display.loadMatrix([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, scale]);
    display.draw(lines);
    display.drawEnd();
    return sent;
  };
  const [first, second] = [bytesOfFrame(1), bytesOfFrame(2)];
  queue.writeBuffer = write;
  assert.ok(first > 240_000);
  assert.equal(second, 256);
});

Deno.test("a plot display writes plot3, and a null display only records", async () => {
  using folder = scratch();
  const output = folder.path("frame.plot3");
  using plot = await DisplayManager.open({ type: "plot", output });
  using nothing = await DisplayManager.open({ type: "null" });
  for (const display of [plot, nothing]) {
    display.drawLine(0, 0, 3, 0);
    display.drawString("hi", 0, 0);
    assert.deepEqual(display.record().shapes.map(({ type }) => type), ["line", "text"]);
    await assert.rejects(display.readPixels(), { code: "unsupported" });
  }
  assert.equal(
    String.fromCharCode(...Deno.readFileSync(output)),
    "s\0\xf8\0\xf8\0\x08\0\x08eC\xff\0\0fsolid\nl\0\0\0\0\xff\x07\0\0m\0\0\0\0thi\n",
  );
  await assert.rejects(DisplayManager.open({ type: "plot" }), /output file/);
  await assert.rejects(DisplayManager.open({ type: "plot", output: folder.path("no/such") }), { code: "io" });
});

Deno.test("the example in the manual draws its triangle", async () => {
  using folder = scratch();
  const [, example] = /```ts\n(.*?)```/s.exec(Deno.readTextFileSync(`${ROOT}docs/display.md`))!;
  const module = JSON.stringify(import.meta.resolve("../../mod.ts"));
  Deno.writeTextFileSync(folder.path("example.ts"), example.replace('"./mod.ts"', module));
  await new Deno.Command(Deno.execPath(), { args: ["run", "-A", "example.ts"], cwd: folder.folder }).output();
  const image = decodePng(Deno.readFileSync(folder.path("triangle.png")));
  assert.ok(Math.abs(findPixels(image, (red, _, blue) => blue > red).count - 320 * 320 / 2) < 400);
});

Deno.test("bad arguments and closed displays are errors", async () => {
  await assert.rejects(DisplayManager.open({ width: 9000 }), /1 to 8192/);
  assert.throws(() => new Drawable({ kind: "lines", positions: [1, 2, 3] }), /whole lines/);
  assert.throws(() => new Drawable({ kind: "points", positions: [1, 2, 3], colors: [1] }), /colors has 1/);
  const display = await DisplayManager.open({ type: "null" });
  assert.throws(() => display.foreground = [0, 0, 256], /0 to 255/);
  assert.throws(() => display.loadMatrix([1, 2]), /16 numbers/);
  assert.throws(() => display.drawLine(0, 0, NaN, 0), /finite/);
  assert.throws(() => display.raise(), { code: "state" });
  display.close();
  assert.throws(() => display.drawBegin(), { code: "closed" });
});

Deno.test("indexed triangles draw and record; a solid shows only its front, and opacity blends", async () => {
  using display = await DisplayManager.open({ width: 20, height: 20 });
  const positions = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], normals = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1];
  using square = new Drawable({ kind: "triangles", positions, normals, indices: Uint32Array.of(0, 1, 2, 0, 3, 2) });
  const reds = async (options: object) => {
    display.drawBegin();
    display.draw(square, options);
    display.drawEnd();
    const image = await display.readPixels();
    return [pixelAt(image, 15, 15)[0], pixelAt(image, 4, 4)[0]];
  };
  assert.deepEqual(await reds({ opacity: 0.2 }), [51, 51]);
  assert.equal(display.record().shapes.length, 2);
  const [front, back] = await reds({ solid: true });
  assert.ok(front > 200 && back === 0);
  assert.throws(() => display.draw(square, { opacity: 2 }), /from 0 to 1/);
  assert.throws(() => new Drawable({ ...square.data, indices: Uint32Array.of(0, 1, 4) }), /no vertex 4/);
});

Deno.test("a smoothed frame whose geometry is kept still shows each change", async () => {
  using display = await DisplayManager.open({ width: 20, height: 20 });
  using face = new Drawable({ kind: "triangles", positions: [-3, -1, 0, 3, -1, 0, 0, 3, 0] });
  display.antialias = true;
  const corners = async (color: [number, number, number], x: number) => {
    display.drawBegin();
    display.draw(face, { color });
    display.fillRectangle({ x, y: 0, width: 10, height: 20 });
    display.drawEnd();
    const image = await display.readPixels();
    return [2, 17].map((across) => pixelAt(image, across, 10).slice(0, 3).join());
  };
  assert.deepEqual(await corners([0, 0, 9], 0), ["255,0,0", "0,0,9"]);
  assert.deepEqual(await corners([0, 0, 9], 10), ["0,0,9", "255,0,0"]);
  assert.deepEqual(await corners([0, 9, 0], 10), ["0,9,0", "255,0,0"]);
});
