import assert from "node:assert/strict";
import {
  AudioFileSource,
  AudioPlayer,
  AudioRecorder,
  BufferCapture,
  BufferPool,
  LogicalClock,
  packAudio,
  type SampleFormat,
  type ScatterList,
  unpackAudio,
} from "../../api/media/mod.ts";
import { scratch } from "../support/scratch.ts";
import { assertNear, samplesOf, sine, until, writeTone } from "./sound.ts";

/** Decodes a file from `value` seconds into `samples`. */
async function decode(filename: string, value = 0, samples: number[] = []) {
  const out = (list: ScatterList) => samples.push(...unpackAudio(list)[0].samples);
  using source = new AudioFileSource({ lts: new LogicalClock({ value }), filename, sendAhead: 100, out, onError() {} });
  await source.ready();
  await source.finished();
  return Float32Array.from(samples);
}

function silentCapture(filename: string) {
  const capture = new BufferCapture({ filename, verbose: 0 });
  capture.open();
  return capture;
}

Deno.test("lossless files decode as sox decodes them, from the start and after a seek", async () => {
  using files = scratch();
  const kinds = ["wav -b 16", "wav -b 24", "wav -b 8", "wav -e mu-law", "wav -e float", "flac -b 16", "flac -b 24"];
  kinds.push("wav -b 16 -B", "wav -b 24 -B", "wav -e float -B", "wav -e a-law", "wav -b 32", "wav -e float -b 64");
  for (
    const kind of [...kinds, "au -b 16", "au -b 8 -e signed", "au -b 24", "au -e mu-law", "au -e a-law", "au -e float"]
  ) {
    const path = writeTone(files.path("no extension"), 1.03, `-r 11025 -c 2 -t ${kind}`);
    const expected = new Float32Array(
      new Deno.Command("sox", { args: [path, "-t", "f32", "-"] }).outputSync().stdout.buffer,
    );
    for (const [value, first] of [[0, 0], [0.75, 7 * 1103]]) {
      const samples = await decode(path, value);
      assert.equal(samples.length, expected.length - 2 * first, kind);
      assert.ok(samples.every((sample, index) => Math.abs(sample - expected[index + 2 * first]) < 1e-6), kind);
    }
  }
});

Deno.test("a WAV from a pipe, an RF64 file and ADPCM decode to their ends", async () => {
  using files = scratch();
  const sox = (...args: string[]) => new Deno.Command("sox", { args }).outputSync().stdout;
  const whole = Deno.readFileSync(writeTone(files.path("a.wav"), 1.03, "-r 8000 -c 2 -b 16"));
  const expected = await decode(files.path("a.wav")), path = files.path("b.wav");
  const words = (...numbers: number[]) => new Uint8Array(Uint32Array.from(numbers).buffer);
  const save = (...parts: (string | Uint8Array)[]) =>
    new Blob(parts as BlobPart[]).bytes().then((bytes) => Deno.writeFileSync(path, bytes));
  const [format, data] = [whole.subarray(12, 40), whole.subarray(44)];
  // As arecord, GStreamer, FFmpeg and a recorder that was killed leave the sizes.
  for (const size of [0x80000000, 0x7fff0000, 0xffffffff, 0]) {
    await save("RIFF", words(Math.min(size + 36, 0xffffffff)), "WAVE", format, words(size), data);
    assert.deepEqual(await decode(path), expected);
  }
  await save(
    "RF64",
    words(-1),
    "WAVEds64",
    words(28, data.length + 84, 0, data.length, 0, 0, 0, 0),
    format,
    words(-1),
    data,
    "LIST",
    words(4),
    "INFO",
  );
  assert.deepEqual(await decode(path), expected);
  await save("RIFF", words(-1), "WAVE", "JUNK\0\0\0\0".repeat(10_000), whole.subarray(12));
  await assert.rejects(decode(path), { code: "format", message: /makes no sense/ });
  await save(sox("-n", "-r", "8000", "-b", "24", "-t", "wav", "-", "synth", "1", "sine", "440"));
  assert.equal((await decode(path)).length, 8000);
  for (const options of ["-c 1 -e ima-adpcm", "-c 2 -e ima-adpcm", "-c 2 -e ms-adpcm"]) {
    const decoded = new Float32Array(sox(writeTone(path, 1.03, `-r 8000 ${options}`), "-t", "f32", "-").buffer);
    const [all, tail] = [await decode(path), await decode(path, 0.55)];
    assert.equal(all.length, 8240 * Number(options[3]), options);
    assert.ok(all.every((sample, index) => Math.abs(sample - decoded[index]) < 0.005), options);
    assert.deepEqual(tail, all.subarray(4000 * Number(options[3])), options);
  }
});

Deno.test("an MP3 decodes, and a seek in it lands on the same samples", async () => {
  using files = scratch();
  for (const quality of ["128", "-4.2"]) {
    const path = writeTone(files.path("tone.mp3"), 2, `-r 44100 -c 1 -C ${quality}`);
    const [all, tail] = [await decode(path), await decode(path, 1.05)];
    assertNear(all.length / 44100, 2, 0.08);
    assertNear(all.subarray(22050, 66150).reduce((peak, sample) => Math.max(peak, sample)), 0.5, 0.04);
    assert.equal(tail.length, all.length - 44100);
    assert.ok(tail.every((sample, index) => Math.abs(sample - all[index + 44100]) < 1e-3));
  }
});

Deno.test("a cut-off file gives what is there and then an error", async () => {
  using files = scratch();
  for (const [name, options] of [["a.wav", "-b 16"], ["a.au", "-b 16"], ["a.flac", "-b 16"], ["a.mp3", "-C -4.2"]]) {
    const path = writeTone(files.path(name), 4, `-r 44100 -c 1 ${options}`);
    Deno.truncateSync(path, Math.floor(Deno.statSync(path).size / 2));
    const samples: number[] = [];
    await assert.rejects(decode(path, 0, samples), {
      code: "format",
      message: /is cut off: no sound at [12]\.\d+ s of its 4\.\d+ s/,
    });
    assertNear(samples.length / 44100, 2, 0.3);
    Deno.truncateSync(path, 14);
    await assert.rejects(decode(path), { code: "format", message: new RegExp(name) });
  }
  Deno.writeTextFileSync(files.path("text.wav"), "This is not sound.\n".repeat(99));
  await assert.rejects(decode(files.path("text.wav")), { code: "format", message: /not a WAV, AU, FLAC or MP3/ });
  await assert.rejects(decode(files.path("missing.wav")), { code: "not-found", message: /missing.wav/ });
});

Deno.test("a capture's file is valid after every write, and close only suspends it", () => {
  using files = scratch();
  for (const name of ["a.wav", "a.AU"]) {
    for (const format of ["mu-law", "linear16", "float32"] as SampleFormat[]) {
      using capture = silentCapture(files.path(name));
      assert.equal(samplesOf(files.path(name)).length, 0);
      const list = packAudio({ time: 0, sampleRate: 8000, channels: 1, format, samples: sine(101, 8000) });
      const assertHolds = (times: number) => {
        const [found, { samples }] = [samplesOf(files.path(name)), unpackAudio(list)[0]];
        assert.equal(found.length, 101 * times);
        assert.ok(found.every((sample, index) => Math.abs(sample - samples[index % 101]) < 1e-6));
      };
      capture.accept(list);
      assertHolds(1);
      capture.close();
      capture.accept(list);
      capture.open();
      capture.accept(list);
      assertHolds(2);
      const faster = packAudio({ time: 0, sampleRate: 9000, channels: 1, format, samples: sine(1, 1) });
      assert.throws(() => capture.accept(faster), { message: /cannot add 9000 Hz audio/ });
    }
  }
});

Deno.test("a recorder sends whole cycles, stamped with the delay, and only at speed 1", async () => {
  using files = scratch();
  const filename = writeTone(files.path("in.wav"), 0.2, "-r 8000 -c 1 -b 16");
  const [lts, pool] = [new LogicalClock({ speed: 2 }), new BufferPool()];
  const sent: ReturnType<typeof unpackAudio> = [];
  using recorder = new AudioRecorder({
    lts,
    pool,
    device: "file",
    filename,
    sampleRate: 8000,
    cycleTime: 0.05,
    delayTime: 2,
  });
  recorder.configure({ duration: 0.22, out: (list) => sent.push(...unpackAudio(list)) });
  await recorder.ready();
  await until(() => lts.value > 0.3);
  assert.equal(sent.length, 0);
  lts.configure({ speed: 1, value: 10 });
  await recorder.finished();
  assert.deepEqual(sent.map(({ samples }) => samples.length), [400, 400, 400, 400, 160]);
  sent.forEach(({ time }, index) => assertNear(time, 12 + 0.05 * index, 1e-9));
  assert.deepEqual(sent.flatMap(({ samples }) => [...samples]), [...samplesOf(filename), ...new Float32Array(160)]);
  assert.deepEqual(pool.find().map(({ slots }) => [slots.state, slots.shared]), [["free", true]]);
});

Deno.test("stopping the clock or the recorder sends the part of a cycle that was heard", async () => {
  const lts = new LogicalClock();
  using recorder = new AudioRecorder({ lts, device: "null", sampleRate: 8000, cycleTime: 10 });
  await recorder.ready();
  lts.speed = 1;
  await until(() => lts.value > 0.05);
  lts.speed = 0;
  await until(() => recorder.stats().sentBuffers > 0);
  assertNear(recorder.stats().recordedFrames, lts.value * 8000, 1.1);
  const stopped = lts.value;
  lts.speed = 1;
  await until(() => lts.value > stopped + 0.05);
  recorder.unready();
  assert.ok(recorder.stats().recordedFrames > (stopped + 0.049) * 8000);
});

Deno.test("a recorder stops at once, however slow its receiver", async () => {
  const lts = new LogicalClock({ speed: 1 });
  let buffers = 0;
  const out = (): void => {
    if (++buffers < 5) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  };
  using recorder = new AudioRecorder({ lts, device: "null", cycleTime: 10, out });
  await recorder.ready();
  const started = lts.value;
  await until(() => lts.value > started + 0.01);
  recorder.unready();
  assert.equal(buffers, 1);
});

Deno.test("objects connect as web streams, and a failure travels down them", async () => {
  using files = scratch();
  const filename = writeTone(files.path("in.flac"), 0.2, "-r 8000 -c 1 -b 16");
  const lts = new LogicalClock({ value: -0.01 });
  using source = new AudioFileSource({ lts, filename, cycleTime: 0.005, onError() {} });
  using capture = silentCapture(files.path("copy.wav"));
  using player = new AudioPlayer({ lts, device: "null" });
  await player.ready();
  const piped = source.readable.pipeThrough(capture).pipeTo(player.writable);
  await source.ready();
  await until(() => player.stats().acceptedFrames === 1600);
  lts.speed = 1;
  await piped;
  assert.equal(player.stats().playedFrames, 1600);
  assert.deepEqual(samplesOf(files.path("copy.wav")), samplesOf(filename));

  Deno.truncateSync(files.path("copy.wav"), 1000);
  lts.configure({ speed: 0, value: 0 });
  source.configure({ filename: files.path("copy.wav") });
  const broken = assert.rejects(Array.fromAsync(source.readable), { message: /cut off/ });
  await source.ready();
  await broken;
});
