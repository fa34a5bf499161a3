// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** A device of the operating system. */
export type DeviceInfo = { name: string; description: string; plays: boolean; records: boolean };

/** How one sample is stored. The wider encodings are little-endian. */
export type Encoding = "mu-law" | "linear16" | "float32";

/** The layout of a run of frames. */
export type Format = {
  /** Frames a second. */
  sampleRate: number;
  /** Samples in a frame. */
  channels: number;
  /** How each sample is stored. */
  format: Encoding;
};

/** Logical time as a straight line over system time. */
export type NativeClock = {
  /** The [`system_time`] from which this line holds. */
  since: number;
  /** The logical time then. */
  value: number;
  /** Logical seconds in a system second. */
  speed: number;
};

/** Where sound goes or comes from. */
export type NativeDevice = { "kind": "null" } | { "kind": "file"; "name": string } | {
  "kind": "system";
  "name": string;
};

/** How to play. */
export type PlayerSettings = {
  device: NativeDevice;
  sampleRate: number;
  channels: number;
  gain: number;
  /** Seconds before it sounds that a block is handed to the device's side. */
  sendAhead: number;
};

/** What a player has done. */
export type PlayerStats = {
  underruns: number;
  acceptedFrames: number;
  playedFrames: number;
  lateFrames: number;
  skippedFrames: number;
  queuedFrames: number;
  queuedSeconds: number;
  resyncs: number;
  latency: number;
  meanError: number;
  maxError: number;
};

/** The frames of one read. */
export type Recorded = {
  /** The logical time at which the first was heard. */
  time: number;
  frames: number;
};

/** How to record. */
export type RecorderSettings = {
  device: NativeDevice;
  format: Format;
  gain: number;
  /** Seconds of sound in each read. */
  cycleTime: number;
};

/** What a recorder has done. */
export type RecorderStats = { overruns: number; resyncs: number; latency: number; meanError: number; maxError: number };

/** The request and the answer of each call. */
export interface AudioCalls {
  "devices": { request: null; value: Array<DeviceInfo> };
  "player_accept": { request: [number, Format, number, number]; value: null };
  "player_clock": { request: [number, NativeClock]; value: null };
  "player_close": { request: number; value: null | null };
  "player_idle": { request: number; value: boolean };
  "player_level": { request: number; value: number };
  "player_open": { request: PlayerSettings; value: number };
  "player_stats": { request: number; value: PlayerStats };
  "reader_close": { request: number; value: boolean };
  "reader_open": { request: string; value: [number, Format, number | null] };
  "reader_read": { request: [number, number]; value: number };
  "recorder_clock": { request: [number, NativeClock]; value: null };
  "recorder_close": { request: number; value: boolean };
  "recorder_level": { request: number; value: number };
  "recorder_open": { request: RecorderSettings; value: number };
  "recorder_read": { request: [number, boolean]; value: Recorded | null };
  "recorder_stats": { request: number; value: RecorderStats };
  "system_time": { request: null; value: number };
  "transcode": { request: [Format, Encoding]; value: null };
  "writer_append": { request: [number, Format | null]; value: null };
  "writer_close": { request: number; value: boolean };
  "writer_create": { request: string; value: number };
  "writer_resume": { request: number; value: null };
  "writer_suspend": { request: number; value: null };
}

export const audioCalls: Library<AudioCalls> = new Library("audio");
