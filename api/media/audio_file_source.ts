import { audioCalls } from "../../ffi/audio_calls.ts";
import type { AudioFormat } from "./audio_types.ts";
import { BilletError } from "../../ffi/billet_error.ts";
import type { LogicalClock } from "./logical_clock.ts";
import { Outlet, SOURCE_SLOTS, type SourceSlots } from "./outlet.ts";
import type { ScatterList } from "./scatter_list.ts";
import { FINITE, numberFrom, type SlotTable, TEXT } from "./slots.ts";
import { type Run, TIMED_SLOTS, TimedObject, type TimedSlots } from "./timed_object.ts";

/** The settings of an {@linkcode AudioFileSource}. */
export interface AudioFileSourceSlots extends TimedSlots, SourceSlots {
  /** A WAV, AU, FLAC or MP3 file. It must be set before `ready`. */
  filename?: string;
  /** The logical time of the file's first frame. Default 0. */
  start: number;
  /** Seconds of sound in each buffer, from 0.005 to 10. Default 0.1. */
  cycleTime: number;
  /** Seconds before its time that a buffer is sent. It should exceed the player's. Default 1. */
  sendAhead: number;
}

/** The file of an {@linkcode AudioFileSource}, and what has been done since the source was last made ready. */
export interface AudioFileSourceStats extends Partial<AudioFormat> {
  /** The length of the file in seconds, if it states it. */
  duration?: number;
  /** Frames sent on. */
  sentFrames: number;
  /** Buffers sent on. */
  sentBuffers: number;
}

export const FILE_SOURCE_SLOTS: SlotTable<AudioFileSourceSlots> = {
  ...TIMED_SLOTS,
  ...SOURCE_SLOTS,
  filename: [undefined, TEXT],
  start: [0, FINITE],
  cycleTime: [0.1, numberFrom(0.005, 10)],
  sendAhead: [1, numberFrom(0, 1e9)],
};

/** Buffers sent in one go, so that a large `sendAhead` does not hold up everything else. */
const BURST = 256;

let streamsMade = 0;

/** Sends a sound file a little ahead of its clock, following seeks and changes of speed and direction. */
export class AudioFileSource extends TimedObject<AudioFileSourceSlots> {
  readonly #outlet = new Outlet((error) => this.fail(error));
  #stats: AudioFileSourceStats = { sentFrames: 0, sentBuffers: 0 };
  /** The number by which a player knows a buffer that it has had before, for as long as the file is the same. */
  #stream = { filename: "", number: 0 };

  /** Makes a source that is unready. */
  constructor(slots: Partial<AudioFileSourceSlots> = {}) {
    super(FILE_SOURCE_SLOTS, slots);
  }

  /** What it sends from now on. The stream ends with the file, or when the source is made unready. */
  get readable(): ReadableStream<ScatterList> {
    return this.#outlet.readable;
  }

  /** The figures so far. */
  stats(): AudioFileSourceStats {
    return { ...this.#stats };
  }

  /** @internal */
  protected async open(lts: LogicalClock): Promise<Run> {
    const { filename, start, cycleTime, sendAhead, out } = this.slots;
    if (!filename) throw new BilletError("state", "the filename slot must be set before ready");
    const { value: [handle, format, length] } = await audioCalls.job("reader_open", filename);
    if (this.#stream.filename !== filename) this.#stream = { filename, number: ++streamsMade };
    const { sampleRate } = format;
    this.#stats = {
      ...format,
      duration: length === null ? undefined : length / sampleRate,
      sentFrames: 0,
      sentBuffers: 0,
    };
    const cursor = new Cursor(Math.round(cycleTime * sampleRate), length ?? Infinity);
    const frameNow = (): number => (lts.value - start) * sampleRate;
    const fill = (bytes: Uint8Array): { time: number; frames: number } => {
      const time = start + cursor.frame / sampleRate;
      const frames = audioCalls.call("reader_read", [handle, cursor.frame], [bytes]);
      cursor.advance(frames);
      this.#stats.sentFrames += frames;
      this.#stats.sentBuffers += Math.sign(frames);
      return { time, frames };
    };
    let state: "opened" | "running" | "closed" = "opened";
    return {
      period: Math.min(cycleTime, 0.05),
      follow: ({ jumped }) => {
        state = "running";
        cursor.follow(frameNow(), lts.speed, jumped);
      },
      tick: () => {
        const lead = sendAhead * sampleRate * Math.max(1, Math.abs(lts.speed));
        const wanted = (): boolean => state === "running" && (!!out || this.#outlet.hasStream) && !this.#outlet.isFull;
        for (let sent = 0; sent < BURST && wanted() && cursor.isDue(frameNow(), lead); sent++) {
          this.#outlet.sendAudio(this.slots, { ...format, stream: this.#stream.number }, cursor.step, fill);
        }
        if (cursor.isOver) this.#outlet.end();
        return cursor.isOver;
      },
      close: (failure) => {
        if (state === "running") this.#outlet.end(failure);
        state = "closed";
        audioCalls.call("reader_close", handle);
      },
    };
  }
}

/** The next frame to send. Buffers start on multiples of `step`, so that one sent again is the same as before. */
class Cursor {
  readonly step: number;
  frame = 0;
  #length: number;
  #backwards = false;

  constructor(step: number, length: number) {
    this.step = step;
    this.#length = length;
  }

  get isOver(): boolean {
    return this.#backwards ? this.frame < 0 : this.frame >= this.#length;
  }

  /** Moves to the frame `now` if the clock has jumped or turned round. */
  follow(now: number, speed: number, jumped: boolean): void {
    const backwards = speed === 0 ? this.#backwards : speed < 0;
    if (!jumped && backwards === this.#backwards) return;
    this.#backwards = backwards;
    const within = backwards ? Math.min(now, this.#length - 1) : Math.max(now, 0);
    this.frame = Math.floor(Math.min(within, 2 ** 48) / this.step) * this.step;
  }

  isDue(now: number, lead: number): boolean {
    return !this.isOver && (this.#backwards ? this.frame + this.step >= now - lead : this.frame <= now + lead);
  }

  /** Moves on from a read that gave `frames`. None means that the end of a file of unknown length has been found. */
  advance(frames: number): void {
    if (frames === 0) this.#length = this.frame;
    this.frame += this.#backwards ? -this.step : frames;
  }
}
