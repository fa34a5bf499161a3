import assert from "node:assert/strict";
import { BufferPool, LogicalClock, MediaBuffer, packAudio, unpackAudio } from "../../api/media/mod.ts";
import { scratch } from "../support/scratch.ts";
import { assertNear, sox, until } from "./sound.ts";

const MONO = { time: 0, sampleRate: 8000, channels: 1 };

Deno.test("the last detach frees a buffer, or calls its callback", () => {
  const pool = new BufferPool();
  const buffer = pool.findOrCreate({ minSize: 8, state: "free", tag: "a" });
  buffer.attach();
  buffer.attach();
  assert.notEqual(pool.findOrCreate({ minSize: 8, state: "free" }), buffer);
  buffer.detach();
  assert.equal(buffer.slots.state, "inuse");
  buffer.detach();
  assert.deepEqual(pool.find({ state: "free", tag: "a" }).map(({ id }) => id), [buffer.id]);
  assert.throws(() => buffer.detach(), { code: "state", message: /no reference/ });

  const freed: string[] = [];
  buffer.configure({ state: "mine", callback: ({ id }) => freed.push(id) });
  buffer.attach();
  buffer.detach();
  assert.deepEqual([freed, buffer.slots.state], [[buffer.id], "mine"]);
});

Deno.test("a shared buffer is the same memory in Rust and in a Worker", async () => {
  const buffer = new MediaBuffer({ size: 64, shared: true });
  const script = `let bytes; onmessage = ({ data }) => { if (data) bytes = data; else postMessage(bytes[24]++); }`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(script)}`, { type: "module" });
  worker.postMessage(buffer.bytes);
  const list = packAudio({ ...MONO, format: "linear16", samples: Float32Array.of(7 / 32768) }, buffer);
  const seen = new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data));
  worker.postMessage(null);
  assert.equal(await seen, 7);
  assert.deepEqual(unpackAudio(list)[0].samples, Float32Array.of(8 / 32768));
  worker.terminate();
});

Deno.test("mu-law agrees with sox on all 256 codes and all 65536 samples", () => {
  using files = scratch();
  const convert = (bytes: Uint8Array, from: string, to: string) => {
    Deno.writeFileSync(files.path("in"), bytes);
    return sox(["-V1", "-t", from, "-r", "8000", "-c", "1", files.path("in"), "-t", to, "-"]);
  };
  const codes = Uint8Array.from({ length: 256 }, (_, code) => code);
  const list = packAudio({ ...MONO, format: "mu-law", samples: new Float32Array(256) });
  list[0].buffer.bytes.set(codes, list[0].chunks[1].offset);
  assert.deepEqual(unpackAudio(list)[0].samples, new Float32Array(convert(codes, "ul", "f32").buffer));

  const linear = Int16Array.from({ length: 65536 }, (_, index) => index);
  const [{ buffer, chunks }] = packAudio({
    ...MONO,
    format: "mu-law",
    samples: Float32Array.from(linear, (it) => it / 32768),
  });
  const expected = convert(new Uint8Array(linear.buffer), "s16", "ul");
  assert.deepEqual(
    linear.filter((_, index) => buffer.bytes[chunks[1].offset + index] !== expected[index]).slice(0, 9),
    new Int16Array(),
  );
});

Deno.test("a damaged scatter buffer list is refused", () => {
  const [{ buffer, chunks: [header, data] }] = packAudio({ ...MONO, format: "linear16", samples: new Float32Array(4) });
  const refused = (chunks: typeof header[], message: RegExp) =>
    assert.throws(() => unpackAudio([{ buffer, chunks }]), { code: "format", message });
  refused([data], /needs a CM_AUDIO_HEADER/);
  refused([header, { ...data, length: 9 }], /not within/);
  refused([header, { ...data, offset: -1 }], /not within/);
  refused([header, { ...data, length: 7 }], /not whole frames/);
  refused([{ ...header, offset: 8 }, data], /header in buffer\d+ is not valid/);
  const halves = unpackAudio([{ buffer, chunks: [header, { ...data, length: 4 }, { ...data, length: 4 }] }]);
  assert.deepEqual(halves.map(({ time }) => time), [0, 2 / 8000]);
});

Deno.test("logical time is system time × speed + offset", async () => {
  const lts = new LogicalClock();
  assert.deepEqual(lts.slots, { speed: 0, value: 0, offset: 0 });
  lts.configure({ speed: 2, offset: -5 });
  assertNear(lts.valueAt(100), 195, 1e-5);
  lts.value = 10;
  await until(() => lts.value > 10.02);
  const before = lts.value;
  lts.speed = 0;
  assert.ok(lts.value >= before && lts.value === lts.offset);
  assert.throws(() => lts.configure({ value: 1, offset: 2 }), { code: "invalid-argument" });
  assert.throws(() => lts.speed = NaN, { message: /speed must be a finite number/ });
});
