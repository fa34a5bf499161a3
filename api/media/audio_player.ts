import { audioCalls } from "../../ffi/audio_calls.ts";
import { checkOutput } from "../files/mod.ts";
import type { DeviceTiming, FrameAccount } from "./audio_types.ts";
import { DEVICE_SLOTS, type DeviceSlots, nativeClock, nativeDevice, NO_TIMING } from "./devices.ts";
import type { LogicalClock } from "./logical_clock.ts";
import { audioChunks, type ScatterList } from "./scatter_list.ts";
import { COUNT, numberFrom, oneOf, type SlotTable } from "./slots.ts";
import { type Run, TIMED_SLOTS, TimedObject, type TimedSlots } from "./timed_object.ts";

/** The settings of an {@linkcode AudioPlayer}. */
export interface AudioPlayerSlots extends TimedSlots, DeviceSlots {
  /** Kept for CMT's scripts; the operating system routes the sound. Default `speaker`. */
  output: "speaker" | "headphone";
  /** Seconds before its time that sound goes to the device, from 0.01 to 10. Default 0.2. */
  sendAhead: number;
}

/** What an {@linkcode AudioPlayer} has done since it was last made ready. */
export interface AudioPlayerStats extends FrameAccount, DeviceTiming {
  /** Times that the device ran out of sound. */
  underruns: number;
  /** Buffers ever given to it while it was unready. */
  droppedBuffers: number;
}

export const PLAYER_SLOTS: SlotTable<AudioPlayerSlots> = {
  ...TIMED_SLOTS,
  ...DEVICE_SLOTS,
  channels: [2, COUNT],
  output: ["speaker", oneOf("speaker", "headphone")],
  sendAhead: [0.2, numberFrom(0.01, 10)],
};

const NO_FRAMES: FrameAccount = {
  acceptedFrames: 0,
  playedFrames: 0,
  lateFrames: 0,
  skippedFrames: 0,
  queuedFrames: 0,
  queuedSeconds: 0,
};
const POLL_SECONDS = 0.05;
/** Seconds of queued sound at which a stream has to wait. */
const STREAM_BACKLOG = 30;

/**
 * CMT's `auPlay`: sounds each sample at its logical time. Late data is dropped, a gap is silence, and data that
 * overlaps is mixed.
 *
 * @example
 * ```ts
 * const lts = new LogicalClock();
 * using player = new AudioPlayer({ lts, device: "null" });
 * await player.ready();
 * lts.speed = 1;
 * ```
 */
export class AudioPlayer extends TimedObject<AudioPlayerSlots> {
  #handle: number | undefined;
  #lastStats: Omit<AudioPlayerStats, "droppedBuffers"> = { ...NO_FRAMES, ...NO_TIMING, underruns: 0 };
  #droppedBuffers = 0;

  /** Makes a player that is unready. */
  constructor(slots: Partial<AudioPlayerSlots> = {}) {
    super(PLAYER_SLOTS, slots);
  }

  /** Schedules the audio in `list`, or drops it if the player is unready. The buffers are not kept. */
  accept(list: ScatterList): void {
    this.assertAlive();
    if (this.#handle === undefined) return void (this.#droppedBuffers += list.length);
    for (const { bytes, header } of audioChunks(list)) {
      audioCalls.call("player_accept", [this.#handle, header, header.time, header.stream], [bytes]);
    }
  }

  /** A new stream into {@linkcode AudioPlayer.accept}. Closing it waits until the sound has been heard. */
  get writable(): WritableStream<ScatterList> {
    return new WritableStream({
      write: async (list) => {
        if (!this.isReady) await this.finished();
        this.accept(list);
        while (this.stats().queuedSeconds > STREAM_BACKLOG) {
          await new Promise((resolve) => setTimeout(resolve, 1000 * POLL_SECONDS));
        }
      },
      close: () => this.finished(),
    });
  }

  /** The figures so far. */
  stats(): AudioPlayerStats {
    const stats = this.#handle === undefined ? this.#lastStats : audioCalls.call("player_stats", this.#handle);
    return { ...stats, droppedBuffers: this.#droppedBuffers };
  }

  /** The largest sample, from 0 to 1, that has gone to the device since the last call. */
  takeLevel(): number {
    return this.#handle === undefined ? 0 : audioCalls.call("player_level", this.#handle);
  }

  /** @internal */
  protected async open(lts: LogicalClock): Promise<Run> {
    const { sampleRate, channels, gain, sendAhead } = this.slots;
    const settings = { device: nativeDevice(this.slots), sampleRate, channels, gain, sendAhead };
    if (settings.device.kind === "file") checkOutput(this.slots.filename!);
    const { value: handle } = await audioCalls.job("player_open", settings);
    return {
      period: POLL_SECONDS,
      follow: ({ time }) => {
        this.#handle = handle;
        audioCalls.call("player_clock", [handle, nativeClock(lts, time)]);
      },
      tick: () => audioCalls.call("player_idle", handle),
      close: () => {
        if (this.#handle === handle) {
          this.#lastStats = { ...this.stats(), queuedFrames: 0, queuedSeconds: 0 };
          this.#handle = undefined;
        }
        audioCalls.call("player_close", handle);
      },
    };
  }
}
