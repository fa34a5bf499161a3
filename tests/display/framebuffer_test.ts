import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { DisplayManager } from "../../api/display/mod.ts";
import { connectFramebuffer, integers } from "../support/framebuffer_client.ts";
import { findPixels, pixelAt } from "../support/pixels.ts";

async function serve() {
  const display = await DisplayManager.open({ width: 8, height: 4 });
  const client = await connectFramebuffer(await display.listen(0));
  return {
    display,
    client,
    shown: () => (display.drawFramebuffer(), display.readPixels()),
    [Symbol.dispose]: () => (client.close(), display.close()),
  };
}

Deno.test("pixels that a client writes are shown bottom row first, read back, and announced", async () => {
  using server = await serve();
  const { display, client } = server;
  let notices = 0;
  display.on("pixels", () => notices++);
  assert.deepEqual(await client.ask(1, [512, 512]), integers(0, 8, 4, 8, 4));
  assert.equal(notices, 0);
  assert.deepEqual(await client.ask(3, [], [0, 0, 50]), integers(0));
  await client.send(105, [7, 0, 2], [1, 2, 3, 4, 5, 6]);
  await client.send(30);
  await client.send(133, [7, 2, 2, 2], [10, 20, 30, 40]);
  assert.deepEqual(await client.ask(16, [2, 2, 1, 2], [7, 7, 7, 8, 8, 8]), integers(2));
  assert.deepEqual(await client.ask(4, [7, 0, 2]), [1, 2, 3, 4, 5, 6]);
  assert.deepEqual(await client.ask(15, [2, 2, 1, 2]), [7, 7, 7, 8, 8, 8]);
  assert.deepEqual(await client.ask(32, [7, 2, 1, 2]), [10, 30]);
  assert.ok(notices >= 2);
  const image = await server.shown();
  assert.deepEqual([pixelAt(image, 7, 3), pixelAt(image, 0, 2), pixelAt(image, 2, 0)], [[1, 2, 3], [4, 5, 6], [
    8,
    8,
    8,
  ]]);
  display.resize(9, 5);
  assert.deepEqual(await client.ask(4, [7, 0, 2]), [1, 2, 3, 0, 0, 0]);
});

Deno.test("the view and the colour map change what is shown, not what is stored", async () => {
  using server = await serve();
  const { client } = server;
  await client.send(105, [1, 1, 1], [255, 0, 0]);
  await client.ask(10, [1, 1, 2, 2]);
  assert.deepEqual(await client.ask(11), integers(0, 1, 1, 2, 2));
  assert.deepEqual(findPixels(await server.shown(), [255, 0, 0]), { count: 4, left: 4, right: 5, top: 0, bottom: 1 });
  const map = Array.from({ length: 1536 }, (_, at) => at >> 1 === 255 ? 77 : 0);
  await client.ask(13, [], map);
  assert.deepEqual(await client.ask(12), map);
  assert.deepEqual(await client.receive(), integers(0));
  assert.equal(findPixels(await server.shown(), [77, 0, 0]).count, 4);
  assert.deepEqual(await client.ask(4, [1, 1, 1]), [255, 0, 0]);
  await client.ask(6, [1, 3, 2]);
  assert.deepEqual(await client.ask(19), integers(0, 1, 3, 2));
});

Deno.test("bad requests fail, an oversized one ends its connection, and the server goes on", async () => {
  using server = await serve();
  const { client, display } = server;
  const HUGE = 2 ** 31 - 1;
  for (
    const [type, ...numbers] of [[5, 0, 0, 9], [5, -1, 0, 0], [5], [16, 0, 0, HUGE, HUGE], [10, 0, 0, 0, 1], [13, 1]]
  ) {
    assert.deepEqual(await client.ask(type, numbers), integers(-1), `request ${type} ${numbers}`);
  }
  assert.deepEqual(await client.ask(15, [0, 0, HUGE, HUGE]), []);
  assert.equal((await client.ask(4, [0, 0, HUGE]))?.length, 3 * 8 * 4);
  assert.match(Buffer.from((await client.ask(77))!).toString(), /unknown framebuffer request 77/);
  await client.receive();
  await client.write([0x41, 0xfe, 0, 5, ...integers(HUGE)]);
  assert.match(Buffer.from((await client.receive())!).toString(), /over the limit/);
  assert.equal(await client.receive(), undefined);

  const next = await connectFramebuffer(display.port!);
  assert.deepEqual(await next.ask(17), integers(0));
  display.stopListening();
  assert.equal(await next.receive(), undefined);
  assert.equal(display.port, undefined);
  next.close();
});
