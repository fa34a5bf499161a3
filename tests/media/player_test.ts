/** Scheduling, judged on the file device: it mixes behind the present, so a busy machine cannot make it drop out. */
import assert from "node:assert/strict";
import { AudioFileSource, AudioPlayer, type AudioPlayerSlots, LogicalClock, packAudio } from "../../api/media/mod.ts";
import { scratch } from "../support/scratch.ts";
import { assertNear, measure, samplesOf, sine, until, writeTone } from "./sound.ts";

const RATE = 8000;

function block(time: number, samples: Float32Array, sampleRate = RATE, channels = 1) {
  return packAudio({ time, sampleRate, channels, format: "float32", samples });
}

function level(frames: number, value: number) {
  return new Float32Array(frames).fill(value);
}

/** What a player sounds when `script` drives it, without the silence before and after. */
async function heard(
  script: (player: AudioPlayer, lts: LogicalClock) => unknown,
  slots: Partial<AudioPlayerSlots> = {},
) {
  using files = scratch();
  const [lts, filename] = [new LogicalClock(), files.path("out.wav")];
  using player = new AudioPlayer({ lts, device: "file", filename, sampleRate: RATE, channels: 1, ...slots });
  await player.ready();
  await script(player, lts);
  await player.finished();
  player.unready();
  const all = samplesOf(filename);
  return {
    stats: player.stats(),
    samples: all.slice(all.findIndex(Boolean), all.findLastIndex(Boolean) + 1),
  };
}

Deno.test("samples sound at their time, to the sample: gaps are silent and overlaps are mixed", async () => {
  const { samples, stats } = await heard((player, lts) => {
    player.accept(block(0.05 + 301 / RATE, level(100, 0.25)));
    player.accept(block(0.05, level(100, 0.5)));
    player.accept(block(0.05 + 351 / RATE, level(100, 0.5)));
    lts.speed = 1;
  }, { gain: 0.5 });
  const expected = [level(100, 0.25), level(201, 0), level(50, 0.125), level(50, 0.375), level(50, 0.25)];
  assert.deepEqual([...samples], expected.flatMap((part) => [...part]));
  assert.deepEqual([stats.acceptedFrames, stats.playedFrames, stats.lateFrames, stats.queuedFrames], [300, 300, 0, 0]);
});

Deno.test("rate, channels and speed are converted", async () => {
  const stereo = Float32Array.from([...sine(13230, 44100)].flatMap((sample) => [sample, 0]));
  const { samples } = await heard((player, lts) => {
    player.accept(block(0.05, stereo, 44100, 2));
    lts.speed = 2;
  });
  const tone = measure(samples, RATE);
  assertNear(tone.frequency, 880, 1);
  assertNear(tone.amplitude, 0.25, 0.005);
  assertNear(tone.seconds, 0.15, 0.001);
});

Deno.test("late data is dropped and counted, and what a seek jumps over is counted apart", async () => {
  const { samples, stats } = await heard((player, lts) => {
    player.accept(block(500, level(70, 0.125)));
    player.accept(block(1000.05, level(30, 0.25)));
    lts.speed = 1;
    player.accept(block(-1, level(100, 0.5)));
    lts.value = 1000;
  });
  assert.deepEqual(samples, level(30, 0.25));
  assert.deepEqual([stats.lateFrames, stats.skippedFrames, stats.playedFrames], [100, 70, 30]);
});

Deno.test("a pause is silent, and the sound goes on from where it stopped", async () => {
  const ramp = Float32Array.from({ length: 4000 }, (_, frame) => (frame + 1) / 32768);
  let paused = 0;
  const { samples } = await heard(async (player, lts) => {
    player.accept(block(0.01, ramp));
    lts.speed = 1;
    await until(() => lts.value > 0.1);
    lts.speed = 0;
    paused = (lts.value - 0.01) * RATE;
    await new Promise((resolve) => setTimeout(resolve, 100));
    lts.speed = 1;
  });
  const sounded = samples.filter(Boolean);
  assertNear(sounded.length, ramp.length, 2);
  assert.ok(sounded.every((sample, frame) => Math.abs(sample * 32768 - frame - 1) <= 2));
  // On a very busy machine the pause comes after the end.
  if (paused < ramp.length - 3) assertNear(samples.indexOf(0), paused, 3);
});

Deno.test("a file source follows a seek back without doubling the sound, and plays backwards", async () => {
  using files = scratch();
  const filename = writeTone(files.path("tone.flac"), 0.3, "-r 8000 -c 1 -b 16");
  const whole = samplesOf(filename);
  const play = (value: number, speed: number) =>
    heard(async (out, lts) => {
      lts.value = 0.15;
      using source = new AudioFileSource({ lts, filename, out });
      await source.ready();
      // A moment at this speed turns the source round, and a paused clock makes nothing late.
      lts.configure({ value: 100 * -speed, speed });
      lts.configure({ value, speed: 0 });
      await source.finished();
      lts.speed = speed;
    });
  assert.deepEqual((await play(-0.02, 1)).samples, whole);
  const reversed = measure((await play(0.32, -1)).samples, RATE);
  assertNear(reversed.seconds, 0.3, 0.002);
  assertNear(reversed.amplitude, 0.5, 0.005);
});

Deno.test("setting a slot unreadies, asking does not, and an unready player drops buffers", async () => {
  using player = new AudioPlayer();
  await assert.rejects(player.ready(), { code: "state", message: /lts slot/ });
  player.configure({ lts: new LogicalClock() });
  await assert.rejects(player.ready(), { code: "state", message: /device slot/ });
  player.configure({ device: "null", sampleRate: 5 });
  await assert.rejects(player.ready(), { code: "unsupported", message: /sample rate 5 Hz/ });
  player.configure({ sampleRate: 8000 });
  await player.ready();
  player.accept(block(1, level(10, 1)));
  assert.throws(() => player.configure({ gain: 2 }), { message: 'gain must be a number from 0 to 1, not "2"' });
  assert.deepEqual([player.slots.gain, player.isReady, player.stats().queuedFrames], [1, true, 10]);
  player.configure({ gain: 0.5 });
  player.accept(block(1, level(10, 1)));
  assert.deepEqual([player.isReady, player.stats().droppedBuffers, player.stats().queuedFrames], [false, 1, 0]);

  const overtaken = player.ready();
  player.unready();
  await overtaken;
  assert.equal(player.isReady, false);
  player.destroy();
  await assert.rejects(player.ready(), { code: "closed" });
});
