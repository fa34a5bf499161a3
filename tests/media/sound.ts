/** Makes and measures sound with sox, as an independent judge. */
import assert from "node:assert/strict";

export function sox(args: string[]): Uint8Array<ArrayBuffer> {
  const { success, stdout, stderr } = new Deno.Command("sox", { args: ["-D", "-V2", ...args] }).outputSync();
  assert.equal(new TextDecoder().decode(stderr), "");
  assert.ok(success);
  return stdout;
}

/** Writes a sine at half of full scale. */
export function writeTone(path: string, seconds: number, options = "-r 48000 -c 1 -b 16", frequency = 440): string {
  sox(["-n", ...options.split(" "), path, "synth", `${seconds}`, "sine", `${frequency}`, "vol", "0.5"]);
  return path;
}

/** A file's interleaved samples. */
export function samplesOf(path: string): Float32Array {
  return new Float32Array(sox([path, "-t", "f32", "-"]).buffer);
}

export function sine(frames: number, rate: number, frequency = 440): Float32Array {
  return Float32Array.from({ length: frames }, (_, frame) => 0.5 * Math.cos(2 * Math.PI * frequency * frame / rate));
}

/** The start, length, amplitude and frequency of the one tone in mono samples. */
export function measure(samples: Float32Array, rate: number) {
  const loud = (sample: number) => Math.abs(sample) > 0.05;
  const start = samples.findIndex(loud);
  const tone = samples.subarray(start, samples.findLastIndex(loud) + 1);
  const rises = [...tone.keys()].filter((index) => tone[index - 1] < 0 && tone[index] >= 0);
  return {
    start: start / rate,
    seconds: tone.length / rate,
    amplitude: Math.sqrt(2 * tone.reduce((sum, sample) => sum + sample * sample, 0) / tone.length),
    frequency: (rises.length - 1) * rate / (rises.at(-1)! - rises[0]),
  };
}

export function assertNear(actual: number, expected: number, tolerance: number): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export async function until(condition: () => boolean): Promise<void> {
  for (const deadline = performance.now() + 120_000; !condition();) {
    assert.ok(performance.now() < deadline, `still waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/**
 * Runs a trial on a real-time sound server, which a busy machine can starve. After a failure it is run again with more
 * slack in its buffers, and the last attempt stands.
 */
export async function withSlack(trial: (slack: number) => Promise<void>): Promise<void> {
  for (const slack of [1, 2, 3, 3, 4, 4]) {
    try {
      return await trial(slack);
    } catch (error) {
      console.warn(`trying again after: ${error}`);
    }
  }
  await trial(5);
}
