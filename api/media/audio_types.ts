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
