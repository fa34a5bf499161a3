import { audioCalls } from "../../ffi/audio_calls.ts";
import type { DeviceTiming, SampleFormat } from "./audio_types.ts";
import { DEVICE_SLOTS, type DeviceSlots, nativeClock, nativeDevice, NO_TIMING } from "./devices.ts";
import { type LogicalClock, systemTime } from "./logical_clock.ts";
import { Outlet, SOURCE_SLOTS, type SourceSlots } from "./outlet.ts";
import { SAMPLE_FORMAT, type ScatterList } from "./scatter_list.ts";
import { COUNT, FINITE, numberFrom, oneOf, type SlotTable } from "./slots.ts";
import { type Run, TIMED_SLOTS, TimedObject, type TimedSlots } from "./timed_object.ts";

/** The settings of an {@linkcode AudioRecorder}. */
export interface AudioRecorderSlots extends TimedSlots, DeviceSlots, SourceSlots {
  /** Kept for CMT's scripts; the operating system chooses the input. Default `microphone`. */
  input: "microphone" | "line_in";
  /** How the samples that it sends are stored. Default `linear16`. */
  format: SampleFormat;
  /** Seconds of sound in each buffer, from 0.005 to 10. Default 0.1. */
  cycleTime: number;
  /** Seconds added to the logical time at which sound was heard, to give the time in its header. Default 0.5. */
  delayTime: number;
  /** Seconds of sound after which it sends no more. Default: no end. */
  duration?: number;
}

/** What an {@linkcode AudioRecorder} has done since it was last made ready. */
export interface AudioRecorderStats extends DeviceTiming {
  /** Frames sent on. */
  recordedFrames: number;
  /** Buffers sent on. */
  sentBuffers: number;
  /** Times that sound was lost because it was not collected in time. It is recorded as silence. */
  overruns: number;
}

export const RECORDER_SLOTS: SlotTable<AudioRecorderSlots> = {
  ...TIMED_SLOTS,
  ...DEVICE_SLOTS,
  ...SOURCE_SLOTS,
  channels: [1, COUNT],
  input: ["microphone", oneOf("microphone", "line_in")],
  format: ["linear16", SAMPLE_FORMAT],
  cycleTime: [0.1, numberFrom(0.005, 10)],
  delayTime: [0.5, FINITE],
  duration: [undefined, numberFrom(0, 1e9)],
};

/** CMT's `auRecord`: sends on what a device hears while its clock runs at speed 1. */
export class AudioRecorder extends TimedObject<AudioRecorderSlots> {
  readonly #outlet = new Outlet((error) => this.fail(error));
  #handle: number | undefined;
  #lastStats: DeviceTiming & { overruns: number } = { ...NO_TIMING, overruns: 0 };
  #sent = { recordedFrames: 0, sentBuffers: 0 };

  /** Makes a recorder that is unready. */
  constructor(slots: Partial<AudioRecorderSlots> = {}) {
    super(RECORDER_SLOTS, slots);
  }

  /** What it records from now on. The stream ends at the `duration`, or when the recorder is made unready. */
  get readable(): ReadableStream<ScatterList> {
    return this.#outlet.readable;
  }

  /** The figures so far. */
  stats(): AudioRecorderStats {
    const stats = this.#handle === undefined ? this.#lastStats : audioCalls.call("recorder_stats", this.#handle);
    return { ...this.#sent, ...stats };
  }

  /** The largest sample, from 0 to 1, that has been sent on since the last call. */
  takeLevel(): number {
    return this.#handle === undefined ? 0 : audioCalls.call("recorder_level", this.#handle);
  }

  /** @internal */
  protected async open(lts: LogicalClock): Promise<Run> {
    const { sampleRate, channels, format, gain, cycleTime } = this.slots;
    const settings = { device: nativeDevice(this.slots), format: { sampleRate, channels, format }, gain, cycleTime };
    const { value: handle } = await audioCalls.job("recorder_open", settings);
    return {
      period: Math.min(cycleTime / 4, 0.05),
      follow: ({ time }) => {
        if (this.#handle !== handle) this.#sent = { recordedFrames: 0, sentBuffers: 0 };
        this.#handle = handle;
        audioCalls.call("recorder_clock", [handle, nativeClock(lts, time)]);
      },
      tick: () => this.#collect(handle, false),
      close: (failure) => {
        using cleanup = new DisposableStack();
        cleanup.defer(() => void audioCalls.call("recorder_close", handle));
        if (this.#handle !== handle) return;
        cleanup.defer(() => {
          this.#lastStats = audioCalls.call("recorder_stats", handle);
          this.#handle = undefined;
          this.#outlet.end(failure);
        });
        if (failure) return;
        // The take ends here, or more would be heard while each last piece is sent.
        audioCalls.call("recorder_clock", [handle, { ...nativeClock(lts, systemTime()), speed: 0 }]);
        this.#collect(handle, true);
      },
    };
  }

  /** Sends each whole cycle that has been heard, and with `flush` the rest. Returns whether the duration is reached. */
  #collect(handle: number, flush: boolean): boolean {
    const { sampleRate, cycleTime, delayTime, duration = Infinity } = this.slots;
    const left = (): number => Math.round(duration * sampleRate) - this.#sent.recordedFrames;
    const fill = (bytes: Uint8Array): { time: number; frames: number } | null => {
      const heard = audioCalls.call("recorder_read", [handle, flush], [bytes]);
      if (!heard) return null;
      this.#sent.recordedFrames += heard.frames;
      this.#sent.sentBuffers++;
      return { ...heard, time: heard.time + delayTime };
    };
    // A receiver may make the recorder unready.
    while (this.#handle === handle && left() > 0 && (flush || !this.#outlet.isFull)) {
      const frames = Math.min(Math.round(cycleTime * sampleRate), left());
      if (this.#outlet.sendAudio(this.slots, this.slots, frames, fill) === 0) break;
    }
    if (left() <= 0) this.#outlet.end();
    return left() <= 0;
  }
}
