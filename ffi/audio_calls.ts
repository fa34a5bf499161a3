/** The calls of `core-rs/libs/audio`. */
import { Library } from "./library.ts";

/** How a sample is stored: G.711 µ-law, a little-endian 16-bit integer, or a little-endian IEEE single. */
export type SampleFormat = "mu-law" | "linear16" | "float32";

/** The layout of audio data. A frame is one sample of every channel. */
export interface AudioFormat {
  /** Frames a second. */
  sampleRate: number;
  /** Samples in a frame. */
  channels: number;
  /** How each sample is stored. */
  format: SampleFormat;
}

/** A sound device. */
export interface AudioDevice {
  /** What the `device` slot takes. */
  name: string;
  /** What it is, for people. */
  description: string;
  /** Whether a player can use it. */
  plays: boolean;
  /** Whether a recorder can use it. */
  records: boolean;
}

/** How closely a device follows the logical clock, in seconds, by the device's own timestamps. */
export interface DeviceTiming {
  /** The delay between the device's callback and the sound. */
  latency: number;
  /** The mean difference between when frames were placed and when the device says they sounded. */
  meanError: number;
  /** The largest such difference. */
  maxError: number;
  /** Times that the difference was too large to take up smoothly, so that the sound jumped. */
  resyncs: number;
}

/** What became of the frames that a player accepted. */
export interface FrameAccount {
  /** Frames given to it while it was ready. */
  acceptedFrames: number;
  /** Frames that have gone to the device. */
  playedFrames: number;
  /** Frames dropped because they arrived after their time. */
  lateFrames: number;
  /** Frames that arrived in time but that the clock jumped over. */
  skippedFrames: number;
  /** Frames that wait for their time. */
  queuedFrames: number;
  /** How long those frames last. */
  queuedSeconds: number;
}

export type NativeDevice = { kind: "null" } | { kind: "file" | "system"; name: string };

/** Logical time is `value` at the library's system time `since`. */
export interface NativeClock {
  since: number;
  value: number;
  speed: number;
}

type Call<Request, Value = unknown> = { request: Request; value: Value };

interface AudioCalls {
  devices: Call<null, AudioDevice[]>;
  system_time: Call<null, number>;
  /** Buffers: the input and the output. */
  transcode: Call<[from: AudioFormat, to: SampleFormat]>;
  reader_open: Call<string, [handle: number, format: AudioFormat, frames: number | null]>;
  /** Fills its buffer, and gives the number of frames. */
  reader_read: Call<[handle: number, frame: number], number>;
  reader_close: Call<number>;
  writer_create: Call<string, number>;
  writer_append: Call<[handle: number, format: AudioFormat | null]>;
  writer_suspend: Call<number>;
  writer_resume: Call<number>;
  writer_close: Call<number>;
  player_open: Call<
    { device: NativeDevice; sampleRate: number; channels: number; gain: number; sendAhead: number },
    number
  >;
  player_clock: Call<[handle: number, clock: NativeClock]>;
  player_accept: Call<[handle: number, format: AudioFormat, time: number, stream: number]>;
  player_idle: Call<number, boolean>;
  player_level: Call<number, number>;
  player_stats: Call<number, FrameAccount & DeviceTiming & { underruns: number }>;
  player_close: Call<number>;
  recorder_open: Call<{ device: NativeDevice; format: AudioFormat; gain: number; cycleTime: number }, number>;
  recorder_clock: Call<[handle: number, clock: NativeClock]>;
  /** Fills its buffer, if enough has been heard. */
  recorder_read: Call<[handle: number, flush: boolean], { time: number; frames: number } | null>;
  recorder_level: Call<number, number>;
  recorder_stats: Call<number, DeviceTiming & { overruns: number }>;
  recorder_close: Call<number>;
}

export const audioCalls = new Library<AudioCalls>("audio");
