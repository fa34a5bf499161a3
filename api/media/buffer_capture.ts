import { audioCalls } from "../../ffi/audio_calls.ts";
import { BilletError } from "../../ffi/billet_error.ts";
import { Handle } from "../../ffi/handle.ts";
import { checkOutput } from "../files/mod.ts";
import { CLOCK, type LogicalClock, systemTime } from "./logical_clock.ts";
import { type MediaReceiver, Outlet, RECEIVER } from "./outlet.ts";
import { dataChunks, HEADER_CHUNK, readHeader, type ScatterList } from "./scatter_list.ts";
import { FUNCTION, rule, type SlotTable, TEXT, withChanges } from "./slots.ts";

/** The settings of a {@linkcode BufferCapture}. */
export interface BufferCaptureSlots {
  /** Where the data goes next, as well as to the `readable` stream. */
  out?: MediaReceiver;
  /** 0 prints nothing, 1 each buffer and the time, 2 also each chunk, 3 also each header. Default 2. */
  verbose: number;
  /** The clock whose time is printed. Default: system time. */
  lts?: LogicalClock;
  /** The file that `open` writes. A `.wav` or `.au` name makes a sound file; any other gets the bare data. */
  filename?: string;
  /** Takes each printed line. Default `console.log`. */
  print?: (line: string) => void;
  /** Told when the promise of the receiver rejects. Default `console.error`. */
  onError?: (error: unknown) => void;
}

export const CAPTURE_SLOTS: SlotTable<BufferCaptureSlots> = {
  out: [undefined, RECEIVER],
  verbose: [2, rule("a whole number", Number.isInteger)],
  lts: [undefined, CLOCK],
  filename: [undefined, TEXT],
  print: [undefined, FUNCTION],
  onError: [undefined, FUNCTION],
};

function closeWriter(id: number): void {
  audioCalls.call("writer_close", id);
}

/** CMT's `bufferCapture`: describes the data that passes through it, and can write it to a file. */
export class BufferCapture implements Disposable {
  readonly #outlet = new Outlet((error) => (this.#slots.onError ?? console.error)(error));
  #slots: Readonly<BufferCaptureSlots>;
  #file: { handle: Handle; filename: string; open: boolean } | undefined;
  #accepting = false;
  #destroyed = false;

  /** Makes a capture whose file is not open. */
  constructor(slots: Partial<BufferCaptureSlots> = {}) {
    this.#slots = withChanges(CAPTURE_SLOTS, slots);
  }

  /** The present settings. */
  get slots(): Readonly<BufferCaptureSlots> {
    return this.#slots;
  }

  /** What it passes on from now on. With `writable`, this makes a capture fit `pipeThrough`. */
  get readable(): ReadableStream<ScatterList> {
    return this.#outlet.readable;
  }

  /** A new stream into {@linkcode BufferCapture.accept}. Its end closes the file and ends `readable`. */
  get writable(): WritableStream<ScatterList> {
    return new WritableStream({
      write: async (list) => {
        try {
          this.accept(list);
        } catch (error) {
          this.#end({ error });
          throw error;
        }
        await this.#outlet.room();
      },
      close: () => this.#end(),
      abort: (error) => this.#end({ error }),
    });
  }

  /** Changes settings. A new `filename` takes effect at the next `open`. */
  configure(changes: Partial<BufferCaptureSlots>): void {
    this.#assertAlive();
    this.#slots = withChanges(CAPTURE_SLOTS, changes, this.#slots);
  }

  /** Starts to write data to the file. The first `open` of a name empties the file; later ones add to it. */
  open(): void {
    this.#assertAlive();
    const { filename } = this.#slots;
    if (!filename) throw new BilletError("state", "the filename slot must be set before open");
    checkOutput(filename);
    if (this.#file?.filename === filename) {
      audioCalls.call("writer_resume", this.#file.handle.id);
      this.#file.open = true;
    } else {
      const handle = new Handle("capture file", audioCalls.call("writer_create", filename), closeWriter);
      this.#file?.handle.close();
      this.#file = { handle, filename, open: true };
    }
  }

  /** Suspends writing. The file is valid at all times, whether or not this is called. */
  close(): void {
    if (!this.#file?.open) return;
    this.#file.open = false;
    audioCalls.call("writer_suspend", this.#file.handle.id);
  }

  /** Prints, writes and passes on a list. */
  accept(list: ScatterList): void {
    this.#assertAlive();
    if (this.#accepting) throw new BilletError("cycle", "a buffer capture's output leads back to itself");
    this.#accepting = true;
    try {
      for (const line of this.#describe(list)) (this.#slots.print ?? console.log)(line);
      if (this.#file?.open) {
        const { id } = this.#file.handle;
        for (const { bytes, header } of dataChunks(list)) {
          audioCalls.call("writer_append", [id, header ?? null], [bytes]);
        }
      }
      this.#outlet.send(list, this.#slots.out);
    } finally {
      this.#accepting = false;
    }
  }

  /** Closes the file for good. */
  destroy(): void {
    this.#destroyed = true;
    this.#end();
    this.#file?.handle.close();
  }

  /** Destroys it. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  #assertAlive(): void {
    if (this.#destroyed) throw new BilletError("closed", "the buffer capture has been destroyed");
  }

  #end(failure?: { error: unknown }): void {
    this.close();
    this.#outlet.end(failure);
  }

  *#describe(list: ScatterList): Generator<string> {
    const { verbose, lts } = this.#slots;
    const now = lts?.value ?? systemTime();
    for (const { buffer, chunks } of verbose >= 1 ? list : []) {
      yield `${buffer.id} at ${now.toFixed(6)}`;
      for (const chunk of verbose >= 2 ? chunks : []) {
        yield `  ${chunk.type} ${chunk.length} bytes`;
        if (verbose < 3 || chunk.type !== HEADER_CHUNK) continue;
        const { time, sampleRate, channels, format } = readHeader(buffer, chunk);
        const margin = lts ? ` (${Math.abs(time - now).toFixed(6)} s ${time < now ? "late" : "early"})` : "";
        yield `    time ${time.toFixed(6)}${margin}, sampleRate ${sampleRate}, channels ${channels}, format ${format}`;
      }
    }
  }
}
