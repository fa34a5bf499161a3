import { BufferPool, MediaBuffer } from "./buffers.ts";
import { type AudioHeader, frameBytes, HEADER_BYTES, labelAudio, type ScatterList } from "./scatter_list.ts";
import { type Rule, rule, type SlotTable } from "./slots.ts";

/**
 * Takes data: a function, or an object such as a player. The buffers are its to read until it returns, or until the
 * promise that it returns has settled.
 */
export type MediaReceiver = ((list: ScatterList) => unknown) | { accept(list: ScatterList): unknown };

/** The settings of an object that makes data. */
export interface SourceSlots {
  /** Where the data goes, as well as to the `readable` stream. */
  out?: MediaReceiver;
  /** Where its buffers come from. Default: a pool of its own. */
  pool?: BufferPool;
}

export const RECEIVER: Rule = rule(
  "a function or an object with an accept method",
  (value) => typeof value === "function" || typeof Object(value).accept === "function",
);

export const SOURCE_SLOTS: SlotTable<SourceSlots> = {
  out: [undefined, RECEIVER],
  pool: [undefined, rule("a BufferPool", (value) => value instanceof BufferPool)],
};

/** Lists that may wait in a stream, and for an asynchronous receiver, before the source holds back. */
const STREAM_BACKLOG = 16;
const RECEIVER_BACKLOG = 4096;

/** The sending end of an object: it serves a receiver and a web stream. */
export class Outlet {
  readonly #ownPool = new BufferPool();
  readonly #onError: (error: unknown) => void;
  #stream: { readable: ReadableStream<ScatterList>; controller: ReadableStreamDefaultController } | undefined;
  #onPull: PromiseWithResolvers<void> | undefined;
  #unsettled = 0;

  /** `onError` is told when a receiver's promise rejects. */
  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** Everything sent from now on, in buffers of the reader's own. Once it has ended, this makes another. */
  get readable(): ReadableStream<ScatterList> {
    if (this.#stream) return this.#stream.readable;
    let controller!: ReadableStreamDefaultController;
    const readable = new ReadableStream<ScatterList>({
      start: (given) => void (controller = given),
      pull: () => this.#release(),
      cancel: () => {
        if (this.#stream?.readable === readable) this.#stream = undefined;
        this.#release();
      },
    }, { highWaterMark: STREAM_BACKLOG });
    this.#stream = { readable, controller };
    return readable;
  }

  get hasStream(): boolean {
    return this.#stream !== undefined;
  }

  /** Whether the reader or the receiver has fallen behind. */
  get isFull(): boolean {
    return (this.#stream?.controller.desiredSize ?? 1) <= 0 || this.#unsettled >= RECEIVER_BACKLOG;
  }

  /** Waits until the stream's reader has caught up. */
  async room(): Promise<void> {
    if (this.#stream && this.isFull) await (this.#onPull ??= Promise.withResolvers()).promise;
  }

  /** Sends a list, and keeps its buffers attached for as long as the receiver may read them. */
  send(list: ScatterList, out: MediaReceiver | undefined): void {
    this.#stream?.controller.enqueue(list.map(({ buffer, chunks }) => ({ buffer: copyOf(buffer), chunks })));
    for (const { buffer } of list) buffer.attach();
    this.#unsettled++;
    const settle = (): void => {
      this.#unsettled--;
      for (const { buffer } of list) buffer.detach();
    };
    let result: unknown;
    try {
      result = typeof out === "function" ? out(list) : out?.accept(list);
    } finally {
      if (result instanceof Promise) result.finally(settle).catch(this.#onError);
      else settle();
    }
  }

  /**
   * Lets `fill` write up to `frames` frames straight into a pooled buffer, and sends those that it reports. Returns
   * their number.
   */
  sendAudio(
    { out, pool = this.#ownPool }: SourceSlots,
    header: Omit<AudioHeader, "time">,
    frames: number,
    fill: (bytes: Uint8Array) => { time: number; frames: number } | null,
  ): number {
    const size = HEADER_BYTES + frames * frameBytes(header);
    const buffer = pool.findOrCreate({ minSize: size, shared: true, state: "free", tag: "audio" });
    const filled = fill(buffer.bytes.subarray(HEADER_BYTES, size));
    if (!filled?.frames) return 0;
    this.send(labelAudio(buffer, { ...header, time: filled.time }, filled.frames * frameBytes(header)), out);
    return filled.frames;
  }

  /** Ends the stream, with an error if there is one. */
  end(failure?: { error: unknown }): void {
    if (failure) this.#stream?.controller.error(failure.error);
    else this.#stream?.controller.close();
    this.#stream = undefined;
    this.#release();
  }

  #release(): void {
    this.#onPull?.resolve();
    this.#onPull = undefined;
  }
}

function copyOf({ bytes }: MediaBuffer): MediaBuffer {
  const copy = new MediaBuffer({ size: bytes.length });
  copy.bytes.set(bytes);
  return copy;
}
